import { Buffer } from "../../base/cryptography.ts";
import { Anchor, type AnchorStore } from "./anchor.ts";
import { isBlank } from "./bytes.ts";
import { BATCH, type Device, Disk } from "./disk.ts";
import { type Child, ENTRY_BYTES, newKey, Sealer } from "./entry.ts";
import { Damage, Full, VaultError } from "./errors.ts";
import { FreeMap } from "./free_map.ts";
import {
  BLOCK,
  CATALOG_BLOCKS,
  CATALOG_START,
  FREE_MAP_START,
  type Layout,
  RING,
} from "./layout.ts";
import { decodeSuperblock, encodeSuperblock, hashOf, type Superblock } from "./superblock.ts";
import { Tree } from "./tree.ts";

/** Where a vault is. */
export interface Storage {
  readonly device: Device;
  readonly anchor: AnchorStore;
}

/** What a commit may change in the superblock besides the tree. */
export type Amendment = Partial<Pick<Superblock, "layout" | "key" | "job">>;

/** Returns `count` numbers from `first`. */
export function range(first: number, count: number): number[] {
  return Array.from({ length: count }, (_, i) => first + i);
}

/**
 * An encrypted, authenticated block device with atomic commits. It takes one call at a time, and
 * after a failed change it needs a `rollBack`.
 */
export class Tresor {
  readonly free: FreeMap = new FreeMap();
  readonly tree: Tree;
  readonly #sealer: Sealer;
  #anchor: Anchor;
  #committed: Superblock;
  /** The blocks of data and catalog that there are now, and those written since the commit. */
  #leaves = 0;
  #written = 0;
  /** Whether the anchor is known to outlast a power cut. It is in doubt if replacing it failed. */
  #anchored: "unsynced" | "synced" | "in doubt" = "unsynced";

  private constructor(
    readonly disk: Disk,
    private readonly anchorStore: AnchorStore,
    [anchor, superblock]: readonly [Anchor, Superblock],
  ) {
    this.#anchor = anchor;
    this.#committed = superblock;
    this.#sealer = new Sealer(anchor.vaultId);
    this.tree = new Tree(disk, this.#sealer, this.free);
    this.rollBack();
  }

  /** Makes a vault on a blank device. It exists once the anchor does. */
  static async create(storage: Storage, anchor: Anchor, layout: Layout): Promise<Tresor> {
    const disk = new Disk(storage.device);
    await disk.provide(layout.blocks);
    if (!(await disk.read(range(0, RING))).every(isBlank)) {
      throw new VaultError(
        "the device is not blank: name the anchor of the vault on it, or zero its first 32K",
      );
    }
    const root = "00".repeat(ENTRY_BYTES);
    const superblock = { generation: -1, layout, root, leaves: 0, key: newKey(1), writes: 0 };
    const tresor = new Tresor(disk, storage.anchor, [anchor, superblock]);
    await tresor.commit();
    return tresor;
  }

  /** Opens the commit that the anchor names. It reads the ring and the free map, and writes nothing. */
  static async open(storage: Storage, passphrase: string): Promise<Tresor> {
    const [anchor, hash] = await Anchor.open(await storage.anchor.read(), passphrase);
    const disk = new Disk(storage.device);
    const ring = await disk.read(range(0, RING));
    const slot = ring.findIndex((block) => !Buffer.compare(hashOf(block), hash));
    if (slot < 0) {
      throw new Damage(
        "no superblock matches the trust anchor, so the image is altered, an old copy, " +
          "or another vault's",
      );
    }
    const superblock = decodeSuperblock(ring[slot], anchor);
    if (superblock.generation % RING !== slot) throw new Damage("its superblock has been moved");
    const tresor = new Tresor(disk, storage.anchor, [anchor, superblock]);
    const { free } = tresor;
    await tresor.#read(range(FREE_MAP_START, free.pageCount), (bits, i) => free.page(i).set(bits));
    return tresor;
  }

  /** The live superblock. */
  get committed(): Superblock {
    return this.#committed;
  }

  get vaultId(): Uint8Array {
    return this.#anchor.vaultId;
  }

  /** How many more blocks can be written before a commit must free those that they replace. */
  get room(): number {
    const { layout, leaves } = this.#committed;
    return layout.capacity + layout.journal - leaves - this.#written;
  }

  async read(first: number, count: number): Promise<Uint8Array> {
    const bytes = new Uint8Array(count * BLOCK);
    await this.#read(this.#addresses(first, count), (block, i) => bytes.set(block, i * BLOCK));
    return bytes;
  }

  /** Writes blocks from the address `first`. Zeros fill the last one up. */
  async write(first: number, bytes: Uint8Array): Promise<void> {
    const addresses = this.#addresses(first, Math.ceil(bytes.length / BLOCK));
    const blocks = addresses.map((_, i) => bytes.subarray(i * BLOCK, (i + 1) * BLOCK));
    if (bytes.length % BLOCK) {
      const whole = new Uint8Array(BLOCK);
      whole.set(blocks.pop()!);
      blocks.push(whole);
    }
    await this.scatter(addresses, blocks);
  }

  /** Writes each block to its address. */
  async scatter(addresses: readonly number[], blocks: readonly Uint8Array[]): Promise<void> {
    if (addresses.length > this.room) throw new Full();
    await this.#prepare();
    this.#written += addresses.length;
    for (let at = 0; at < addresses.length; at += BATCH) {
      const { leaves, added } = await this.tree.relocate(addresses.slice(at, at + BATCH));
      this.#leaves += added;
      await this.tree.store(leaves, blocks.slice(at, at + BATCH));
      await this.tree.trim();
    }
  }

  /** Makes blocks unwritten again. Their space is free after the commit. */
  async discard(first: number, count: number): Promise<void> {
    await this.#prepare();
    for (let at = 0; at < count; at += BATCH) {
      const addresses = this.#addresses(first + at, Math.min(BATCH, count - at));
      this.#leaves -= await this.tree.remove(addresses);
      await this.tree.trim();
    }
  }

  /** Makes all changes durable as one. With `anchor`, that takes the place of the present one. */
  async commit(amendment: Amendment = {}, anchor: Anchor = this.#anchor): Promise<void> {
    const old = this.#committed;
    if (this.#leaves > old.layout.capacity) throw new Full();
    await this.#prepare();
    await this.#storeFreeMap();
    await this.tree.flush();
    await this.disk.sync();
    const next: Superblock = {
      ...old,
      ...amendment,
      generation: old.generation + 1,
      root: this.tree.root,
      leaves: this.#leaves,
      writes: amendment.key ? 0 : old.writes + this.#sealer.count,
    };
    const block = encodeSuperblock(next, anchor);
    await this.disk.write([next.generation % RING], [block]);
    await this.disk.sync();
    this.#anchored = "in doubt";
    await this.anchorStore.replace(anchor.naming(hashOf(block)));
    await this.anchorStore.sync();
    this.#anchored = "synced";
    if (anchor !== this.#anchor) this.#anchor.forget();
    this.#anchor = anchor;
    this.#committed = next;
    this.#sealer.count = 0;
    this.free.commit();
    this.#followCommit();
  }

  /** Drops all changes since the last commit. */
  rollBack(): void {
    this.free.rollBack();
    this.tree.reset(this.#committed.root);
    this.#followCommit();
  }

  /** Drops the keys, and all that is not committed. Nothing works afterwards. */
  close(): void {
    this.rollBack();
    this.#sealer.useKeys([]);
    this.#anchor.forget();
    this.#committed = { ...this.#committed, key: { id: 0, secret: "" }, job: undefined };
  }

  #followCommit(): void {
    const { layout, leaves, key, job } = this.#committed;
    this.free.resize(layout.blocks);
    this.#sealer.useKeys(job?.kind === "rekey" ? [key, job.previous] : [key]);
    this.#leaves = leaves;
    this.#written = 0;
  }

  #addresses(first: number, count: number): number[] {
    const end = first < CATALOG_START
      ? this.#committed.layout.capacity
      : CATALOG_START + CATALOG_BLOCKS;
    if (first < 0 || first + count > end) throw new RangeError("blocks outside of the vault");
    return range(first, count);
  }

  async #read(addresses: number[], use: (block: Uint8Array, i: number) => void): Promise<void> {
    for (let at = 0; at < addresses.length; at += BATCH) {
      const leaves = await this.tree.leaves(addresses.slice(at, at + BATCH));
      (await this.tree.load(leaves)).forEach((block, i) => use(block, at + i));
      await this.tree.trim();
    }
  }

  /** Free blocks may belong to the commit before, so the anchor must not be able to fall back. */
  async #prepare(): Promise<void> {
    if (this.#anchored === "in doubt") {
      throw new VaultError("the trust anchor could not be written, lock the vault and unlock it");
    }
    if (this.#anchored === "unsynced") await this.anchorStore.sync();
    this.#anchored = "synced";
  }

  /** The free map is in the tree that it accounts for: moving one page may change another. */
  async #storeFreeMap(): Promise<void> {
    const moved = new Map<number, Child>();
    for (let pages; (pages = this.free.changed.filter((page) => !moved.has(page))).length;) {
      const { leaves } = await this.tree.relocate(pages.map((page) => FREE_MAP_START + page));
      pages.forEach((page, i) => moved.set(page, leaves[i]));
    }
    const bits = [...moved.keys()].map((page) => this.free.page(page));
    await this.tree.store([...moved.values()], bits);
  }
}
