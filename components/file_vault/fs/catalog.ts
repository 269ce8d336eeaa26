/** The catalog: every file and folder by its path, with the blocks of each file. */
import { Buffer } from "../../base/cryptography.ts";
import { concatBytes, encodeText } from "../../base/bytes.ts";
import { fileError } from "../../base/files/errors.ts";
import { folderOf, nameOf } from "../../base/path.ts";
import type { Entry } from "../../base/sessions/file_system.ts";
import { numbersIn } from "../tresor/bytes.ts";
import { Full, VaultError } from "../tresor/errors.ts";
import { BLOCK, blocksFor, CATALOG_BLOCKS, CATALOG_START } from "../tresor/layout.ts";
import { range, type Tresor } from "../tresor/tresor.ts";
import { blocksIn, type Extent } from "./extents.ts";

/** Every change encodes the whole catalog, so its size bounds how long one can take. */
const MOST_NODES = 20_000;
const LONGEST_NAME = 255;
const LONGEST_PATH = 4095;
/** The JSON follows its length. */
const JSON_AT = 4;

/** A file or, without extents, a folder. */
export type Node = Readonly<{ modified: number; size: number; extents?: readonly Extent[] }>;
export type FileNode = Required<Node>;

const ROOT: Node = { modified: 0, size: 0 };

/** The paths are absolute and hold no `.` or `..`. Change only a `copy`, and then `store` it. */
export class Catalog {
  private constructor(readonly nodes: Map<string, Node>, private stored: Uint8Array) {}

  static async load(tresor: Tresor): Promise<Catalog> {
    const length = numbersIn(await tresor.read(CATALOG_START, 1)).getUint32(0);
    if (length === 0) return new Catalog(new Map([["/", ROOT]]), new Uint8Array());
    const stored = await tresor.read(CATALOG_START, blocksFor(JSON_AT + length));
    const json = new TextDecoder().decode(stored.subarray(JSON_AT, JSON_AT + length));
    return new Catalog(new Map(JSON.parse(json)), stored);
  }

  /** The blocks of all files. */
  get extents(): Extent[] {
    return [...this.nodes.values()].flatMap(({ extents }) => extents ?? []);
  }

  /** The catalog counts twice, so that even a full vault can write one to remove a file. */
  get blocksUsed(): number {
    return blocksIn(this.extents) + 2 * this.stored.length / BLOCK;
  }

  copy(): Catalog {
    return new Catalog(new Map(this.nodes), this.stored);
  }

  /** Writes the blocks that differ from those of the catalog that this is a copy of. */
  async store(tresor: Tresor): Promise<void> {
    const json = encodeText(JSON.stringify([...this.nodes]));
    const [before, count] = [this.stored, blocksFor(JSON_AT + json.length)];
    if (this.nodes.size - 1 > MOST_NODES || count > CATALOG_BLOCKS) {
      throw new VaultError(
        `a vault holds ${MOST_NODES} files and folders, and 16M of their names, remove some`,
      );
    }
    const padding = new Uint8Array(count * BLOCK - JSON_AT - json.length);
    const bytes = this.stored = concatBytes([new Uint8Array(JSON_AT), json, padding]);
    numbersIn(bytes).setUint32(0, json.length);
    if (this.blocksUsed > tresor.committed.layout.capacity) throw new Full();
    const blockOf = (all: Uint8Array, i: number): Uint8Array =>
      all.subarray(i * BLOCK, (i + 1) * BLOCK);
    const changed = range(0, count).filter((i) =>
      Buffer.compare(blockOf(bytes, i), blockOf(before, i))
    );
    await tresor.scatter(
      changed.map((i) => CATALOG_START + i),
      changed.map((i) => blockOf(bytes, i)),
    );
    await tresor.discard(CATALOG_START + count, before.length / BLOCK - count);
  }

  node(path: string): Node {
    const node = this.nodes.get(path);
    if (!node) throw fileError("Lookup_failed", path);
    return node;
  }

  file(path: string): FileNode {
    const node = this.node(path);
    if (!node.extents) throw fileError("Lookup_failed", path, "it is a folder");
    return node as FileNode;
  }

  list(path: string): Entry[] {
    this.#needFolder(path);
    return [...this.nodes].filter(([other]) => other !== "/" && folderOf(other) === path).map((
      [other, { extents }],
    ) => ({ name: nameOf(other), type: extents ? "file" : "directory" }));
  }

  /** Adds a node under a name that is free, in a folder that exists. */
  add(path: string, node: Node): void {
    if (this.nodes.has(path)) throw fileError("Node_already_exists", path);
    if (encodeText(nameOf(path)).length > LONGEST_NAME || encodeText(path).length > LONGEST_PATH) {
      throw fileError("Name_too_long", path);
    }
    this.#needFolder(folderOf(path));
    this.nodes.set(path, node);
  }

  /** Adds the folders that lead to `path`. */
  addParents(path: string): void {
    const folder = folderOf(path);
    if (this.nodes.has(folder)) return;
    this.addParents(folder);
    this.add(folder, { modified: Date.now(), size: 0 });
  }

  remove(path: string): Node {
    const node = this.node(path);
    if (path === "/") throw fileError("Permission_denied", path);
    if (!node.extents && this.list(path).length) throw fileError("Not_empty", path);
    this.nodes.delete(path);
    return node;
  }

  move(from: string, to: string): void {
    this.node(from);
    if (from === "/" || to.startsWith(`${from}/`)) throw fileError("Permission_denied", from);
    const moved = [...this.nodes].filter(([path]) => `${path}/`.startsWith(`${from}/`));
    // A folder was added before all that is in it.
    for (const [path, node] of moved) this.add(to + path.slice(from.length), node);
    for (const [path] of moved) this.nodes.delete(path);
  }

  #needFolder(path: string): void {
    if (this.node(path).extents) throw fileError("Lookup_failed", path, "it is no folder");
  }
}
