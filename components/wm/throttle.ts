import { Allowance, type Rate } from "../base/allowance.ts";
import type { Clock } from "../base/clock.ts";

const RATE: Rate = { burst: 20, intervalMs: 50 };

/** Returns a function that calls `action`, and merges calls that come too fast. None is lost. */
export function throttled(clock: Clock, action: () => void): () => void {
  const allowance = new Allowance(clock, RATE);
  let waiting = false;
  return function call(): void {
    if (waiting) return;
    if (allowance.take()) return action();
    waiting = true;
    clock.after(RATE.intervalMs, () => {
      waiting = false;
      call();
    });
  };
}
