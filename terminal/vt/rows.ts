import * as cell from "../cells/cell.ts";
import { allocateCells } from "../cells/intern.ts";

// V8 folds local constants into hot loops, but loads imported ones at each use.
const { ATTRS, BG, FG, GLYPH, TAIL, WORDS } = cell;

/** Flags of a row. It continues on the next one. */
export const WRAPPED = 1;
/** A shell's prompt starts in it. */
export const PROMPT = 2;
/** A command's output starts in it. */
export const OUTPUT = 4;
/** It may hold a style. Without this only its glyph words are in use. */
export const STYLED = 8;
/** It may hold more than ASCII. */
export const UNICODE = 16;
export const RICH = STYLED | UNICODE;
export const MARKS = PROMPT | OUTPUT;

/** Columns and rows that a screen has at most. */
export const MAX_SIZE = 4000;

/** The cells of one screen. Rows live in slots, so scrolling moves no cell. */
export class Rows {
  readonly width: number;
  readonly height: number;
  /** Words in a slot. */
  readonly stride: number;
  readonly cells: Uint32Array;
  /** The same memory. No word uses its top bit, and V8 reads signed words without a range check. */
  readonly words: Int32Array;
  /** By slot: the cells from here on are all zero. In a wrapped row they are not part of the line. */
  readonly used: Uint16Array;
  /** By slot. */
  readonly flags: Uint8Array;
  /** A window of `height` slots slides along this as the whole screen scrolls. */
  readonly #order: Uint16Array;
  #first = 0;

  constructor(width: number, height: number) {
    this.width = width;
    this.height = height;
    this.stride = width * WORDS;
    this.cells = allocateCells(width * height);
    this.words = new Int32Array(this.cells.buffer);
    this.used = new Uint16Array(height);
    this.flags = new Uint8Array(height);
    this.#order = new Uint16Array(height * 2);
    for (let y = 0; y < height; y++) this.#order[y] = y;
  }

  slot(y: number): number {
    return this.#order[this.#first + y];
  }

  /** Returns the word offset of a cell. */
  offset(x: number, y: number): number {
    return this.slot(y) * this.stride + x * WORDS;
  }

  /** Blanks the wide character, if any, that lies across the boundary before column `x`. */
  split(x: number, y: number): void {
    if (x >= this.width) return;
    const at = this.offset(x, y) + GLYPH;
    if (this.cells[at] & TAIL) this.cells[at] = this.cells[at - WORDS] = 0;
  }

  /** Blanks columns `left` to `right`, exclusive. Reaching the edge ends the line there. */
  erase(y: number, left: number, right: number, bg: cell.Color): void {
    const { cells, used } = this;
    const slot = this.slot(y);
    const row = slot * this.stride;
    if (left > 0) this.split(left, y);
    this.split(right, y);
    if (right === this.width) this.flags[slot] &= ~WRAPPED;
    if (bg !== 0) {
      for (let at = row + left * WORDS; at < row + right * WORDS; at += WORDS) {
        cells[at + GLYPH] = cells[at + FG] = cells[at + ATTRS] = 0;
        cells[at + BG] = bg;
      }
      this.flags[slot] |= STYLED;
      used[slot] = Math.max(used[slot], right);
    } else if (left < used[slot]) {
      cells.fill(0, row + left * WORDS, row + Math.min(right, used[slot]) * WORDS);
      if (right === this.width) used[slot] = left;
    }
  }

  /** Blanks a row and drops its flags. */
  clear(y: number, bg: cell.Color): void {
    const slot = this.slot(y);
    const row = slot * this.stride;
    if (this.used[slot] > 0) this.cells.fill(0, row, row + this.used[slot] * WORDS);
    this.used[slot] = this.flags[slot] = 0;
    if (bg !== 0) this.erase(y, 0, this.width, bg);
  }

  clearAll(): void {
    for (let y = 0; y < this.height; y++) this.clear(y, 0);
  }

  get isBlank(): boolean {
    return this.used.every((used, slot) => used === 0 && !(this.flags[slot] & MARKS));
  }

  /** Moves every row up by one, and the first to the bottom. */
  advance(): void {
    const order = this.#order;
    order[this.#first + this.height] = order[this.#first];
    if (++this.#first < this.height) return;
    order.copyWithin(0, this.height);
    this.#first = 0;
  }

  /** Moves the first `count` of rows `top` to `bottom`, exclusive, behind the others. */
  rotate(top: number, bottom: number, count: number): void {
    this.#reverse(top, top + count);
    this.#reverse(top + count, bottom);
    this.#reverse(top, bottom);
  }

  /** Copies columns `left` to `right`, exclusive, from row `from` to row `to`. */
  copySpan(from: number, to: number, left: number, right: number): void {
    for (const y of [from, to]) {
      this.split(left, y);
      this.split(right, y);
    }
    this.cells.copyWithin(this.offset(left, to), this.offset(left, from), this.offset(right, from));
    const source = this.slot(from), target = this.slot(to);
    this.used[target] = Math.max(this.used[target], Math.min(right, this.used[source]));
    this.flags[target] = this.flags[target] & ~WRAPPED | this.flags[source] & RICH;
  }

  /** Moves the cells of columns `left` to `right` by `count`, rightwards if positive. */
  shift(y: number, left: number, right: number, count: number, bg: cell.Color): void {
    const distance = Math.min(Math.abs(count), right - left);
    const slot = this.slot(y);
    const wrapped = this.flags[slot] & WRAPPED;
    const from = count > 0 ? left : left + distance;
    const to = count > 0 ? left + distance : left;
    const kept = right - left - distance;
    this.split(left, y);
    this.split(right, y);
    this.split(count > 0 ? left + kept : from, y);
    this.cells.copyWithin(this.offset(to, y), this.offset(from, y), this.offset(from + kept, y));
    const gap = count > 0 ? left : left + kept;
    this.cells.fill(0, this.offset(gap, y), this.offset(gap + distance, y));
    const used = this.used[slot];
    if (count > 0 && used > left) {
      this.used[slot] = Math.max(used, Math.min(right, used + distance));
    }
    if (bg !== 0) this.erase(y, gap, gap + distance, bg);
    this.flags[slot] |= wrapped;
  }

  #reverse(top: number, bottom: number): void {
    const order = this.#order;
    for (let a = this.#first + top, b = this.#first + bottom - 1; a < b; a++, b--) {
      const slot = order[a];
      order[a] = order[b];
      order[b] = slot;
    }
  }
}
