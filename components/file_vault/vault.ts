import { Turns } from "../base/turns.ts";
import { Files } from "./fs/files.ts";
import type { Cost } from "./tresor/anchor.ts";
import { checkTresor } from "./tresor/check.ts";
import { VaultError } from "./tresor/errors.ts";
import { beginExtend, beginPassphrase, beginRekey, isKeyWorn, step } from "./tresor/jobs.ts";
import { BLOCK, type Part } from "./tresor/layout.ts";
import type { Job } from "./tresor/superblock.ts";
import type { Tresor } from "./tresor/tresor.ts";

/** Hears which part of some work is done, from 0 to 1. */
export type OnProgress = (part: number) => void;

/** In bytes. */
export type Sizes = Readonly<{ image: number; capacity: number; used: number }>;

/** An unlocked vault. File operations take turns with each other and with the steps of a job. */
export class Vault implements AsyncDisposable {
  readonly #turns = new Turns();
  /** Rekey, extend and a change of passphrase exclude each other. */
  readonly #jobs = new Turns();
  #closed = false;
  #used: number;

  private constructor(
    private readonly tresor: Tresor,
    private readonly files: Files,
    private readonly storage?: Disposable,
  ) {
    this.#used = files.catalog.blocksUsed;
  }

  /** `storage` is released when the vault is closed. */
  static async on(tresor: Tresor, storage?: Disposable): Promise<Vault> {
    return new Vault(tresor, await Files.open(tresor), storage);
  }

  get sizes(): Sizes {
    const { blocks, capacity } = this.tresor.committed.layout;
    return { image: blocks * BLOCK, capacity: capacity * BLOCK, used: this.#used * BLOCK };
  }

  /** The kind of job that the last commit left unfinished, or that is due. */
  get pending(): Job["kind"] | undefined {
    return this.tresor.committed.job?.kind ?? (isKeyWorn(this.tresor) ? "rekey" : undefined);
  }

  /** Gives `job` the file system to itself. */
  use<T>(job: (files: Files) => T | Promise<T>): Promise<T> {
    return this.#turns.take(async () => {
      if (this.#closed) throw new VaultError("the vault has been locked");
      const { catalog } = this.files;
      const result = await job(this.files);
      if (this.files.catalog !== catalog) this.#used = this.files.catalog.blocksUsed;
      return result;
    });
  }

  /** Does what is `pending`. */
  resume(onProgress?: OnProgress): Promise<void> {
    return this.#run(async () => {
      if (isKeyWorn(this.tresor)) await beginRekey(this.tresor);
    }, onProgress);
  }

  /** Seals all blocks again under a new key. */
  rekey(onProgress?: OnProgress): Promise<void> {
    return this.#run(() => beginRekey(this.tresor), onProgress);
  }

  /** Makes the image larger by `bytes`, rounded down to blocks. */
  extend(part: Part, bytes: number): Promise<void> {
    return this.#run(async () => {
      if (bytes < BLOCK) throw new VaultError(`a vault grows by ${BLOCK} bytes or more`);
      await beginExtend(this.tresor, part, Math.floor(bytes / BLOCK));
    });
  }

  changePassphrase(passphrase: string, cost?: Cost): Promise<void> {
    return this.#run(() => beginPassphrase(this.tresor, passphrase, cost));
  }

  /** Authenticates every block in use, and rejects with a `Damage` if one fails. */
  check(onProgress?: OnProgress): Promise<void> {
    return this.use(() => checkTresor(this.tresor, onProgress));
  }

  /** Lets what has been asked for end, but stops a job after its step. Then drops the keys. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.#turns.take(() => {
      if (this.#closed) return;
      this.#closed = true;
      this.tresor.close();
      this.files.catalog.nodes.clear();
      this.storage?.[Symbol.dispose]();
    });
  }

  #run(begin: () => Promise<void>, onProgress?: OnProgress): Promise<void> {
    return this.#jobs.take(async () => {
      await this.#finish(onProgress);
      await this.#step(begin);
      await this.#finish(onProgress);
    });
  }

  async #finish(onProgress?: OnProgress): Promise<void> {
    for (let job; (job = this.tresor.committed.job);) {
      if (job.kind === "rekey") {
        onProgress?.(Math.min(1, job.moved / Math.max(1, this.tresor.committed.leaves)));
      }
      await this.#step(() => step(this.tresor));
    }
  }

  #step(work: () => Promise<void>): Promise<void> {
    return this.use(async () => {
      try {
        await work();
      } catch (error) {
        this.tresor.rollBack();
        throw error;
      }
    });
  }
}
