/** Runs asynchronous jobs one at a time, in the order in which they came. */
export class Turns {
  #last: Promise<unknown> = Promise.resolve();
  #waiting = 0;

  /** How many jobs run or wait. */
  get length(): number {
    return this.#waiting;
  }

  take<T>(job: () => T | Promise<T>): Promise<T> {
    this.#waiting++;
    const result = this.#last.then(job).finally(() => this.#waiting--);
    this.#last = result.catch(() => {});
    return result;
  }
}
