import { type Clock, REAL_CLOCK } from "../base/clock.ts";

/** Whoever does tracked work. While it waits for a server that is not there, nobody waits for it. */
export interface Worker {
  readonly name: string;
  readonly parked: boolean;
}

type Work = Readonly<{ urgent: boolean; worker?: Worker }>;

/** Work that takes longer than this is no longer waited for, so nothing can wedge the desktop. */
const PATIENCE_MS = 10_000;
/** When a wait runs out, work that is younger than this is not to blame, and still counts. */
const YOUNG_MS = PATIENCE_MS / 2;
/** More signals than this without a pause mean that components keep waking each other. */
const MOST_SIGNALS = 20_000;
/** Enough turns for a chain of awaits to reach its next tracked step. */
const MICROTASK_TURNS = 16;

function holdsUp({ urgent, worker }: Work, urgentOnly: boolean): boolean {
  return (urgent || !urgentOnly) && !worker?.parked;
}

/** Delivers signals between components, and knows when all that an event set off has settled. */
export class Scheduler {
  readonly #signals = new Set<() => void>();
  /** With the time at which each began. */
  readonly #work = new Map<Work, number>();
  #whenSettled: (() => void)[] = [];
  #wakers: (() => void)[] = [];
  #draining = false;
  #drainQueued = false;
  #stormLoggedAt = -Infinity;

  /** `log` hears of all that is given up. */
  constructor(
    private readonly log: (text: string) => void,
    private readonly clock: Clock = REAL_CLOCK,
  ) {}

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
    let count = 0;
    try {
      for (const signal of this.#signals) {
        this.#signals.delete(signal);
        signal();
        if (++count > MOST_SIGNALS) this.#signals.clear();
      }
    } finally {
      this.#draining = false;
    }
    if (count > MOST_SIGNALS) this.#logStorm();
  }

  /** Counts `promise` as under way. Input and the start of programs wait for urgent work. */
  track(promise: Promise<unknown>, work: Work): void {
    this.#work.set(work, this.clock.now());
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
    this.#until(() => !this.#working(true), true).then(() => {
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
    return this.#until(() => !this.holdsInput, true);
  }

  /** Resolves when nothing is under way. */
  settled(): Promise<void> {
    return this.#until(() => !this.busy, false);
  }

  #working(urgentOnly: boolean): boolean {
    if (this.#work.size === 0) return false;
    for (const work of this.#work.keys()) if (holdsUp(work, urgentOnly)) return true;
    return false;
  }

  #logStorm(): void {
    // The log has readers, so the line itself may set the next storm off.
    if (this.clock.now() - this.#stormLoggedAt < PATIENCE_MS) return;
    this.#stormLoggedAt = this.clock.now();
    this.log(`components keep waking each other, and were stopped after ${MOST_SIGNALS} signals`);
  }

  /** Forgets the work that has made a wait run out, and no other. */
  #giveUp(urgentOnly: boolean): void {
    const names = new Set<string>();
    for (const [work, began] of this.#work) {
      if (!holdsUp(work, urgentOnly)) continue;
      names.add(work.worker?.name ?? "nitwm");
      if (this.clock.now() - began >= YOUNG_MS) this.#work.delete(work);
    }
    if (names.size === 0) return;
    this.log(`gave up waiting for ${[...names].join(", ")} after ${PATIENCE_MS / 1000} s`);
  }

  async #until(holds: () => boolean, urgentOnly: boolean): Promise<void> {
    let timer: Disposable | undefined;
    let expired = false;
    for (let calm = 0; calm < MICROTASK_TURNS; calm++) {
      await undefined;
      this.drain();
      if (expired || holds()) continue;
      timer ??= this.clock.after(PATIENCE_MS, () => {
        expired = true;
        this.#giveUp(urgentOnly);
        this.recheck();
      });
      await new Promise<void>((wake) => this.#wakers.push(wake));
      calm = 0;
    }
    timer?.[Symbol.dispose]();
  }
}
