/** Finding out whether a process is stopped. Only its parent is told; anyone else has to look. */
import { bind, close, open } from "./libc.ts";
import { OS } from "./platform.ts";

const c = bind({ pread: { parameters: ["i32", "buffer", "usize", "i64"], result: "i32" } });

/** Enough for the id, the name in parentheses and the state. */
const stat = new Uint8Array(64);
const STAT_BYTES = BigInt(stat.length);
const CLOSING_PARENTHESIS = 0x29;
const STOPPED = 0x54;

/** Looks at one process. */
export class StopProbe implements Disposable {
  #fd = -1;
  #runningAt = -Infinity;

  constructor(pid: number) {
    try {
      this.#fd = open(`/proc/${pid}/task/${pid}/stat`, OS.open.RDONLY);
    } catch {
      // A process in another namespace counts as running.
    }
  }

  /** Says whether the process is stopped, or was running at a look at most `ageMs` ago. */
  stopped(ageMs = 0): boolean {
    const now = performance.now();
    if (now - this.#runningAt < ageMs) return false;
    const count = c.pread(this.#fd, stat, STAT_BYTES, 0n);
    const state = count > 0 && stat[stat.lastIndexOf(CLOSING_PARENTHESIS, count - 1) + 2];
    this.#runningAt = state === STOPPED ? -Infinity : now;
    return state === STOPPED;
  }

  [Symbol.dispose](): void {
    close(this.#fd);
    this.#fd = -1;
  }
}
