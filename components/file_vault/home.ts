import { causeOf, Problem } from "../../config/problem.ts";
import { FileDevice, InUse, openLocked } from "../base/disk/file_device.ts";
import { folderOf } from "../base/path.ts";
import type { BlockSession } from "../base/sessions/block.ts";
import { AnchorFile, syncFolder } from "./anchor_file.ts";
import { Anchor, type Cost } from "./tresor/anchor.ts";
import { VaultError } from "./tresor/errors.ts";
import { BLOCK, type Layout } from "./tresor/layout.ts";
import { Tresor } from "./tresor/tresor.ts";
import { Vault } from "./vault.ts";

/** Gives the passphrase, once it is known to be of use. */
export type Ask = () => string | Promise<string>;

export interface Whereabouts {
  /** The folder of the image. */
  readonly dir: string;
  /** The folder of the trust anchor, if that is another. */
  readonly anchor?: string;
  /** Opens the device that takes the place of an image file. */
  readonly connect?: () => Promise<BlockSession>;
}

/** A holder of the lock may be about to end, as when a component restarts. */
const LOCK_ATTEMPTS = 10;
const LOCK_PAUSE_MS = 100;

function exists(path: string): boolean {
  try {
    return Boolean(Deno.lstatSync(path));
  } catch (error) {
    // What cannot be looked at may well be there.
    return !(error instanceof Deno.errors.NotFound || error instanceof Deno.errors.NotADirectory);
  }
}

/** Where a vault lives on the host. It is created and opened here, under a lock. */
export class Home {
  readonly #image: string;
  /** A new image has this name until its anchor exists, so a crash leaves no half of a vault. */
  readonly #newImage: string;
  readonly #anchorFolder: string;
  readonly #anchor: string;

  constructor(private readonly where: Whereabouts) {
    this.#image = `${where.dir}/tresor.img`;
    this.#newImage = `${this.#image}.new`;
    this.#anchorFolder = where.anchor ?? where.dir;
    this.#anchor = `${this.#anchorFolder}/tresor.anchor`;
  }

  /** Whether there is an image or an anchor, which a new vault would destroy. */
  get occupied(): boolean {
    return exists(this.#anchor) || !this.where.connect && exists(this.#image);
  }

  async create(layout: Layout, ask: Ask, cost?: Cost): Promise<Vault> {
    const { dir, connect } = this.where;
    this.#refuseOccupied();
    const anchor = await Anchor.create(await ask(), cost);
    return await this.#holding(async (held) => {
      for (const folder of new Set([dir, this.#anchorFolder])) {
        Deno.mkdirSync(folder, { recursive: true, mode: 0o700 });
      }
      held.use(await this.#lock(this.#anchorFolder, true));
      this.#refuseOccupied();
      if (!connect) {
        using file = openLocked(this.#newImage, true, { write: true, create: true, mode: 0o600 });
        file.truncateSync(0);
      }
      const device = held.use(await this.#device(this.#newImage, true));
      const tresor = await Tresor.create(
        { device, anchor: new AnchorFile(this.#anchor) },
        anchor,
        layout,
      );
      if (!connect) await this.#nameImage();
      return tresor;
    });
  }

  /** Readers may share a vault; a writer has it to itself. */
  open(ask: Ask, writeable: boolean): Promise<Vault> {
    return this.#holding(async (held) => {
      const { dir, connect } = this.where;
      if (!connect && !exists(this.#image) && !(exists(this.#newImage) && exists(this.#anchor))) {
        throw new VaultError(`there is no vault in ${dir}, make one with: nitwm vault init`);
      }
      if (!exists(this.#anchor)) {
        const cure = 'name its folder with --anchor, or with anchor="…" in a config';
        throw new VaultError(`the trust anchor ${this.#anchor} is missing, ${cure}`);
      }
      // Replacing a symlink would leave the anchor that it points to out of date.
      const anchor = await Deno.realPath(this.#anchor).catch(() => this.#anchor);
      held.use(await this.#lock(folderOf(anchor), writeable));
      const named = Boolean(connect) || exists(this.#image);
      const device = held.use(await this.#device(named ? this.#image : this.#newImage, writeable));
      const tresor = await Tresor.open({ device, anchor: new AnchorFile(anchor) }, await ask());
      if (!named && writeable) await this.#nameImage();
      return tresor;
    });
  }

  #refuseOccupied(): void {
    if (!this.occupied) return;
    const found = exists(this.#anchor) ? this.#anchor : this.#image;
    throw new VaultError(`${found} exists and is never overwritten, choose another folder`);
  }

  async #nameImage(): Promise<void> {
    await Deno.rename(this.#newImage, this.#image);
    await syncFolder(this.where.dir);
  }

  #device(path: string, writeable: boolean): Promise<BlockSession> | BlockSession {
    return this.where.connect?.() ?? new FileDevice(path, { blockSize: BLOCK, writeable });
  }

  /** The anchor's folder is locked besides the image, since a copy of that could share it. */
  async #lock(folder: string, exclusive: boolean): Promise<Disposable> {
    for (let attempt = 1;; attempt++) {
      try {
        return openLocked(folder, exclusive);
      } catch (error) {
        if (!(error instanceof InUse)) throw error;
      }
      if (attempt === LOCK_ATTEMPTS) {
        throw new VaultError(
          `the vault in ${this.where.dir} is in use: lock it in the session that has it unlocked, ` +
            "or wait for the other command",
        );
      }
      await new Promise((resolve) => setTimeout(resolve, LOCK_PAUSE_MS));
    }
  }

  /** What `open` puts in `held` goes to the vault, or is released if that fails. */
  async #holding(open: (held: DisposableStack) => Promise<Tresor>): Promise<Vault> {
    const held = new DisposableStack();
    try {
      return await Vault.on(await open(held), held);
    } catch (error) {
      held.dispose();
      if (error instanceof Problem || !(error instanceof Error && "code" in error)) throw error;
      throw new VaultError(`cannot use ${this.where.dir}: ${causeOf(error)}`);
    }
  }
}
