import type { Env } from "../base/env.ts";
import { followLog } from "../base/log/follow.ts";
import { LineRing } from "../base/log/ring.ts";
import { openLogWindow } from "../base/log/window.ts";

/** Provides LOG, and shows what its clients write in a window. */
export async function start(env: Env): Promise<void> {
  const ring = new LineRing();
  const grown = await openLogWindow(env, ring);
  const reader = await followLog(env, (line) => {
    ring.push(line);
    grown();
  });
  env.provide("LOG", ({ label }) => ({
    write: ring.writer(label, (label) => reader?.folderOf(label), grown),
    [Symbol.dispose](): void {},
  }));
}
