/** Writing that never blocks. */
import { AGAIN, FAILED, write } from "./libc.ts";
import type { Watch } from "./poller.ts";

const NOTHING = new Uint8Array(0);

/** Writes to a non-blocking descriptor, and keeps in order what that does not take at once. */
export class Outbox {
  #queue = NOTHING;
  #start = 0;
  #end = 0;

  /** `watch` is the descriptor's, and its `onWritable` must call `flush()`. */
  constructor(
    private readonly fd: number,
    private readonly watch: Watch,
    private readonly limit: number,
  ) {}

  /** The number of bytes that wait. */
  get pending(): number {
    return this.#end - this.#start;
  }

  /** Returns false, and takes none of `bytes`, if more than the limit would have to wait. */
  write(bytes: Uint8Array): boolean {
    if (this.pending + bytes.length > this.limit) return false;
    if (this.pending === 0) {
      const count = write(this.fd, bytes);
      if (count === bytes.length || count === FAILED) return true;
      if (count > 0) bytes = bytes.subarray(count);
      this.watch.writing(true);
    }
    if (this.#end + bytes.length > this.#queue.length) {
      const larger = new Uint8Array(2 * this.pending + bytes.length);
      larger.set(this.#queue.subarray(this.#start, this.#end));
      this.#queue = larger;
      this.#end = this.pending;
      this.#start = 0;
    }
    this.#queue.set(bytes, this.#end);
    this.#end += bytes.length;
    return true;
  }

  /** Writes as much of what waits as the descriptor takes now. */
  flush(): void {
    if (this.pending === 0) return;
    const count = write(this.fd, this.#queue.subarray(this.#start, this.#end));
    if (count === AGAIN) return;
    if (count !== FAILED) this.#start += count;
    if (count === FAILED || this.pending === 0) this.discard();
  }

  /** Forgets what waits. */
  discard(): void {
    this.#queue = NOTHING;
    this.#start = this.#end = 0;
    this.watch.writing(false);
  }
}
