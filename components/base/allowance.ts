import type { Clock } from "./clock.ts";

/** How often something may happen: `burst` times at once, and after that once in each interval. */
export type Rate = Readonly<{ burst: number; intervalMs: number }>;

/** Keeps something to a rate. */
export class Allowance {
  #left: number;
  #counted: number;

  constructor(private readonly clock: Clock, private readonly rate: Rate) {
    this.#left = rate.burst;
    this.#counted = clock.now();
  }

  /** Uses up one turn, if there is one left. */
  take(): boolean {
    const { burst, intervalMs } = this.rate;
    const now = this.clock.now();
    this.#left = Math.min(burst, this.#left + (now - this.#counted) / intervalMs);
    this.#counted = now;
    if (this.#left < 1) return false;
    this.#left--;
    return true;
  }
}
