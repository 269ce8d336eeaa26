import type { Clock } from "../base/clock.ts";

/** So many calls pass at once; after that, one in each interval. */
const BURST = 20;
const INTERVAL_MS = 50;

/** Returns a function that calls `action`, and merges calls that come too fast. None is lost. */
export function throttled(clock: Clock, action: () => void): () => void {
  let credit = BURST;
  let last = clock.now();
  let waiting = false;
  return function call(): void {
    if (waiting) return;
    const now = clock.now();
    credit = Math.min(BURST, credit + (now - last) / INTERVAL_MS);
    last = now;
    if (credit >= 1) {
      credit--;
      return action();
    }
    waiting = true;
    clock.after(INTERVAL_MS, () => {
      waiting = false;
      call();
    });
  };
}
