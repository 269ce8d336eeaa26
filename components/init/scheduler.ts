/** Whoever does tracked work. While it waits for a server that is not there, nobody waits for it. */
export interface Worker {
  readonly parked: boolean;
}

type Work = Readonly<{ urgent: boolean; worker?: Worker }>;

/** Work that takes longer than this is no longer waited for, so nothing can wedge the desktop. */
const PATIENCE_MS = 10_000;
/** More signals than this without a pause mean that components keep waking each other. */
const MOST_SIGNALS = 20_000;
/** Enough turns for a chain of awaits to reach its next tracked step. */
const MICROTASK_TURNS = 16;

/** Delivers signals between components, and knows when all that an event set off has settled. */
export class Scheduler {
  readonly #signals = new Set<() => void>();
  readonly #work = new Set<Work>();
  #whenSettled: (() => void)[] = [];
  #wakers: (() => void)[] = [];
  #draining = false;
  #drainQueued = false;

  /** Calls `signal` at the next `drain()`, which comes by itself at the end of this turn. */
  post(signal: () => void): void {
    this.#signals.add(signal);
    if (this.#drainQueued || this.#draining) return;
    this.#drainQueued = true;
    queueMicrotask(() => {
      this.#drainQueued = false;
      this.drain();
    });
  }

  /** Delivers all signals, and those that they post. */
  drain(): void {
    if (this.#draining || this.#signals.size === 0) return;
    this.#draining = true;
    try {
      let count = 0;
      for (const signal of this.#signals) {
        this.#signals.delete(signal);
        signal();
        if (++count > MOST_SIGNALS) this.#signals.clear();
      }
    } finally {
      this.#draining = false;
    }
  }

  /** Counts `promise` as under way. Input and the start of programs wait for urgent work. */
  track(promise: Promise<unknown>, work: Work): void {
    this.#work.add(work);
    const done = (): void => {
      this.#work.delete(work);
      this.recheck();
    };
    promise.then(done, done);
  }

  /** Says that a worker has become parked. */
  recheck(): void {
    for (const wake of this.#wakers.splice(0)) wake();
  }

  /** Calls `callback` once no signal or urgent work is left. */
  whenSettled(callback: () => void): void {
    if (this.#whenSettled.push(callback) > 1) return;
    this.#until(() => !this.#working(true)).then(() => {
      for (const waiting of this.#whenSettled.splice(0)) waiting();
      this.recheck();
    });
  }

  /** Whether the next input event must wait. */
  get holdsInput(): boolean {
    return this.#whenSettled.length > 0 || this.#working(true);
  }

  /** Whether anything, I/O included, is under way. */
  get busy(): boolean {
    return this.#whenSettled.length > 0 || this.#working(false);
  }

  /** Resolves when input may go on. */
  inputFree(): Promise<void> {
    return this.#until(() => !this.holdsInput);
  }

  /** Resolves when nothing is under way. */
  settled(): Promise<void> {
    return this.#until(() => !this.busy);
  }

  #working(urgentOnly: boolean): boolean {
    if (this.#work.size === 0) return false;
    for (const { urgent, worker } of this.#work) {
      if ((urgent || !urgentOnly) && !worker?.parked) return true;
    }
    return false;
  }

  async #until(holds: () => boolean): Promise<void> {
    let timer: ReturnType<typeof setTimeout> | undefined;
    for (let calm = 0; calm < MICROTASK_TURNS; calm++) {
      await undefined;
      this.drain();
      if (holds()) continue;
      timer ??= setTimeout(() => {
        timer = undefined;
        this.#work.clear();
        this.recheck();
      }, PATIENCE_MS);
      await new Promise<void>((wake) => this.#wakers.push(wake));
      calm = 0;
    }
    clearTimeout(timer);
  }
}
