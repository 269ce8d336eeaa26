import { causeOf } from "../../../config/problem.ts";
import {
  BlockError,
  type BlockSession,
  MOST_REQUEST_BYTES,
  MOST_REQUESTS,
} from "../sessions/block.ts";
import { Turns } from "../turns.ts";
import { writeAll } from "./write_all.ts";

export interface DeviceOptions {
  readonly blockSize: number;
  readonly writeable: boolean;
}

/** Another process, or another session of this one, holds the lock on a file. */
export class InUse extends BlockError {
  constructor(path: string) {
    super(`${path} is in use by another program or session`);
  }
}

/**
 * Opens a file, device node or folder with an advisory lock, which a crash releases too. Only
 * holders of a lock that is not `exclusive` may share it.
 */
export function openLocked(
  path: string,
  exclusive: boolean,
  options: Deno.OpenOptions = { read: true },
): Deno.FsFile {
  let file;
  try {
    file = Deno.openSync(path, options);
    if (file.tryLockSync(exclusive)) return file;
  } catch (error) {
    file?.close();
    throw new BlockError(`cannot open ${path}: ${causeOf(error)}`);
  }
  file.close();
  throw new InUse(path);
}

/** Returns the size of an image file or device node in bytes. */
export function deviceSize(path: string): number {
  try {
    const { isFile, isBlockDevice } = Deno.statSync(path);
    // Opening a FIFO would wait for its writer.
    if (!isFile && !isBlockDevice) throw new Error("it is no image file or block device");
    using file = Deno.openSync(path);
    return file.seekSync(0, Deno.SeekMode.End);
  } catch (error) {
    throw new BlockError(`cannot open ${path}: ${causeOf(error)}`);
  }
}

/** An image file or device node as a block device. A writer has it to itself. */
export class FileDevice implements BlockSession {
  readonly blockSize: number;
  readonly writeable: boolean;
  blockCount: number;
  readonly #file: Deno.FsFile;
  readonly #requests = new Turns();
  #closed = false;

  constructor(private readonly path: string, { blockSize, writeable }: DeviceOptions) {
    this.blockSize = blockSize;
    this.writeable = writeable;
    this.blockCount = Math.floor(deviceSize(path) / blockSize);
    this.#file = openLocked(path, writeable, { read: true, write: writeable });
  }

  read(first: number, count: number): Promise<Uint8Array> {
    return this.#request("read", async () => {
      this.#seek(first, count);
      const bytes = new Uint8Array(count * this.blockSize);
      for (let at = 0; at < bytes.length;) {
        const length = await this.#file.read(bytes.subarray(at));
        if (!length) throw new Error("it has been cut short");
        at += length;
      }
      return bytes;
    });
  }

  write(first: number, bytes: Uint8Array): Promise<void> {
    return this.#request("write", async () => {
      if (!this.writeable) throw new Error("the session is read-only");
      this.#seek(first, bytes.length / this.blockSize);
      await writeAll(this.#file, bytes);
    });
  }

  sync(): Promise<void> {
    return this.#request("flush", () => this.#file.syncData());
  }

  /** Makes an image file at least `blockCount` blocks long. */
  grow(blockCount: number): Promise<void> {
    return this.#request("grow", async () => {
      if (blockCount <= this.blockCount) return;
      await this.#file.truncate(blockCount * this.blockSize);
      this.blockCount = blockCount;
    });
  }

  /** Requests that are under way still take effect, and the lock is held until then. */
  [Symbol.dispose](): void {
    if (this.#closed) return;
    this.#closed = true;
    if (this.#requests.length) this.#requests.take(() => this.#file.close());
    else this.#file.close();
  }

  #seek(first: number, count: number): void {
    if (![first, count].every((number) => Number.isSafeInteger(number) && number >= 0)) {
      throw new Error(`a request takes whole blocks of ${this.blockSize} bytes`);
    }
    if (count * this.blockSize > MOST_REQUEST_BYTES) {
      throw new Error(`a request takes at most ${MOST_REQUEST_BYTES >> 20} MiB`);
    }
    if (first + count > this.blockCount) throw new Error(`it ends at block ${this.blockCount}`);
    this.#file.seekSync(first * this.blockSize, Deno.SeekMode.Start);
  }

  async #request<T>(verb: string, job: () => Promise<T>): Promise<T> {
    try {
      if (this.#closed) throw new Error("the session is closed");
      if (this.#requests.length >= MOST_REQUESTS) {
        throw new Error(`${MOST_REQUESTS} requests are under way, wait for one`);
      }
      return await this.#requests.take(job);
    } catch (error) {
      throw new BlockError(`cannot ${verb} ${this.path}: ${causeOf(error)}`);
    }
  }
}
