/** The sizes of an image's parts, and the virtual addresses in its tree. All are in blocks. */

export const BLOCK = 4096;
/** Of the anchor, and of everything in the image that it vouches for. */
export const FORMAT_VERSION = 1;
/** The superblock ring takes the first physical blocks. */
export const RING = 8;
/** The entries of a tree node, and the levels of nodes above the leaves. */
export const DEGREE = 64;
export const LEVELS = 5;

/** Data has the addresses from 0. An image has at most as many blocks: 2 TiB. */
export const MOST_BLOCKS = 2 ** 29;
/** Where the file system keeps its catalog. It counts against the capacity, as data does. */
export const CATALOG_START = MOST_BLOCKS;
export const CATALOG_BLOCKS = 4096;
/** Where the pages of the free map are, each with one bit for so many physical blocks. */
export const FREE_MAP_START = 3 * 2 ** 28;
export const PAGE_BITS = BLOCK * 8;

export interface Layout {
  /** The size of the image. */
  readonly blocks: number;
  /** How many blocks of data and catalog a commit may hold. */
  readonly capacity: number;
  /** How many more there may be until the commit, since replaced blocks are not yet free. */
  readonly journal: number;
}

/** How many blocks it takes to hold `bytes`. */
export function blocksFor(bytes: number): number {
  return Math.ceil(bytes / BLOCK);
}

function nodesAbove(leaves: number): number {
  let nodes = 0;
  for (let level = 1; level < LEVELS; level++) nodes += Math.ceil(leaves / DEGREE ** level);
  return nodes;
}

/** Nodes and free map have room twice, so that a commit can move all of them in a full vault. */
function overhead(capacity: number, blocks: number): number {
  const pages = Math.ceil(blocks / PAGE_BITS);
  const nodes = nodesAbove(capacity) + nodesAbove(Math.min(capacity, CATALOG_BLOCKS)) +
    nodesAbove(pages) + 1;
  return RING + 2 * (nodes + pages);
}

/** Returns the smallest image with this capacity and journal. */
export function layoutFor(capacity: number, journal: number): Layout {
  for (let blocks = 0;;) {
    const needed = capacity + journal + overhead(capacity, blocks);
    if (needed === blocks) return { blocks, capacity, journal };
    blocks = needed;
  }
}

/** What grows: the capacity (virtual block device) or the journal (free tree), by Genode's names. */
export type Part = "vbd" | "ft";

/**
 * Returns the layout with `added` blocks more, which pay for the nodes that they need. If they are
 * too few even for a new page of the free map, the journal comes out smaller.
 */
export function extended(old: Layout, part: Part, added: number): Layout {
  const blocks = old.blocks + added;
  if (part === "ft") {
    const journal = blocks - old.capacity - overhead(old.capacity, blocks);
    return { ...old, blocks, journal };
  }
  let capacity = old.capacity;
  for (let step = MOST_BLOCKS; step >= 1; step /= 2) {
    const more = capacity + step;
    if (more + old.journal + overhead(more, blocks) <= blocks) capacity = more;
  }
  const journal = Math.min(old.journal, blocks - capacity - overhead(capacity, blocks));
  return { blocks, capacity, journal };
}
