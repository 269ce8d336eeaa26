/** The file of a recording: private, and only ever added to. */
import { causeOf, Problem } from "../../../config/problem.ts";
import { encodeText } from "../../base/bytes.ts";

const PRIVATE = 0o600;

function open(file: string, options: Deno.OpenOptions): Deno.FsFile {
  if (!/\.(cast|nit)$/.test(file)) {
    throw new Problem("cannot tell how to record, end the name in .cast or .nit", { file });
  }
  try {
    try {
      // Opening a pipe that nobody reads would stop the whole session.
      if (!Deno.statSync(file).isFile) throw new Error("it is not a regular file");
      Deno.chmodSync(file, PRIVATE);
    } catch (error) {
      if (!(error instanceof Deno.errors.NotFound)) throw error;
    }
    return Deno.openSync(file, { ...options, create: true, mode: PRIVATE });
  } catch (error) {
    throw new Problem(`cannot record here: ${causeOf(error)}, check the path`, { file });
  }
}

/** Makes `file` an empty recording. Throws a `Problem`, before any screen has been taken over. */
export function createRecording(file: string): void {
  open(file, { write: true, truncate: true }).close();
}

/** A recording that goes on where it was, as after a restart of the session. */
export class RecordingFile implements Disposable {
  /** Its first line; empty if the recording begins now. */
  readonly head: string;
  #file: Deno.FsFile | undefined;

  constructor(private readonly path: string, private readonly warn: (text: string) => void) {
    this.#file = open(path, { read: true, append: true });
    const bytes = new Uint8Array(1024);
    const count = this.#file.readSync(bytes) ?? 0;
    [this.head] = new TextDecoder().decode(bytes.subarray(0, count)).split("\n");
  }

  /** Adds a line. A full disk ends the recording, and nothing else. */
  write(line: string): void {
    const bytes = encodeText(`${line}\n`);
    try {
      for (let at = 0; this.#file && at < bytes.length;) {
        at += this.#file.writeSync(bytes.subarray(at));
      }
    } catch (error) {
      this[Symbol.dispose]();
      this.warn(`${this.path}: the recording has stopped: ${causeOf(error)}, make room for it`);
    }
  }

  [Symbol.dispose](): void {
    this.#file?.close();
    this.#file = undefined;
  }
}
