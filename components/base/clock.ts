/** Time in milliseconds, and timers. */
export interface Clock {
  now(): number;
  /** Calls `callback` once after `ms`, unless the result is disposed first. */
  after(ms: number, callback: () => void): Disposable;
}

/** A longer `setTimeout` would fire at once. */
const LONGEST_TIMEOUT_MS = 2 ** 31 - 1;

export const REAL_CLOCK: Clock = {
  now: () => performance.now(),
  after(ms: number, callback: () => void): Disposable {
    const timer = setTimeout(callback, Math.min(ms, LONGEST_TIMEOUT_MS));
    return { [Symbol.dispose]: () => clearTimeout(timer) };
  },
};

/** A clock that moves only when told to, so that scripted frames repeat exactly. */
export class VirtualClock implements Clock {
  #now = 0;
  readonly #timers = new Set<{ due: number; callback: () => void }>();

  now(): number {
    return this.#now;
  }

  after(ms: number, callback: () => void): Disposable {
    const timer = { due: this.#now + Math.max(0, ms), callback };
    this.#timers.add(timer);
    return { [Symbol.dispose]: () => void this.#timers.delete(timer) };
  }

  /** How long it is until the next timer fires. */
  nextDue(): number {
    return this.#timers.values().reduce(
      (least, { due }) => Math.min(least, due - this.#now),
      Infinity,
    );
  }

  /** Moves on by `ms`, firing timers in order. `between` runs after each, at that timer's time. */
  advance(ms: number, between?: () => void): void {
    const end = this.#now + ms;
    for (;;) {
      let next;
      for (const timer of this.#timers) {
        if (timer.due <= end && (!next || timer.due < next.due)) next = timer;
      }
      if (!next) break;
      this.#timers.delete(next);
      this.#now = next.due;
      next.callback();
      between?.();
    }
    this.#now = end;
  }
}

/** Resolves once input and output have had a turn. No component owns it, so it always does. */
export function giveWay(): Promise<void> {
  return new Promise((resume) => setTimeout(resume));
}
