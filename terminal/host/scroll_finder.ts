/** Finds the part of the screen that has scrolled, so that the terminal can move it by itself. */
import { BG, GLYPH, TAIL, WORDS } from "../cells/cell.ts";
import { differenceEnd, firstDifference } from "./cell_diff.ts";

/** A rectangle, with both edges inside it, whose content moves up by `rows`, or down if negative. */
export interface Scroll {
  readonly top: number;
  readonly bottom: number;
  readonly left: number;
  readonly right: number;
  readonly rows: number;
}

/** About how many bytes it takes to move the cursor, to ask for a scroll, and to set margins. */
const MOVE_BYTES = 6;
const SCROLL_BYTES = 12;
const MARGIN_BYTES = 14;

/** Compares new frames with the cells on show. */
export class ScrollFinder {
  readonly #shown: Uint32Array;
  readonly #width: number;
  readonly #height: number;
  readonly #oldHashes: Int32Array;
  readonly #newHashes: Int32Array;
  /** For each distance from `-height` up, how many cells of text it would put right. */
  readonly #votes: Int32Array;
  readonly #blankRow: Uint32Array;
  #cells: Uint32Array;

  constructor(shown: Uint32Array, { width, height }: { width: number; height: number }) {
    this.#shown = this.#cells = shown;
    this.#width = width;
    this.#height = height;
    this.#oldHashes = new Int32Array(height);
    this.#newHashes = new Int32Array(height);
    this.#votes = new Int32Array(height * 2);
    this.#blankRow = new Uint32Array(width * WORDS);
  }

  /** Returns a scroll that saves bytes in drawing `cells`, of which the rows `changed` differ. */
  find(cells: Uint32Array, changed: Int32Array, margins: boolean): Scroll | undefined {
    this.#cells = cells;
    const [left, right] = this.#changedColumns(changed);
    const top = changed[0];
    const bottom = changed[changed.length - 1];
    // Text that scrolls in from a row, or out to one, may leave that row itself unchanged.
    const area = { top: Math.max(0, top - 1), bottom: Math.min(this.#height - 1, bottom + 1) };
    const rows = this.#bestDistance({ ...area, left, right, rows: 0 }, changed);
    if (rows === 0) return undefined;

    const moved = changed.filter((y) => this.#matches(y, y + rows, area));
    const whole = {
      top: moved[0] + Math.min(0, rows),
      bottom: moved[moved.length - 1] + Math.max(0, rows),
      left: 0,
      right: this.#width - 1,
      rows,
    };
    let best: Scroll | undefined;
    let least = this.#cost({ ...whole, rows: 0 });
    for (const scroll of margins ? [whole, this.#narrowed(whole, left, right)] : [whole]) {
      const narrow = scroll.right - scroll.left + 1 < this.#width;
      const cost = this.#cost(scroll) + SCROLL_BYTES + (narrow ? MARGIN_BYTES : 0);
      if (cost >= least) continue;
      best = scroll;
      least = cost;
    }
    return best;
  }

  /** The first and last changed rows are often a title and the panel, so they are left out. */
  #changedColumns(changed: Int32Array): [left: number, right: number] {
    const stride = this.#width * WORDS;
    const trim = changed.length >= 5 ? 1 : 0;
    let left = stride;
    let right = 0;
    for (let i = trim; i < changed.length - trim; i++) {
      const row = changed[i] * stride;
      left = firstDifference(this.#cells, this.#shown, row, row + left) - row;
      right = differenceEnd(this.#cells, this.#shown, row + right, row + stride) - row;
    }
    return [left / WORDS, right / WORDS - 1];
  }

  #bestDistance(area: Scroll, changed: Int32Array): number {
    const height = this.#height;
    for (let y = area.top; y <= area.bottom; y++) {
      const from = (y * this.#width + area.left) * WORDS;
      const to = (y * this.#width + area.right + 1) * WORDS;
      this.#oldHashes[y] = hash(this.#shown, from, to);
      this.#newHashes[y] = hash(this.#cells, from, to);
    }
    const votes = this.#votes.fill(0);
    let best = 0;
    for (const y of changed) {
      let weight = 0;
      for (let source = area.top; source <= area.bottom; source++) {
        if (source === y || this.#newHashes[y] !== this.#oldHashes[source]) continue;
        weight ||= this.#textCells(y, area) + 1;
        const rows = source - y;
        votes[height + rows] += weight;
        const lead = votes[height + rows] - votes[height + best];
        if (lead > 0 || lead === 0 && Math.abs(rows) < Math.abs(best)) best = rows;
      }
    }
    return best;
  }

  #matches(y: number, source: number, { top, bottom }: { top: number; bottom: number }): boolean {
    return source >= top && source <= bottom && this.#newHashes[y] === this.#oldHashes[source];
  }

  #textCells(y: number, { left, right }: Scroll): number {
    let count = 0;
    for (let x = left; x <= right; x++) {
      if (this.#cells[(y * this.#width + x) * WORDS + GLYPH] & ~0x20) count++;
    }
    return count;
  }

  /** Returns `whole` within margins that cut no wide character and are two columns apart. */
  #narrowed(whole: Scroll, from: number, to: number): Scroll {
    let left = Math.max(0, Math.min(from, to - 1));
    let right = Math.min(this.#width - 1, Math.max(to, left + 1));
    while (left > 0 && this.#cutsCharacter(left, whole)) left--;
    while (right < this.#width - 1 && this.#cutsCharacter(right + 1, whole)) right++;
    return { ...whole, left, right };
  }

  #cutsCharacter(x: number, { top, bottom }: Scroll): boolean {
    for (let y = top; y <= bottom; y++) {
      if (this.#shown[(y * this.#width + x) * WORDS + GLYPH] & TAIL) return true;
    }
    return false;
  }

  /** Estimates the bytes that the rows of `scroll` would still take after it. */
  #cost({ top, bottom, left, right, rows }: Scroll): number {
    const stride = this.#width * WORDS;
    const from = left * WORDS;
    const to = (right + 1) * WORDS;
    let cost = Math.abs(rows);
    for (let y = top; y <= bottom; y++) {
      const row = y * stride;
      const kept = y + rows >= top && y + rows <= bottom;
      const source = kept ? this.#shown : this.#blankRow;
      cost += runCost(this.#cells, this.#shown, row, row + from, 0) +
        runCost(this.#cells, source, row + from, row + to, kept ? rows * stride : -row) +
        runCost(this.#cells, this.#shown, row + to, row + stride, 0);
    }
    return cost;
  }
}

function hash(cells: Uint32Array, from: number, to: number): number {
  let value = 0;
  for (let at = from; at < to; at += WORDS) {
    const cell = cells[at] + cells[at + 1] * 3 + cells[at + 2] * 5 + cells[at + 3] * 7;
    value = Math.imul(value << 5 | value >>> 27, 0x01000193) ^ cell;
  }
  return value;
}

/** Estimates the bytes that turn `old`, read `shift` words further on, into `cells`. */
function runCost(
  cells: Uint32Array,
  old: Uint32Array,
  from: number,
  to: number,
  shift: number,
): number {
  let cost = 0;
  let gap = MOVE_BYTES;
  let blanks = 0;
  for (let at = from; at < to; at += WORDS) {
    const was = at + shift;
    blanks = cells[at + GLYPH] & ~0x20 ? 0 : blanks + 1;
    if (
      cells[at] === old[was] && cells[at + 1] === old[was + 1] &&
      cells[at + BG] === old[was + BG] && cells[at + 3] === old[was + 3]
    ) {
      gap++;
    } else {
      // A long run of blanks is erased with one sequence.
      if (blanks <= MOVE_BYTES || cost === 0) cost += Math.min(gap, MOVE_BYTES) + 1;
      gap = 0;
    }
  }
  return cost;
}
