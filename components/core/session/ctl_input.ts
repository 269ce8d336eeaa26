/** The standard input of `nitwm ctl`, read only as far as the server asks for it. */
import { complain } from "../../base/standard_streams.ts";

const HINT_MS = 1000;
const CHUNK_BYTES = 64 << 10;
const NEWLINE = 10;
const NOTHING = new Uint8Array(0);
const RESTART_LINE = /^[ \t]*restart\b.*\r?\n/m;

/**
 * Gives standard input piece by piece. A script is paused after a `restart`, since what follows
 * is for the next server.
 */
export class Input {
  /** The script was ended early, and has more to give after `beginScript`. */
  paused = false;
  /** Said if the first read takes long. */
  hint: string | undefined;
  #script = false;
  #rest: Uint8Array = NOTHING;
  #lines = 0;
  /** Blank lines that keep the numbers in a later server's messages right. */
  #padding = 0;

  beginScript(): void {
    this.#script = true;
    this.paused = false;
    this.#padding = this.#lines;
  }

  /** Resolves to the next bytes; to none at the end. */
  async next(): Promise<Uint8Array> {
    if (this.paused) return NOTHING;
    if (this.#padding > 0) {
      const blanks = new Uint8Array(Math.min(this.#padding, CHUNK_BYTES)).fill(NEWLINE);
      this.#padding -= blanks.length;
      return blanks;
    }
    let more = true;
    const wanting = (): boolean =>
      this.#script
        ? !this.#rest.includes(NEWLINE) && this.#rest.length < CHUNK_BYTES
        : this.#rest.length === 0;
    while (more && wanting()) more = await this.#read();
    const bytes = this.#rest.subarray(0, this.#script ? this.#scriptLength() : undefined);
    this.#rest = this.#rest.subarray(bytes.length);
    if (this.#script) { for (const byte of bytes) if (byte === NEWLINE) this.#lines++; }
    return bytes;
  }

  /** The length of the whole lines at hand, up to a `restart`. */
  #scriptLength(): number {
    const restart = RESTART_LINE.exec(new TextDecoder("latin1").decode(this.#rest));
    this.paused = restart !== null;
    if (restart) return restart.index + restart[0].length;
    return this.#rest.lastIndexOf(NEWLINE) + 1 || this.#rest.length;
  }

  async #read(): Promise<boolean> {
    const buffer = new Uint8Array(this.#rest.length + CHUNK_BYTES);
    buffer.set(this.#rest);
    const hint = this.hint && setTimeout(complain, HINT_MS, this.hint);
    const count = await Deno.stdin.read(buffer.subarray(this.#rest.length)).catch(() => null);
    if (hint) clearTimeout(hint);
    this.hint = undefined;
    this.#rest = buffer.subarray(0, this.#rest.length + (count ?? 0));
    return count !== null;
  }
}
