/** Rows of cells read as lines of text, with the way back from the text to the cells. */
import { GLYPH, TAIL, WIDE, WORDS } from "../../terminal/cells/cell.ts";
import { glyphText } from "../../terminal/cells/cluster.ts";
import type { Surface } from "../../terminal/cells/surface.ts";
import type { Point } from "./geometry.ts";

/** Rows that may be the parts of longer lines. Any `Surface` will do. */
export interface Rows extends Pick<Surface, "width" | "copyRow"> {
  /** Whether the line goes on in the next row. */
  wrapped?(y: number): boolean;
}

/** The cells from one to another in reading order, both included. */
export type Stretch = Readonly<{ from: Point; to: Point }>;

/** Negative if `a` comes before `b` in reading order, and 0 if they are the same. */
export function compare(a: Point, b: Point): number {
  return a.y - b.y || a.x - b.x;
}

/** Returns the cells of row `y` that `stretch` covers: none if the width is not positive. */
export function partOn(
  { from, to }: Stretch,
  y: number,
  width: number,
): { x: number; width: number } {
  const x = y === from.y ? from.x : 0;
  return { x, width: y < from.y || y > to.y ? 0 : (y === to.y ? to.x + 1 : width) - x };
}

/** Some rows as text. A row that does not wrap loses its trailing blanks. */
export class Passage {
  /** With a newline after each line but the last. */
  readonly text: string;
  readonly #cells: Uint32Array;
  readonly #top: number;
  readonly #width: number;
  /** For each UTF-16 unit, its cell. A newline belongs to the last cell of its row. */
  readonly #cellOf: number[] = [];

  /** Reads rows `top` to `bottom` (exclusive). */
  constructor(rows: Rows, top: number, bottom: number) {
    const width = this.#width = rows.width;
    const cells = this.#cells = new Uint32Array((bottom - top) * width * WORDS);
    const glyph = (cell: number): number => cells[cell * WORDS + GLYPH];
    this.#top = top;
    for (let y = top; y < bottom; y++) rows.copyRow(y, 0, width, cells, (y - top) * width * WORDS);
    let text = "";
    for (let y = top, start = 0; y < bottom; y++, start += width) {
      const wrapped = rows.wrapped?.(y);
      let end = start + width;
      if (!wrapped) { while (end > start && (glyph(end - 1) & ~0x20) === 0) end--; }
      // A wide character that did not fit left this cell empty.
      else if (glyph(end - 1) === 0 && glyph(end) & WIDE) end--;
      for (let cell = start; cell < end; cell++) {
        text += glyphText(glyph(cell));
        while (this.#cellOf.length < text.length) this.#cellOf.push(cell);
      }
      if (wrapped || y === bottom - 1) continue;
      text += "\n";
      this.#cellOf.push(start + width - 1);
    }
    this.text = text;
  }

  /** Returns one word, such as `FG`, of the cell that holds the text at `index`. */
  word(index: number, which: number): number {
    return this.#cells[this.#cellOf[index] * WORDS + which];
  }

  /** Returns the cells of the text from index `start` up to `end`, which must not be empty. */
  stretch(start: number, end: number): Stretch {
    const last = this.#cellOf[end - 1] + (this.word(end - 1, GLYPH) & WIDE ? 1 : 0);
    return { from: this.#point(this.#cellOf[start]), to: this.#point(last) };
  }

  /** Returns the index of the character at `point`; from a cell without one, that of the next. */
  indexAt({ x, y }: Point): number {
    let cell = (y - this.#top) * this.#width + x;
    if (this.#cells[cell * WORDS + GLYPH] & TAIL) cell--;
    const index = this.#cellOf.findIndex((other) => other >= cell);
    return index < 0 ? this.text.length : index;
  }

  #point(cell: number): Point {
    return { x: cell % this.#width, y: this.#top + Math.floor(cell / this.#width) };
  }
}
