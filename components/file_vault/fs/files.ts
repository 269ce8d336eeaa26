import { BATCH } from "../tresor/disk.ts";
import { Full } from "../tresor/errors.ts";
import { BLOCK, blocksFor } from "../tresor/layout.ts";
import type { Tresor } from "../tresor/tresor.ts";
import { Catalog, type FileNode } from "./catalog.ts";
import { type Extent, Gaps, pushExtent, slice } from "./extents.ts";

/** What to write: all at once, or as it comes. A chunk is not used after the next is asked for. */
export type Content = Uint8Array | AsyncIterable<Uint8Array>;

export interface WriteOptions {
  /** Keeps what the file holds, and writes after that. */
  readonly append?: boolean;
  /** Makes the folders that lead to the file. */
  readonly parents?: boolean;
}

const CHUNK = BATCH * BLOCK;

/** Yields `start` and then `content` in whole chunks, and last what is left. */
async function* chunked(start: Uint8Array, content: Content): AsyncGenerator<Uint8Array> {
  const chunk = new Uint8Array(CHUNK);
  chunk.set(start);
  let length = start.length;
  for await (let bytes of content instanceof Uint8Array ? [content] : content) {
    while (bytes.length) {
      const part = bytes.subarray(0, CHUNK - length);
      chunk.set(part, length);
      length = (length + part.length) % CHUNK;
      bytes = bytes.subarray(part.length);
      if (length === 0) yield chunk;
    }
  }
  if (length) yield chunk.subarray(0, length);
}

/** The file system. It takes one call at a time, and each change is one commit or none. */
export class Files {
  private constructor(private readonly tresor: Tresor, public catalog: Catalog) {}

  static async open(tresor: Tresor): Promise<Files> {
    return new Files(tresor, await Catalog.load(tresor));
  }

  /** Yields a part of a file, each piece authenticated. */
  async *read(file: FileNode, offset = 0, length = Infinity): AsyncGenerator<Uint8Array> {
    const end = Math.min(file.size, offset + length);
    for (let at = offset; at < end;) {
      const block = Math.floor(at / BLOCK);
      const wanted = Math.min(BATCH, blocksFor(end) - block);
      for (const [first, count] of slice(file.extents, block, wanted)) {
        const bytes = await this.tresor.read(first, count);
        const piece = bytes.subarray(at % BLOCK, at % BLOCK + end - at);
        at += piece.length;
        yield piece;
      }
    }
  }

  /** The old content stays until the new is whole, so both must fit. */
  write(path: string, content: Content, { append, parents }: WriteOptions = {}): Promise<void> {
    return this.#change(async (catalog) => {
      const empty = { modified: 0, size: 0, extents: [] };
      if (parents) catalog.addParents(path);
      if (!catalog.nodes.has(path)) catalog.add(path, empty);
      const old = catalog.file(path);
      const { capacity } = this.tresor.committed.layout;
      if (content instanceof Uint8Array) {
        const partial = append ? old.size % BLOCK : 0;
        const needed = blocksFor(partial + content.length) - blocksFor(partial);
        if (catalog.blocksUsed + needed > capacity) throw new Full();
      }
      const gaps = new Gaps(catalog.extents, capacity);
      catalog.nodes.set(path, await this.#extend(append ? old : empty, content, gaps));
      return append ? [] : old.extents;
    });
  }

  create(path: string, type: "file" | "directory"): Promise<void> {
    const extents = type === "file" ? [] : undefined;
    return this.#change((catalog) => catalog.add(path, { modified: Date.now(), size: 0, extents }));
  }

  unlink(path: string): Promise<void> {
    return this.#change((catalog) => catalog.remove(path).extents);
  }

  move(from: string, to: string): Promise<void> {
    return this.#change((catalog) => catalog.move(from, to));
  }

  /** Returns `file` with `content` after it. A last block that is not full is written again. */
  async #extend(file: FileNode, content: Content, gaps: Gaps): Promise<FileNode> {
    const whole = Math.floor(file.size / BLOCK);
    const extents = slice(file.extents, 0, whole);
    const reused = slice(file.extents, whole, 1);
    const [tail = new Uint8Array()] = await Array.fromAsync(this.read(file, whole * BLOCK));
    let size = whole * BLOCK;
    for await (let chunk of chunked(tail, content)) {
      size += chunk.length;
      const fresh = gaps.take(blocksFor(chunk.length) - reused.length);
      for (const [first, count] of [...reused.splice(0), ...fresh]) {
        await this.tresor.write(first, chunk.subarray(0, count * BLOCK));
        chunk = chunk.subarray(count * BLOCK);
        pushExtent(extents, [first, count]);
      }
    }
    return { modified: Date.now(), size, extents };
  }

  /** `edit` changes a copy of the catalog, and returns the blocks that no file has any more. */
  async #change(
    edit: (catalog: Catalog) => void | readonly Extent[] | Promise<readonly Extent[]>,
  ): Promise<void> {
    const catalog = this.catalog.copy();
    try {
      const freed = await edit(catalog) ?? [];
      for (const [first, count] of freed) await this.tresor.discard(first, count);
      await catalog.store(this.tresor);
      await this.tresor.commit();
      this.catalog = catalog;
    } catch (error) {
      this.tresor.rollBack();
      throw error;
    }
  }
}
