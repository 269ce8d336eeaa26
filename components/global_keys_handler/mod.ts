/** The global keys handler: turns keys and hovering into named yes/no reports. */
import type { Env } from "../base/env.ts";
import type { Handler } from "./handler.ts";

export function start(env: Env): void {
  let ready: Promise<Handler> | undefined;
  env.config.watch((config) => {
    // Most desktops give it no config, and then nothing is loaded.
    if (!ready && config.children.length === 0) return;
    ready ??= import("./handler.ts").then(({ Handler }) => new Handler(env));
    ready = ready.then(async (handler) => {
      await handler.configure(config);
      return handler;
    });
    env.track(ready, { holdInput: true });
  });
}
