import { cellsText, trimSpaces } from "../../../terminal/cells/text.ts";
import { GLYPH, TAIL, WORDS } from "../../../terminal/cells/cell.ts";
import type { Point } from "../../base/geometry.ts";
import { compare, partOn, Passage, type Stretch } from "../../base/lines.ts";
import { lineAround, type Scrollback } from "../scrollback.ts";

export type Unit = "character" | "word" | "line" | "block";

/** What lies between the place where selecting began and where it is now. */
export type Selection = Readonly<{ anchor: Point; head: Point; unit: Unit }>;

/** A word ends at these, so that paths, addresses and options are single words. */
const SEPARATORS = /[\s"'`()[\]{}<>|,;\u2500-\u259f]/;
/** How many rows a word is followed in each direction. */
const WORD_REACH = 64;

function wordAt(rows: Scrollback, point: Point): Stretch {
  const passage = new Passage(rows, ...lineAround(rows, point.y, WORD_REACH));
  const { text } = passage;
  let start = passage.indexAt(point);
  if (start === text.length) return { from: point, to: point };
  let end = start + 1;
  if (!SEPARATORS.test(text[start])) {
    const clicked = end;
    while (start > 0 && !SEPARATORS.test(text[start - 1])) start--;
    while (end < text.length && !SEPARATORS.test(text[end])) end++;
    while (end > clicked && ".:".includes(text[end - 1])) end--;
  }
  return passage.stretch(start, end);
}

function unitAt(rows: Scrollback, point: Point, unit: Unit): Stretch {
  if (rows.reach(point.y) > point.y) point = { x: 0, y: rows.first };
  if (unit === "word") return wordAt(rows, point);
  if (unit !== "line") return { from: point, to: point };
  const [top, bottom] = lineAround(rows, point.y);
  return { from: { x: 0, y: top }, to: { x: rows.width - 1, y: bottom - 1 } };
}

/** The cells that a selection covers. */
export class Selected {
  readonly #rows: Scrollback;
  readonly #unit: Unit;
  readonly #stretch: Stretch;

  constructor(rows: Scrollback, { anchor, head, unit }: Selection) {
    const [first, last] = [anchor, head].sort(compare);
    const { from } = unitAt(rows, first, unit);
    const { to } = unitAt(rows, last, unit);
    this.#rows = rows;
    this.#unit = unit;
    this.#stretch = unit !== "block" ? { from, to } : {
      from: { x: Math.min(anchor.x, head.x), y: from.y },
      to: { x: Math.max(anchor.x, head.x), y: to.y },
    };
  }

  /** Returns the columns covered in a row, with both halves of a wide character at the left. */
  on(y: number): { x: number; width: number } {
    const { from, to } = this.#stretch;
    const part = this.#unit === "block" && y >= from.y && y <= to.y
      ? { x: from.x, width: to.x + 1 - from.x }
      : partOn(this.#stretch, y, this.#rows.width);
    const cut = part.width > 0 && part.x > 0 && this.#cells(y, part.x, 1)[GLYPH] & TAIL;
    return cut ? { x: part.x - 1, width: part.width + 1 } : part;
  }

  /** The text, with wrapped rows joined unless it is a block. */
  text(): string {
    const rows = this.#rows;
    const { from, to } = this.#stretch;
    let text = "";
    for (let y = from.y; y <= to.y; y++) {
      const { x, width } = this.on(y);
      const joined = this.#unit !== "block" && rows.wrapped(y) && y < to.y;
      let row = rows.text(y);
      if (x > 0) row = row.slice(cellsText(this.#cells(y, 0, x), 0, x).length);
      if (x + width < rows.width) row = cellsText(this.#cells(y, x, width), 0, width);
      text += joined ? row : trimSpaces(row) + (y < to.y ? "\n" : "");
    }
    return text;
  }

  #cells(y: number, x: number, count: number): Uint32Array {
    const cells = new Uint32Array(count * WORDS);
    this.#rows.copyRow(y, x, count, cells, 0);
    return cells;
  }
}
