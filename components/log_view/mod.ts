import type { Env } from "../base/env.ts";
import { openLogWindow } from "../base/log/window.ts";

/** Shows the desktop's log. */
export async function start(env: Env): Promise<void> {
  let grown = (): void => {};
  const reader = await env.open("Log_reader", { onAppend: () => grown() });
  grown = await openLogWindow(env, reader);
}
