import { causeOf } from "../../config/problem.ts";
import { concatBytes } from "../base/bytes.ts";
import { writeAll } from "../base/disk/write_all.ts";
import type { Env } from "../base/env.ts";
import type { Output } from "./output.ts";
import { encodeSamples, wavHeader } from "./wav.ts";

/** Many programs read the lengths in a WAV file as signed. */
const MOST_BYTES = 2 ** 31 - 2 ** 20;

async function writeAt(file: Deno.FsFile, offset: number, bytes: Uint8Array): Promise<void> {
  await file.seek(offset, Deno.SeekMode.Start);
  await writeAll(file, bytes);
}

/** A WAV file that the first sound begins anew, and that is whole after every write. */
export class WavOutput implements Output {
  readonly leadMs = 0;
  failed = false;
  #length = 0;
  #waiting: Uint8Array[] = [];
  #writing = false;

  constructor(
    private readonly env: Env,
    private readonly path: string,
    private readonly float: boolean,
  ) {}

  write(frames: Float32Array): void {
    if (this.failed) return;
    this.#waiting.push(encodeSamples(frames, this.float));
    if (this.#writing) return;
    this.#writing = true;
    this.env.track(this.#store());
  }

  rest(): void {}

  async #store(): Promise<void> {
    try {
      // Opening a pipe would wait for its reader.
      const status = await Deno.stat(this.path).catch(() => undefined);
      if (status && !status.isFile) throw new Error("it is no plain file");
      const truncate = this.#length === 0;
      using file = await Deno.open(this.path, { write: true, create: truncate, truncate });
      while (this.#waiting.length) {
        const bytes = concatBytes(this.#waiting.splice(0));
        const length = this.#length + bytes.length;
        if (length > MOST_BYTES) throw new Error("it has reached the limit of 2 GiB");
        const header = wavHeader(length, this.float);
        await writeAt(file, header.length + this.#length, bytes);
        await writeAt(file, 0, header);
        this.#length = length;
      }
    } catch (error) {
      this.failed = true;
      this.#waiting = [];
      this.env.warn(`Cannot write sound to ${this.path}: ${causeOf(error)}, name another file`);
    }
    this.#writing = false;
  }
}
