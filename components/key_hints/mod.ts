/** Shows what the keys do while the global key is down, and the switcher while windows cycle. */
import type { Env } from "../base/env.ts";
import { openRom } from "../base/report.ts";
import { KEY_PATH } from "../base/reports/keys.ts";

export async function start(env: Env): Promise<void> {
  const path = await openRom(env, KEY_PATH);
  let loaded = false;
  path.watch((value) => {
    if (!value || loaded) return;
    loaded = true;
    env.track(import("./overlays.ts").then(({ follow }) => follow(env, path)));
  });
}
