/** How a text falls into the rows of a window. */
import type { Line, Range, Rope } from "../text/rope.ts";
import { GlyphWalk } from "./glyph_walk.ts";

/**
 * A line longer than this, in UTF-16 units, is always wrapped, and starts a new row at each
 * multiple of it. So nothing ever has to measure more than this much of a line.
 */
const STRETCH = 8192;
/** So much is read to move the start of a stretch out of a cluster. */
const CONTEXT = 64;
const MOST_CACHED = 2000;

export interface Row extends Range {
  readonly line: Line;
  /** Its line is wrapped, so it does not scroll sideways. */
  readonly wrapped: boolean;
}

export type RowFormat = Readonly<{ width: number; tabWidth: number; wrap: boolean }>;

/** The rows of one text in one format. */
export class Rows {
  readonly #stretches = new Map<number, Row[]>();

  constructor(readonly text: Rope, readonly format: RowFormat) {}

  /** Returns the row in which the cursor stands at `at`. */
  at(at: number): Row {
    const line = this.text.lineAt(at);
    const length = line.to - line.from;
    if (!this.format.wrap && length <= STRETCH) {
      return { from: line.from, to: line.to, line, wrapped: false };
    }
    let index = Math.floor(Math.max(0, Math.min(at - line.from, length - 1)) / STRETCH);
    if (index > 0 && this.#stretchStart(line, index) > Math.min(at, line.to - 1)) index--;
    const rows = this.#stretch(line, index);
    return rows.findLast(({ from }) => from <= at) ?? rows[0];
  }

  after({ to, line }: Row): Row | undefined {
    const next = to < line.to ? to : line.next;
    return next === undefined ? undefined : this.at(next);
  }

  /** Returns the row `count` further down, or up if negative, as far as there are any. */
  step(row: Row, count: number): Row {
    for (; count > 0; count--) row = this.after(row) ?? row;
    for (; count < 0 && row.from > this.text.start; count++) row = this.at(row.from - 1);
    return row;
  }

  walk({ from, to }: Range): GlyphWalk {
    return new GlyphWalk(this.text.slice(from, to), this.format.tabWidth);
  }

  /** Returns the cell of `row` in which `at` lies. */
  columnOf(row: Row, at: number): number {
    const walk = this.walk(row);
    while (walk.next() && row.from + walk.to <= at);
    return walk.x;
  }

  /** Returns the place of `row` that is shown in cell `x`, or the nearest. */
  offsetAt(row: Row, x: number): number {
    const walk = this.walk(row);
    const end = row.to < row.line.to ? row.to - row.from : Infinity;
    while (walk.next() && walk.x + walk.width <= x && walk.to < end);
    return row.from + walk.from;
  }

  /** Returns the place one glyph or line end before or after `at`. */
  beside(at: number, way: 1 | -1): number {
    const { from, to, next } = this.text.lineAt(at);
    if (way > 0 && at >= to) return next ?? at;
    if (way < 0 && at <= from) return this.text.clamp(at - 1);
    const within = way > 0 ? at : at - 1;
    const row = this.at(within);
    const walk = this.walk(row);
    while (walk.next() && row.from + walk.to <= within);
    return row.from + (way > 0 ? walk.to : walk.from);
  }

  #stretchStart(line: Line, index: number): number {
    const at = line.from + index * STRETCH;
    if (index === 0 || at >= line.to) return Math.min(at, line.to);
    const around = this.text.slice(at - CONTEXT, Math.min(line.to, at + CONTEXT));
    const walk = new GlyphWalk(around, 1);
    while (walk.next() && walk.to < CONTEXT);
    return this.text.clamp(at - CONTEXT + walk.to);
  }

  #stretch(line: Line, index: number): Row[] {
    const key = line.from + index * STRETCH;
    let rows = this.#stretches.get(key);
    if (rows) return rows;
    if (this.#stretches.size >= MOST_CACHED) this.#stretches.clear();
    this.#stretches.set(key, rows = []);
    let from = this.#stretchStart(line, index);
    let rest = this.text.slice(from, this.#stretchStart(line, index + 1));
    do {
      const length = this.#fitting(rest);
      rows.push({ from, to: from += length, line, wrapped: true });
      rest = rest.slice(length);
    } while (rest);
    return rows;
  }

  /** Returns how much of `text` goes in a row: whole words if it can, leaving the cursor a cell. */
  #fitting(text: string): number {
    let afterSpace = 0;
    for (const walk = new GlyphWalk(text, this.format.tabWidth); walk.next();) {
      if (walk.from > 0 && walk.x + walk.width >= this.format.width) return afterSpace || walk.from;
      if (text[walk.from] === " ") afterSpace = walk.to;
    }
    return text.length;
  }
}
