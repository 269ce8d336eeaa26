import { readBytes, readInt } from "../../config/values.ts";
import { encodeText } from "../base/bytes.ts";
import type { Env } from "../base/env.ts";
import { attempt, unless } from "../base/files/errors.ts";
import { makeParents } from "../base/files/parents.ts";
import { clamp } from "../base/geometry.ts";
import { rerunning } from "../base/rerun.ts";
import type { FileSystem } from "../base/sessions/file_system.ts";

const DEFAULT_SIZE = 16 * 1024 ** 2;
const MOST_KEPT = 100;
/** What may wait for a slow disk, in characters. Lines beyond it are counted and dropped. */
const MOST_WAITING = 8_000_000;
const NEWLINE = 0x0a;

/** One file of the log. Lines that come while it is being written to go out in one batch. */
export class LogFile {
  #waiting = "";
  #dropped = 0;
  #truncate = false;
  #failing = false;
  readonly #flush: () => void;

  constructor(
    private readonly env: Env,
    private readonly files: FileSystem,
    private readonly path: string,
  ) {
    this.#flush = rerunning(env, () => this.#store());
  }

  /** Takes whole lines. */
  add(text: string): void {
    if (this.#waiting.length < MOST_WAITING) this.#waiting += text;
    else this.#dropped++;
    this.env.post(this.#flush);
  }

  truncate(): void {
    this.#waiting = "";
    this.#truncate = true;
    this.#flush();
  }

  async #store(): Promise<void> {
    const note = this.#dropped ? `[${this.env.name}] dropped ${this.#dropped} lines\n` : "";
    const writing = this.#write(encodeText(this.#waiting + note), this.#truncate);
    [this.#waiting, this.#dropped, this.#truncate] = ["", 0, false];
    const error = await attempt(writing);
    // The warning may be logged to this very file, so a failure is told only once.
    if (error && !this.#failing) this.env.warn(`${this.env.name} cannot write ${error.message}`);
    this.#failing = error !== undefined;
  }

  async #write(bytes: Uint8Array, truncate: boolean): Promise<void> {
    const { files, path } = this;
    const limit = readBytes(this.env.config.value.attrs.size) || DEFAULT_SIZE;
    const status = await unless("Lookup_failed", files.status(path));
    if (!status) await makeParents(files, path);
    if (truncate) await files.replace(path, new Uint8Array());
    for (let size = truncate ? 0 : status?.size ?? 0; bytes.length; size = 0) {
      const room = Math.max(0, limit - size);
      // A file ends with a line, unless that line alone is over the limit.
      const whole = bytes.subarray(0, room).lastIndexOf(NEWLINE) + 1;
      const count = whole || (size ? 0 : room);
      if (count) await files.append(path, bytes.subarray(0, count));
      bytes = bytes.subarray(count);
      if (bytes.length) await this.#rotate();
    }
  }

  /** `x.log` becomes `x.log.1`, that one `x.log.2`, and the oldest goes. */
  async #rotate(): Promise<void> {
    const keep = clamp(readInt(this.env.config.value.attrs.keep) ?? 1, 0, MOST_KEPT);
    const aged = (age: number): string => age ? `${this.path}.${age}` : this.path;
    await unless("Lookup_failed", this.files.unlink(aged(keep)));
    for (let age = keep; age > 0; age--) {
      await unless("Lookup_failed", this.files.move(aged(age - 1), aged(age)));
    }
  }
}
