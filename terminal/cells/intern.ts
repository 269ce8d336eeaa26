/**
 * Cells refer to clusters and links by index. A table forgets an entry once no array from
 * `allocateCells` refers to it, so it stays small however long a session runs.
 */
import { WORDS } from "./cell.ts";

/** New entries, and their UTF-16 units, that a table takes at least between two sweeps. */
const SWEEP_ENTRIES = 4096;
const SWEEP_UNITS = 1 << 19;
/** What a table holds at most. Beyond it, new entries are refused. */
const MAX_ENTRIES = 1 << 16;
const MAX_UNITS = 1 << 22;
/** Indices fit the 19 bits of the attribute word. */
const MAX_INDEX = (1 << 19) - 1;

let arrays: WeakRef<Uint32Array>[] = [];
let pruneAt = 256;

function prune(): void {
  arrays = arrays.filter((array) => array.deref() !== undefined);
  pruneAt = arrays.length * 2 + 256;
}

/**
 * Returns `count` blank cells whose clusters and links stay valid for as long as the array lives.
 * Use it for every array that keeps cells, such as a renderer's copy of the frame on show.
 */
export function allocateCells(count: number): Uint32Array {
  const cells = new Uint32Array(count * WORDS);
  if (arrays.push(new WeakRef(cells)) > pruneAt) prune();
  return cells;
}

/** Gives each distinct key a small index. Index 0 is never used. */
export class InternTable<Value> {
  readonly #indices = new Map<string, number>();
  readonly #values = new Map<number, Value>();
  readonly #indexAt: (cells: Uint32Array, at: number) => number;
  readonly #onSweep?: () => void;
  #last = 0;
  #units = 0;
  #entriesLeft = SWEEP_ENTRIES;
  #unitsLeft = SWEEP_UNITS;

  /** `indexAt` returns the index in the cell at a word offset, or 0. */
  constructor(indexAt: (cells: Uint32Array, at: number) => number, onSweep?: () => void) {
    this.#indexAt = indexAt;
    this.#onSweep = onSweep;
  }

  get size(): number {
    return this.#values.size;
  }

  get(index: number): Value | undefined {
    return this.#values.get(index);
  }

  /** Returns the index of `key`, entering `value` under it if it is new; 0 if the table is full. */
  intern(key: string, value: Value): number {
    const known = this.#indices.get(key);
    if (known !== undefined) return known;
    if (--this.#entriesLeft < 0 || (this.#unitsLeft -= key.length) < 0) this.#sweep();
    if (this.size >= MAX_ENTRIES || this.#units + key.length > MAX_UNITS) return 0;
    // Going round all indices keeps a stale one from meaning something else for a long time.
    do this.#last = this.#last % MAX_INDEX + 1; while (this.#values.has(this.#last));
    this.#indices.set(key, this.#last);
    this.#values.set(this.#last, value);
    this.#units += key.length;
    return this.#last;
  }

  #sweep(): void {
    prune();
    const used = new Set<number>();
    for (const array of arrays) {
      const cells = array.deref()!;
      for (let at = 0; at < cells.length; at += WORDS) {
        const index = this.#indexAt(cells, at);
        if (index !== 0) used.add(index);
      }
    }
    for (const [key, index] of this.#indices) {
      if (used.has(index)) continue;
      this.#indices.delete(key);
      this.#values.delete(index);
      this.#units -= key.length;
    }
    this.#entriesLeft = Math.max(SWEEP_ENTRIES, this.size >> 1);
    this.#unitsLeft = Math.max(SWEEP_UNITS, this.#units >> 1);
    this.#onSweep?.();
  }
}
