import { REAL_CLOCK } from "../base/clock.ts";

/** Resolves after `ms` of real time, or rejects with the signal's reason when that is aborted. */
export function delay(ms: number, signal?: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    const abort = (): void => {
      timer[Symbol.dispose]();
      reject(signal!.reason);
    };
    const timer = REAL_CLOCK.after(ms, () => {
      signal?.removeEventListener("abort", abort);
      resolve();
    });
    signal?.addEventListener("abort", abort, { once: true });
  });
}
