import { concatBytes } from "../base/bytes.ts";
import { fileError } from "../base/files/errors.ts";
import type { Tree } from "../base/files/server.ts";
import { Watches } from "../base/files/watches.ts";
import { BlockError } from "../base/sessions/block.ts";
import type { Entry, Status } from "../base/sessions/file_system.ts";
import type { Files } from "./fs/files.ts";
import type { Lifecycle } from "./lifecycle.ts";
import { Full, VaultError } from "./tresor/errors.ts";

/** What the tree needs to know of the vault's state. */
export type Source = Pick<Lifecycle, "vault" | "attempt" | "update">;

/** A vault's files as clients see them. It outlasts locking, so that their sessions can too. */
export class ServedTree implements Tree {
  readonly secret = true;
  readonly #watches = new Watches();

  /** `name` is the start's, for messages. */
  constructor(private readonly name: string, private readonly source: Source) {}

  /** Tells every watcher that the vault has been locked or unlocked. */
  changedAll(): void {
    this.#watches.changed("/");
  }

  status(path: string): Promise<Status> {
    const statusOf = (type: Status["type"], size = 0, modified = 0): Status => (
      { type, size, modified, writeable: true }
    );
    // The root is always there, so that a client may connect before the vault is unlocked.
    if (path === "/") return Promise.resolve(statusOf("directory"));
    return this.#use(path, ({ catalog }) => {
      const { extents, size, modified } = catalog.node(path);
      return statusOf(extents ? "file" : "directory", size, modified);
    });
  }

  list(path: string): Promise<Entry[]> {
    return this.#use(path, ({ catalog }) => catalog.list(path));
  }

  read(path: string, offset?: number, length?: number): Promise<Uint8Array> {
    return this.#use(path, async (files) => {
      const pieces = files.read(files.catalog.file(path), offset, length);
      return concatBytes(await Array.fromAsync(pieces));
    });
  }

  replace(path: string, bytes: Uint8Array): Promise<void> {
    return this.#change([path], (files) => files.write(path, bytes));
  }

  append(path: string, bytes: Uint8Array): Promise<void> {
    return this.#change([path], (files) => files.write(path, bytes, { append: true }));
  }

  create(path: string, type: "file" | "directory"): Promise<void> {
    return this.#change([path], (files) => files.create(path, type));
  }

  unlink(path: string): Promise<void> {
    return this.#change([path], (files) => files.unlink(path));
  }

  move(from: string, to: string): Promise<void> {
    return this.#change([from, to], (files) => files.move(from, to));
  }

  watch(path: string, listener: () => void): Disposable {
    return this.#watches.add(path, listener);
  }

  async #change(paths: readonly string[], job: (files: Files) => Promise<void>): Promise<void> {
    await this.#use(paths[0], job);
    this.source.update();
    for (const path of paths) this.#watches.changed(path);
  }

  async #use<T>(path: string, job: (files: Files) => T | Promise<T>): Promise<T> {
    // An editor that starts along with a vault that unlocks itself must not find it locked.
    if (!this.source.vault) await this.source.attempt;
    const { vault } = this.source;
    if (!vault) {
      throw fileError("Unavailable", path, `the vault is locked, use "unlock ${this.name}"`);
    }
    try {
      return await vault.use(job);
    } catch (error) {
      if (!(error instanceof VaultError || error instanceof BlockError)) throw error;
      throw fileError(error instanceof Full ? "No_space" : "Unavailable", path, error.message);
    }
  }
}
