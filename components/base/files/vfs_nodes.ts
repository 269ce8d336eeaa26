// deno-lint-ignore-file require-await
/** The small trees from which a `<vfs>` is made. */
import type { FileSystem } from "../sessions/file_system.ts";
import { fileError } from "./errors.ts";
import { MemoryTree } from "./memory_tree.ts";
import type { Watches } from "./watches.ts";

/** How a single file behaves. */
export interface FileBehaviour {
  /** Nothing while the file does not exist. */
  content(): Promise<Uint8Array | undefined> | Uint8Array;
  /** Without it, the file is read-only. */
  write?(bytes: Uint8Array): void;
  /** For a file that is read otherwise than its content says. */
  read?(offset: number, length: number): Uint8Array;
  readonly watches?: Watches;
}

async function refuse(path: string): Promise<never> {
  throw fileError("Permission_denied", path, "permission denied: it is read-only");
}

/** Returns `tree` with every change refused. */
export function readOnly(tree: FileSystem = new MemoryTree()): FileSystem {
  return {
    status: async (path) => ({ ...await tree.status(path), writeable: false }),
    list: (path) => tree.list(path),
    read: (path, offset, length) => tree.read(path, offset, length),
    watch: (path, listener) => tree.watch(path, listener),
    replace: refuse,
    append: refuse,
    create: refuse,
    unlink: refuse,
    move: refuse,
  };
}

/** Returns a tree whose root is one file. */
export function singleFile({ content, write, read, watches }: FileBehaviour): FileSystem {
  const bytesAt = async (path: string): Promise<Uint8Array> => {
    const bytes = path === "/" ? await content() : undefined;
    if (!bytes) throw fileError("Lookup_failed", path);
    return bytes;
  };
  const take = write ? async (_path: string, bytes: Uint8Array) => write(bytes) : refuse;
  return {
    ...readOnly(),
    async status(path) {
      const { length } = await bytesAt(path);
      return { type: "file", size: length, modified: 0, writeable: write !== undefined };
    },
    async list(path) {
      throw fileError("Lookup_failed", path, "it is no folder");
    },
    read: async (path, offset = 0, length = Infinity) =>
      read?.(offset, length) ?? (await bytesAt(path)).slice(offset, offset + length),
    replace: take,
    append: take,
    watch: (path, listener) => watches?.add(path, listener) ?? new DisposableStack(),
  };
}
