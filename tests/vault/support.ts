/** A vault in memory that records every write and flush, so that it can crash at any of them. */
import { concatBytes, decodeText, encodeText } from "../../components/base/bytes.ts";
import { Home } from "../../components/file_vault/home.ts";
import { planLayout } from "../../components/file_vault/sizes.ts";
import { Anchor } from "../../components/file_vault/tresor/anchor.ts";
import { BLOCK, type Layout } from "../../components/file_vault/tresor/layout.ts";
import { type Storage, Tresor } from "../../components/file_vault/tresor/tresor.ts";
import { Vault } from "../../components/file_vault/vault.ts";

export const PASSPHRASE = "blue-heron";
export const CHEAP = { memoryKiB: 8, passes: 1 };
export const layoutOf = (bytes: number) => planLayout(bytes) as Layout;

/** What outlasts a crash. A block that is not listed holds zeros. */
export interface Medium {
  blocks: Map<number, Uint8Array>;
  count: number;
  anchor?: Uint8Array;
}

type Event =
  | { type: "write"; place: number; bytes: Uint8Array }
  | { type: "grow"; count: number }
  | { type: "anchor"; bytes: Uint8Array }
  | { type: "sync" | "anchor sync" };

const copyOf = (medium: Medium): Medium => ({ ...medium, blocks: new Map(medium.blocks) });

function apply(medium: Medium, event: Event) {
  if (event.type === "write") medium.blocks.set(event.place, event.bytes);
  else if (event.type === "grow") medium.count = event.count;
  else if (event.type === "anchor") medium.anchor = event.bytes;
}

export class Recorder implements Storage {
  readonly events: Event[] = [];
  readonly now: Medium;
  blocksRead = 0;
  /** The event of this index fails, as on a full disk. */
  failAt = -1;
  readonly device: Storage["device"];
  readonly anchor: Storage["anchor"] = {
    read: () => Promise.resolve(this.now.anchor!),
    replace: (bytes) => this.#record({ type: "anchor", bytes }),
    sync: () => this.#record({ type: "anchor sync" }),
  };

  constructor(private readonly first: Medium = { blocks: new Map(), count: 0 }) {
    const now = this.now = copyOf(first);
    this.device = {
      blockSize: BLOCK,
      writeable: true,
      get blockCount() {
        return now.count;
      },
      read: (first, count) => {
        this.blocksRead += count;
        const blockAt = (_: unknown, i: number) =>
          now.blocks.get(first + i) ?? new Uint8Array(BLOCK);
        return Promise.resolve(concatBytes(Array.from({ length: count }, blockAt)));
      },
      write: async (first, all) => {
        if (first + all.length / BLOCK > now.count) throw new Error("write past the end");
        for (let at = 0; at < all.length; at += BLOCK) {
          const bytes = all.slice(at, at + BLOCK);
          await this.#record({ type: "write", place: first + at / BLOCK, bytes });
        }
      },
      sync: () => this.#record({ type: "sync" }),
      grow: (count) => this.#record({ type: "grow", count: Math.max(count, now.count) }),
      [Symbol.dispose]() {},
    };
  }

  /**
   * What is left after a crash before event `index`. `fate` says of each write that was not flushed
   * whether it is kept (1), lost (0) or torn, so that any may overtake another.
   */
  crashedAt(index: number, fate: (type: string) => number): Medium {
    const medium = copyOf(this.first);
    const events = this.events.slice(0, index);
    const last = (type: string) => events.findLastIndex((event) => event.type === type);
    const [synced, anchored] = [last("sync"), last("anchor sync")];
    events.forEach((event, at) => {
      const part = at < (event.type === "anchor" ? anchored : synced) ? 1 : fate(event.type);
      if (event.type === "write" && part > 0 && part < 1) {
        const bytes = medium.blocks.get(event.place)?.slice() ?? new Uint8Array(BLOCK);
        bytes.set(event.bytes.subarray(0, BLOCK * part));
        apply(medium, { ...event, bytes });
      } else if (part > 0) apply(medium, event);
    });
    return medium;
  }

  #record(event: Event) {
    if (this.events.length === this.failAt) {
      this.failAt = -1;
      return Promise.reject(new Error("no space left on device"));
    }
    this.events.push(event);
    apply(this.now, event);
    return Promise.resolve();
  }
}

export async function createTresor(storage: Storage, bytes = 200 << 10) {
  return await Tresor.create(storage, await Anchor.create(PASSPHRASE, CHEAP), layoutOf(bytes));
}

export async function createVault(storage: Storage, bytes?: number) {
  return await Vault.on(await createTresor(storage, bytes));
}

export async function openVault(storage: Storage, passphrase = PASSPHRASE) {
  return await Vault.on(await Tresor.open(storage, passphrase));
}

export function put(vault: Vault, path: string, text: string, options = {}) {
  return vault.use((files) => files.write(path, encodeText(text), { parents: true, ...options }));
}

/** Makes a vault with these files on the host, with a key that is quick to derive. */
export async function makeVault(dir: string, files: Record<string, string> = {}, bytes = 1 << 20) {
  await using vault = await new Home({ dir }).create(layoutOf(bytes), () => PASSPHRASE, CHEAP);
  for (const [path, text] of Object.entries(files)) await put(vault, path, text);
}

/** The text of every file, by path. */
export function contentOf(vault: Vault) {
  return vault.use(async (files) => {
    const content: Record<string, string> = {};
    for (const [path, { extents }] of files.catalog.nodes) {
      if (!extents) continue;
      const pieces = await Array.fromAsync(files.read(files.catalog.file(path)));
      content[path] = decodeText(concatBytes(pieces));
    }
    return content;
  });
}

/** Text of this length in which no two blocks are alike. */
export function textOf(seed: string, length: number) {
  let text = "";
  for (let i = 0; text.length < length; i++) text += `${seed} ${i};`;
  return text.slice(0, length);
}
