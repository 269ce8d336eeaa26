import { Full } from "../tresor/errors.ts";

/** A run of virtual blocks. */
export type Extent = readonly [first: number, count: number];

export function blocksIn(extents: readonly Extent[]): number {
  return extents.reduce((sum, [, count]) => sum + count, 0);
}

/** Returns the extents that hold `count` blocks of a file, from its block `skip` on. */
export function slice(extents: readonly Extent[], skip: number, count: number): Extent[] {
  const part: Extent[] = [];
  for (const [first, length] of extents) {
    const taken = Math.min(length - skip, count);
    if (taken > 0) {
      part.push([first + skip, taken]);
      count -= taken;
    }
    skip = Math.max(0, skip - length);
  }
  return part;
}

/** Adds an extent to a file's, joined to the last one if it follows that. */
export function pushExtent(extents: Extent[], [first, count]: Extent): void {
  const last = extents.at(-1);
  if (last && last[0] + last[1] === first) extents[extents.length - 1] = [last[0], last[1] + count];
  else extents.push([first, count]);
}

/** The virtual blocks that no file has. */
export class Gaps {
  /** The lowest comes last. */
  readonly #gaps: Extent[] = [];

  constructor(used: Extent[], capacity: number) {
    let end = capacity;
    for (const [first, count] of used.sort((a, b) => b[0] - a[0])) {
      if (first + count < end) this.#gaps.push([first + count, end - first - count]);
      end = first;
    }
    if (end > 0) this.#gaps.push([0, end]);
  }

  /** Takes the lowest `count` blocks. */
  take(count: number): Extent[] {
    const taken: Extent[] = [];
    while (count > 0) {
      const gap = this.#gaps.pop();
      if (!gap) throw new Full();
      const [first, length] = gap;
      if (length > count) this.#gaps.push([first + count, length - count]);
      taken.push([first, Math.min(length, count)]);
      count -= length;
    }
    return taken;
  }
}
