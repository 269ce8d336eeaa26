/** Where vi's motions lead in the scrollback. */
import { GLYPH, TAIL, WORDS } from "../../../terminal/cells/cell.ts";
import { glyphText } from "../../../terminal/cells/cluster.ts";
import { clamp, type Point } from "../../base/geometry.ts";
import { lineAround, type Scrollback } from "../scrollback.ts";

/** Back or forward. */
export type Direction = -1 | 1;

/** No motion by words or characters crosses more cells, so that a held key never stalls. */
const LONGEST_WALK = 100_000;

/** Steps through the characters of the scrollback. */
class Walker {
  readonly #rows: Scrollback;
  readonly #cells: Uint32Array;
  #steps = 0;
  x: number;
  y: number;
  /** The last step went over the end of a line. */
  crossed = false;

  constructor(rows: Scrollback, { x, y }: Point) {
    this.#rows = rows;
    this.#cells = new Uint32Array(rows.width * WORDS);
    this.y = y;
    rows.copyRow(y, 0, rows.width, this.#cells, 0);
    this.x = x > 0 && this.#cells[x * WORDS + GLYPH] & TAIL ? x - 1 : x;
  }

  get point(): Point {
    return { x: this.x, y: this.y };
  }

  get char(): string {
    return glyphText(this.#cells[this.x * WORDS + GLYPH]);
  }

  /** 0 for a blank, 1 for part of a word and 2 for punctuation, which `big` words include. */
  kind(big: boolean): number {
    return this.char === " " ? 0 : big || /[\p{L}\p{N}_]/u.test(this.char) ? 1 : 2;
  }

  /** Returns false, and stays, at either end. */
  step(direction: Direction): boolean {
    const rows = this.#rows;
    let x = this.x + direction;
    if (this.#cells[x * WORDS + GLYPH] & TAIL) x += direction;
    this.crossed = false;
    if (++this.#steps > LONGEST_WALK) return false;
    if (x < 0 || x >= rows.width) {
      const y = this.y + direction;
      if (y < rows.first || y >= rows.end) return false;
      this.crossed = !rows.wrapped(Math.min(y, this.y));
      this.y = y;
      rows.copyRow(y, 0, rows.width, this.#cells, 0);
      x = direction > 0 ? 0 : rows.width - 1;
      if (x > 0 && this.#cells[x * WORDS + GLYPH] & TAIL) x--;
    }
    this.x = x;
    return true;
  }

  /** Steps over blanks. Returns whether there is anything else that way. */
  skipBlanks(direction: Direction): boolean {
    while (this.char === " ") if (!this.step(direction)) return false;
    return true;
  }

  /** Goes to the far end of the word it is in. */
  finishWord(direction: Direction, big: boolean): void {
    const kind = this.kind(big);
    while (this.step(direction)) {
      if (this.crossed || this.kind(big) !== kind) return void this.step(-direction as Direction);
    }
  }
}

/** `h` and `l`: on into the next row only where the line wraps. */
export function sideways(rows: Scrollback, from: Point, direction: Direction): Point {
  const walker = new Walker(rows, from);
  return walker.step(direction) && !walker.crossed ? walker.point : from;
}

/** `w` and `W`. */
export function nextWord(rows: Scrollback, from: Point, big: boolean): Point {
  const walker = new Walker(rows, from);
  if (walker.char !== " ") walker.finishWord(1, big);
  return walker.step(1) && walker.skipBlanks(1) ? walker.point : from;
}

/** `b` and `B` going back, `e` and `E` going forward. */
export function wordEdge(rows: Scrollback, from: Point, direction: Direction, big: boolean): Point {
  const walker = new Walker(rows, from);
  if (!walker.step(direction) || !walker.skipBlanks(direction)) return from;
  walker.finishWord(direction, big);
  return walker.point;
}

/** `f` and `F`, or with `before` `t` and `T`. */
export type CharacterSearch = Readonly<{ char: string; direction: Direction; before: boolean }>;

export function toCharacter(rows: Scrollback, from: Point, search: CharacterSearch): Point {
  const walker = new Walker(rows, from);
  for (let last = from; walker.step(search.direction) && !walker.crossed; last = walker.point) {
    if (walker.char !== search.char || (search.before && last === from)) continue;
    return search.before ? last : walker.point;
  }
  return from;
}

/** `0`. */
export function lineStart(rows: Scrollback, { y }: Point): Point {
  return { x: 0, y: lineAround(rows, y)[0] };
}

/** `^` going forward from the line's start, `$` going back from its end. */
export function lineEdge(rows: Scrollback, from: Point, direction: Direction): Point {
  const [top, bottom] = lineAround(rows, from.y);
  const walker = new Walker(
    rows,
    direction > 0 ? { x: 0, y: top } : { x: rows.width - 1, y: bottom - 1 },
  );
  const found = walker.skipBlanks(direction) && walker.y >= top && walker.y < bottom;
  return found ? walker.point : { x: 0, y: top };
}

/** `{` and `}`: the empty row beyond the text. */
export function paragraph(rows: Scrollback, from: Point, direction: Direction): Point {
  const inside = (y: number): boolean => y >= rows.first && y < rows.end;
  let y = from.y;
  while (inside(y) && rows.text(y) === "") y += direction;
  while (inside(y) && rows.text(y) !== "") y += direction;
  return { x: 0, y: clamp(y, rows.first, rows.end - 1) };
}

/** The next row on which the shell marked a prompt (OSC 133). */
export function prompt(rows: Scrollback, from: Point, direction: Direction): Point {
  for (let y = from.y + direction; y >= rows.first && y < rows.end; y += direction) {
    if (rows.isPrompt(y)) return { x: 0, y };
  }
  return from;
}
