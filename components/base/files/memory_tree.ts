// deno-lint-ignore-file require-await
import { encodeText } from "../bytes.ts";
import { folderOf, inFolder, nameOf } from "../path.ts";
import type { Saved } from "../sessions/checkpoint.ts";
import type { Entry, FileSystem, Status } from "../sessions/file_system.ts";
import { fileError } from "./errors.ts";
import { Watches } from "./watches.ts";

/** The buffer may be longer than the file, so that appending is cheap. */
type File = { modified: number; buffer: Uint8Array; size: number };
type Folder = { modified: number; entries: Map<string, Node> };
type Node = File | Folder;

/** A stored format. Each file has a blob, in the order of `nodes`. */
type Snapshot = Readonly<{
  version: number;
  nodes: [path: string, modified: number, isFile: boolean][];
}>;

const VERSION = 1;
const DEFAULT_LIMIT = 256 * 1024 ** 2;
/** What a file or folder counts for besides its content. */
const NODE_BYTES = 256;
/** Genode's limit, in bytes. */
const LONGEST_NAME = 127;

/** A file system in memory. Each operation has taken effect by the time its call returns. */
export class MemoryTree implements FileSystem {
  /** The most bytes that it holds. */
  limit?: number;
  /** Called after each change. */
  onChange?: () => void;
  readonly #top: Folder = { modified: Date.now(), entries: new Map() };
  readonly #watches = new Watches();
  #used = 0;

  async status(path: string): Promise<Status> {
    const node = this.#node(path);
    const { modified } = node;
    return "entries" in node
      ? { type: "directory", size: 0, modified, writeable: true }
      : { type: "file", size: node.size, modified, writeable: true };
  }

  async list(path: string): Promise<Entry[]> {
    return Array.from(this.#folder(path).entries, ([name, node]) => (
      { name, type: "entries" in node ? "directory" : "file" }
    ));
  }

  async read(path: string, offset = 0, length = Infinity): Promise<Uint8Array> {
    const { buffer, size } = this.#file(path);
    return buffer.slice(offset, Math.min(size, offset + length));
  }

  async replace(path: string, bytes: Uint8Array): Promise<void> {
    const file = this.#grown(path, (size) => bytes.length - size);
    file.buffer = bytes.slice();
    file.size = bytes.length;
  }

  async append(path: string, bytes: Uint8Array): Promise<void> {
    const file = this.#grown(path, () => bytes.length);
    const size = file.size + bytes.length;
    if (size > file.buffer.length) {
      const larger = new Uint8Array(Math.max(size, Math.ceil(file.size * 1.5)));
      larger.set(file.buffer);
      file.buffer = larger;
    }
    file.buffer.set(bytes, file.size);
    file.size = size;
  }

  async create(path: string, type: "file" | "directory"): Promise<void> {
    if (this.#find(path)) throw fileError("Node_already_exists", path);
    if (type === "file") return void this.#grown(path, () => 0);
    this.#reserve(path, NODE_BYTES);
    this.#set(path, { modified: Date.now(), entries: new Map() });
  }

  async unlink(path: string): Promise<void> {
    const node = this.#node(path);
    if (path === "/") throw fileError("Permission_denied", path);
    if ("entries" in node && node.entries.size) throw fileError("Not_empty", path);
    this.#used -= NODE_BYTES + ("size" in node ? node.size : 0);
    this.#set(path, undefined);
  }

  async move(from: string, to: string): Promise<void> {
    const node = this.#node(from);
    if (this.#find(to)) throw fileError("Node_already_exists", to);
    if (from === "/" || to.startsWith(`${from}/`)) throw fileError("Permission_denied", from);
    this.#set(to, node);
    this.#set(from, undefined);
  }

  watch(path: string, listener: () => void): Disposable {
    return this.#watches.add(path, listener);
  }

  /** Returns the whole content, for a Checkpoint session. */
  save(): Saved {
    const json: Snapshot = { version: VERSION, nodes: [] };
    const blobs: Uint8Array[] = [];
    const folders: [string, Folder][] = [["/", this.#top]];
    for (const [folder, { entries }] of folders) {
      for (const [name, node] of entries) {
        json.nodes.push([inFolder(folder, name), node.modified, "size" in node]);
        if ("size" in node) blobs.push(node.buffer.subarray(0, node.size));
        else folders.push([inFolder(folder, name), node]);
      }
    }
    return { json, blobs };
  }

  /** Fills an empty tree with what `save` returned. False if that is of an unknown version. */
  restore({ json, blobs = [] }: Saved): boolean {
    const snapshot = json as Snapshot | null;
    if (snapshot?.version !== VERSION) return false;
    let blob = 0;
    for (const [path, modified, isFile] of snapshot.nodes) {
      const buffer = isFile ? blobs[blob++].slice() : undefined;
      this.#used += NODE_BYTES + (buffer?.length ?? 0);
      this.#folder(folderOf(path)).entries.set(
        nameOf(path),
        buffer ? { modified, buffer, size: buffer.length } : { modified, entries: new Map() },
      );
    }
    return true;
  }

  /** Throws if the folder of `path` is missing. */
  #find(path: string): Node | undefined {
    if (path === "/") return this.#top;
    const names = path.slice(1).split("/");
    const last = names.pop()!;
    let folder = this.#top;
    for (const name of names) {
      const node = folder.entries.get(name);
      if (!node || !("entries" in node)) throw fileError("Lookup_failed", path);
      folder = node;
    }
    if (last.length * 3 > LONGEST_NAME && encodeText(last).length > LONGEST_NAME) {
      throw fileError("Name_too_long", path, `the name is longer than ${LONGEST_NAME} bytes`);
    }
    return folder.entries.get(last);
  }

  #node(path: string): Node {
    const node = this.#find(path);
    if (node) return node;
    throw fileError("Lookup_failed", path);
  }

  #folder(path: string): Folder {
    const node = this.#node(path);
    if ("entries" in node) return node;
    throw fileError("Lookup_failed", path, "it is no folder");
  }

  #file(path: string): File {
    const node = this.#node(path);
    if ("size" in node) return node;
    throw fileError("Lookup_failed", path, "it is a folder");
  }

  #reserve(path: string, bytes: number): void {
    const limit = this.limit ?? DEFAULT_LIMIT;
    if (bytes > 0 && this.#used + bytes > limit) {
      const cause = `there is no space left in ${limit} bytes, remove a file or raise the size`;
      throw fileError("No_space", path, cause);
    }
    this.#used += bytes;
  }

  /** Returns the file, new if need be, once there is room for it to grow as `growth` says. */
  #grown(path: string, growth: (size: number) => number): File {
    const old = this.#find(path) && this.#file(path);
    this.#reserve(path, growth(old?.size ?? 0) + (old ? 0 : NODE_BYTES));
    const file = old ?? { modified: 0, buffer: new Uint8Array(), size: 0 };
    // Clients tell versions apart by this, so two within a millisecond must differ.
    file.modified = Math.max(Date.now(), file.modified + 0.001);
    this.#set(path, file);
    return file;
  }

  #set(path: string, node: Node | undefined): void {
    const { entries } = this.#folder(folderOf(path));
    if (node) entries.set(nameOf(path), node);
    else entries.delete(nameOf(path));
    this.#watches.changed(path);
    this.onChange?.();
  }
}
