/**
 * Successive versions of a state in one file in memory, so that a typed line costs no copy of a long
 * history. Nothing is overwritten: the old version stays whole until the keeper hears of the new.
 */
import { appendTo, createMemoryFile, readMemoryFile } from "../../../terminal/os/file.ts";
import { close } from "../../../terminal/os/libc.ts";
import { concatBytes } from "../../base/bytes.ts";
import type { KeeperLink } from "./keeper_link.ts";

/** A stretch of the file. A version is a list of these. */
type Extent = [start: number, end: number];

/** A file that would grow beyond this multiple of its latest version is begun anew. */
const MOST_GROWTH = 1.5;

function lengthOf(parts: readonly Uint8Array[]): number {
  return parts.reduce((sum, part) => sum + part.length, 0);
}

/** What the keeper holds under one name. */
export class GrowingFile {
  #starts = new WeakMap<Uint8Array, number>();
  /** Infinite while the file that is held is not one to add to. */
  #size = Infinity;

  constructor(
    private readonly keeper: Pick<KeeperLink, "held" | "hold">,
    private readonly name: string,
  ) {}

  /** Returns the latest version, of this server or an earlier one. */
  read(): Uint8Array | undefined {
    const held = this.keeper.held.get(this.name);
    if (!held) return;
    const bytes = readMemoryFile(held.fds[0]);
    const extents = held.data as Extent[] | undefined;
    return extents ? concatBytes(extents.map((extent) => bytes.subarray(...extent))) : bytes;
  }

  /** Stores `parts`. An array that was given before is taken to be unchanged. Throws `OsError`. */
  write(parts: readonly Uint8Array[]): void {
    const held = this.keeper.held.get(this.name);
    const unknown = parts.filter((part) => !this.#starts.has(part));
    const adding = held && this.#size + lengthOf(unknown) <= lengthOf(parts) * MOST_GROWTH;
    const added = adding ? unknown : parts;
    let size = adding ? this.#size : 0;
    this.#size = Infinity;
    const file = adding ? held.fds[0] : createMemoryFile([]);
    try {
      appendTo(file, added);
      if (!adding) this.#starts = new WeakMap();
      for (const part of added) {
        this.#starts.set(part, size);
        size += part.length;
      }
      this.keeper.hold(this.name, { data: this.#extentsOf(parts), fds: [file] });
      this.#size = size;
    } finally {
      if (!adding) close(file);
    }
  }

  #extentsOf(parts: readonly Uint8Array[]): Extent[] {
    const extents: Extent[] = [];
    for (const part of parts) {
      const [start, last] = [this.#starts.get(part)!, extents.at(-1)];
      if (last?.[1] === start) last[1] += part.length;
      else extents.push([start, start + part.length]);
    }
    return extents;
  }
}
