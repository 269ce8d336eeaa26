import type { Env } from "../base/env.ts";

/** Work that yields wherever it may be interrupted. */
export type Chore<Result = void> = Generator<undefined, Result>;

/** A chore pauses after this long, so that the other windows go on. */
const SLICE_MS = 4;

/** Does long work in slices, and holds back this window's input until it is done. */
export class Chores {
  #current?: Chore;
  readonly #waiting: (() => void)[] = [];
  #over?: PromiseWithResolvers<void>;

  /** `onDone` is called after a chore that had to pause. */
  constructor(private readonly env: Env, private readonly onDone: () => void) {
    env.defer(() => this.#over?.resolve());
  }

  get busy(): boolean {
    return this.#current !== undefined;
  }

  /** Does `chore`, at once if it is short. Only an `inTurn` callback may start one. */
  start(chore: Chore): void {
    this.#current = chore;
    if (this.#advance(performance.now() + SLICE_MS) || this.#over) return;
    this.#over = Promise.withResolvers();
    this.env.track(this.#over.promise);
    this.#goOnLater();
  }

  /** Calls `callback` now, or after the chore and the callbacks that wait already. */
  inTurn(callback: () => void): void {
    if (this.#over) this.#waiting.push(callback);
    else callback();
  }

  #advance(end: number): boolean {
    while (this.#current) {
      if (this.#current.next().done) this.#current = undefined;
      else if (performance.now() > end) return false;
    }
    return true;
  }

  #goOnLater(): void {
    this.env.realClock.after(0, () => {
      if (!this.#advance(performance.now() + SLICE_MS)) return this.#goOnLater();
      this.onDone();
      while (!this.busy && this.#waiting.length > 0) this.#waiting.shift()!();
      if (this.busy) return this.#goOnLater();
      this.#over!.resolve();
      this.#over = undefined;
    });
  }
}
