import { concatBytes } from "../bytes.ts";
import { absolute, folderOf, nameOf } from "../path.ts";
import type { Entry, FileSystem, Status } from "../sessions/file_system.ts";
import { fileError } from "./errors.ts";

type Node = { modified: number; content: Uint8Array | Map<string, Node> };
type Watch = Readonly<{ path: string; listener: () => void }>;

/** A file system in memory. */
export class MemoryTree implements FileSystem {
  constructor(
    private readonly top: Node = { modified: Date.now(), content: new Map() },
    private readonly watches: Set<Watch> = new Set(),
    private readonly root: string = "/",
  ) {}

  /** Returns the part of this tree that lies below `root`. */
  below(root: string): MemoryTree {
    return new MemoryTree(this.top, this.watches, root);
  }

  status(path: string): Promise<Status> {
    const { content, modified } = this.#node(path);
    const type = content instanceof Map ? "directory" : "file";
    const size = content instanceof Map ? 0 : content.length;
    return Promise.resolve({ type, size, modified, writeable: true });
  }

  list(path: string): Promise<Entry[]> {
    return Promise.resolve([...this.#folder(path)].map(([name, { content }]) => (
      { name, type: content instanceof Map ? "directory" : "file" }
    )));
  }

  read(path: string, offset = 0, length = Infinity): Promise<Uint8Array> {
    return Promise.resolve(this.#bytes(path).slice(offset, offset + length));
  }

  replace(path: string, bytes: Uint8Array): Promise<void> {
    if (this.#exists(path)) this.#bytes(path);
    return this.#set(path, { modified: Date.now(), content: bytes.slice() });
  }

  append(path: string, bytes: Uint8Array): Promise<void> {
    return this.replace(path, this.#exists(path) ? concatBytes([this.#bytes(path), bytes]) : bytes);
  }

  create(path: string, type: "file" | "directory"): Promise<void> {
    if (this.#exists(path)) throw fileError("Node_already_exists", path);
    const content = type === "file" ? new Uint8Array() : new Map();
    return this.#set(path, { modified: Date.now(), content });
  }

  unlink(path: string): Promise<void> {
    const { content } = this.#node(path);
    if (path === "/") throw fileError("Permission_denied", path);
    if (content instanceof Map && content.size) throw fileError("Not_empty", path);
    return this.#set(path, undefined);
  }

  move(from: string, to: string): Promise<void> {
    const node = this.#node(from);
    if (this.#exists(to)) throw fileError("Node_already_exists", to);
    if (from === "/" || to.startsWith(`${from}/`)) throw fileError("Permission_denied", from);
    this.#set(to, node);
    return this.#set(from, undefined);
  }

  watch(path: string, listener: () => void): Disposable {
    const watch = { path: absolute(this.root + path), listener };
    this.watches.add(watch);
    return { [Symbol.dispose]: () => void this.watches.delete(watch) };
  }

  #node(path: string): Node {
    let node: Node | undefined = this.top;
    for (const name of (this.root + path).split("/").filter(Boolean)) {
      node = node.content instanceof Map ? node.content.get(name) : undefined;
      if (!node) throw fileError("Lookup_failed", path);
    }
    return node;
  }

  #folder(path: string): Map<string, Node> {
    const { content } = this.#node(path);
    if (content instanceof Map) return content;
    throw fileError("Lookup_failed", path, "it is no folder");
  }

  #bytes(path: string): Uint8Array {
    const { content } = this.#node(path);
    if (content instanceof Map) throw fileError("Lookup_failed", path, "it is a folder");
    return content;
  }

  #exists(path: string): boolean {
    return path === "/" || this.#folder(folderOf(path)).has(nameOf(path));
  }

  #set(path: string, node: Node | undefined): Promise<void> {
    const folder = this.#folder(folderOf(path));
    if (node) folder.set(nameOf(path), node);
    else folder.delete(nameOf(path));
    const whole = absolute(this.root + path);
    for (const { path, listener } of this.watches) {
      if (path === folderOf(whole) || `${path}/`.startsWith(`${whole}/`)) queueMicrotask(listener);
    }
    return Promise.resolve();
  }
}
