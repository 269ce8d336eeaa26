import type { Env } from "./env.ts";
import { optional } from "./services.ts";

/** Puts `text` on the clipboard, for a window that copies too seldom to keep a session. */
export function copyText(env: Env, text: string): void {
  const copy = async (): Promise<void> => {
    using clipboard = await optional(env.open("Clipboard", { label: "clipboard" }));
    if (!clipboard?.write(text)) env.notice(`The clipboard takes nothing from ${env.name}`);
  };
  env.track(copy(), { holdInput: true });
}
