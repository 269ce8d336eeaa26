import { ATTRS, BG, FG, GLYPH, type Style, TAIL, WIDE, WORDS } from "./cell.ts";
import { glyphOf } from "./cluster.ts";
import { allocateCells } from "./intern.ts";
import type { Cursor, Surface } from "./surface.ts";
import { Clusters } from "./width.ts";

/** A rectangle of cells. */
export type Area = Readonly<{ x: number; y: number; width: number; height: number }>;

const PLAIN: Style = {};

/** Cells to draw on. All drawing is clipped, and none leaves half of a wide character. */
export class Grid implements Surface {
  readonly width: number;
  readonly height: number;
  /** Row after row, in the layout of `cell.ts`. */
  readonly cells: Uint32Array;
  cursor?: Cursor;

  /** A negative size counts as 0. */
  constructor(width: number, height: number) {
    this.width = Math.max(0, width);
    this.height = Math.max(0, height);
    this.cells = allocateCells(this.width * this.height);
  }

  /** Returns a copy of what `surface` shows now, with its cursor. */
  static from(surface: Surface): Grid {
    surface.prepare?.();
    const grid = new Grid(surface.width, surface.height);
    grid.blit(surface);
    grid.cursor = surface.cursor;
    return grid;
  }

  copyRow(y: number, x: number, count: number, target: Uint32Array, at: number): void {
    const from = (y * this.width + x) * WORDS;
    target.set(this.cells.subarray(from, from + count * WORDS), at);
  }

  /** Blanks every cell. */
  clear(style?: Style): void {
    if (style) this.fill({ x: 0, y: 0, width: this.width, height: this.height }, style);
    else this.cells.fill(0);
  }

  /** Fills `area` with blanks or with `char`. One that is not one cell wide gives blanks. */
  fill(area: Area, style: Style = PLAIN, char = " "): void {
    const clusters = new Clusters(char);
    const narrow = clusters.next() && clusters.width === 1 && char !== " ";
    const glyph = narrow ? glyphOf(char.slice(0, clusters.end)) : 0;
    this.#eachRow(area, (y, left, right) => {
      for (let x = left; x < right; x++) this.#put(x, y, glyph, style);
      this.#mend(left, y);
      this.#mend(right, y);
    });
  }

  /**
   * Draws as many whole clusters of `text` as fit in `maxWidth` cells, skipping control characters.
   * Returns the column after the last one; it stops at the grid's right edge.
   */
  text(x: number, y: number, text: string, style: Style = PLAIN, maxWidth = Infinity): number {
    const start = x;
    const limit = Math.min(this.width, x + maxWidth);
    const visible = y >= 0 && y < this.height;
    for (const clusters = new Clusters(text); clusters.next() && x + clusters.width <= limit;) {
      const { start: from, end, width } = clusters;
      if (visible && width > 0 && x + width > 0) {
        const code = text.charCodeAt(from);
        const glyph = end - from === 1 && code < 0xd800
          ? (code === 0x20 ? 0 : code)
          : glyphOf(text.slice(from, end).toWellFormed());
        if (x >= 0) this.#put(x, y, width === 2 ? glyph | WIDE : glyph, style);
        if (width === 2) this.#put(x + 1, y, TAIL, style);
      }
      x += width;
    }
    if (visible && x > Math.max(0, start)) {
      this.#mend(Math.max(0, start), y);
      this.#mend(x, y);
    }
    return x;
  }

  /**
   * Changes the look of `area` and keeps its text. The parts that `style` gives replace the cells'
   * own; a function is asked for each cell. A wide character goes by its left half.
   */
  restyle(area: Area, style: Style | ((old: Required<Style>) => Style)): void {
    const cells = this.cells;
    this.#eachRow(area, (y, left, right) => {
      for (let x = left; x < right; x++) {
        const at = (y * this.width + x) * WORDS;
        if (cells[at + GLYPH] & TAIL) continue;
        const { fg, bg, attrs } = typeof style === "function"
          ? style({ fg: cells[at + FG], bg: cells[at + BG], attrs: cells[at + ATTRS] })
          : style;
        if (fg !== undefined) cells[at + FG] = fg;
        if (bg !== undefined) cells[at + BG] = bg;
        if (attrs !== undefined) cells[at + ATTRS] = attrs;
        if (cells[at + GLYPH] & WIDE) cells.copyWithin(at + WORDS + FG, at + FG, at + WORDS);
      }
    });
  }

  /** Copies `source`, or its `part`, to `x`,`y`. The caller has called its `prepare`. */
  blit(source: Surface, x = 0, y = 0, part?: Area): void {
    const dx = x - (part?.x ?? 0);
    const dy = y - (part?.y ?? 0);
    const area = { x: Math.max(x, dx), y: Math.max(y, dy), width: 0, height: 0 };
    area.width = Math.min(dx + source.width, x + (part?.width ?? Infinity)) - area.x;
    area.height = Math.min(dy + source.height, y + (part?.height ?? Infinity)) - area.y;
    this.#eachRow(area, (row, left, right) => {
      const first = (row * this.width + left) * WORDS;
      const last = first + (right - left - 1) * WORDS;
      source.copyRow(row - dy, left - dx, right - left, this.cells, first);
      // A half that was copied must not pair up with a half that was here.
      if (this.cells[first + GLYPH] & TAIL) this.cells[first + GLYPH] = 0;
      if (this.cells[last + GLYPH] & WIDE) this.cells[last + GLYPH] = 0;
      this.#mend(left, row);
      this.#mend(right, row);
    });
  }

  #eachRow(area: Area, visit: (y: number, left: number, right: number) => void): void {
    const left = Math.max(0, area.x);
    const right = Math.min(this.width, area.x + area.width);
    const bottom = Math.min(this.height, area.y + area.height);
    if (left < right) { for (let y = Math.max(0, area.y); y < bottom; y++) visit(y, left, right); }
  }

  #put(x: number, y: number, glyph: number, style: Style): void {
    const at = (y * this.width + x) * WORDS;
    this.cells[at + GLYPH] = glyph;
    this.cells[at + FG] = style.fg ?? 0;
    this.cells[at + BG] = style.bg ?? 0;
    this.cells[at + ATTRS] = style.attrs ?? 0;
  }

  /** Blanks a lone half on either side of the boundary before column `x`. */
  #mend(x: number, y: number): void {
    const at = (y * this.width + x) * WORDS + GLYPH;
    const head = x > 0 && (this.cells[at - WORDS] & WIDE) !== 0;
    const tail = x < this.width && (this.cells[at] & TAIL) !== 0;
    if (head !== tail) this.cells[head ? at - WORDS : at] = 0;
  }
}
