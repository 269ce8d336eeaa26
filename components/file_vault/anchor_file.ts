import { causeOf } from "../../config/problem.ts";
import { writeAll } from "../base/disk/write_all.ts";
import { folderOf } from "../base/path.ts";
import type { AnchorStore } from "./tresor/anchor.ts";
import { VaultError } from "./tresor/errors.ts";

/** More than any anchor takes. */
const MOST_BYTES = 4096;

/** Makes the names in a folder outlast a power cut. */
export async function syncFolder(path: string): Promise<void> {
  using folder = await Deno.open(path);
  await folder.sync();
}

/** A trust anchor in a file of the host. Whoever writes it holds the lock on its folder. */
export class AnchorFile implements AnchorStore {
  constructor(private readonly path: string) {}

  read(): Promise<Uint8Array> {
    return this.#attempt("read", async () => {
      const { isFile, size } = await Deno.stat(this.path);
      if (!isFile || size > MOST_BYTES) throw new Error("it is no trust anchor");
      return await Deno.readFile(this.path);
    });
  }

  replace(bytes: Uint8Array): Promise<void> {
    return this.#attempt("write", async () => {
      const temporary = `${this.path}.new`;
      await Deno.remove(temporary).catch(() => {});
      using file = await Deno.open(temporary, { write: true, createNew: true, mode: 0o600 });
      await writeAll(file, bytes);
      await file.sync();
      await Deno.rename(temporary, this.path);
    });
  }

  sync(): Promise<void> {
    return this.#attempt("flush", () => syncFolder(folderOf(this.path)));
  }

  async #attempt<T>(verb: string, job: () => Promise<T>): Promise<T> {
    try {
      return await job();
    } catch (error) {
      throw new VaultError(`cannot ${verb} ${this.path}: ${causeOf(error)}`);
    }
  }
}
