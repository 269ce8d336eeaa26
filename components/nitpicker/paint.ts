/** Paints one span of one row. This runs for every cell that changes, so it allocates nothing. */
import {
  ATTRS,
  BG,
  BOLD,
  DEFAULT_COLOR,
  FG,
  GLYPH,
  RGB,
  TAIL,
  WIDE,
  WORDS,
} from "../../terminal/cells/cell.ts";
import type { Span } from "./bands.ts";
import type { Palette } from "./palette.ts";
import { wrap } from "./scene.ts";
import { NO_BUFFER } from "./sheets.ts";

/** A row of a monitor's frame. */
export interface Row {
  readonly cells: Uint32Array;
  /** The word offset that panorama column 0 would have. */
  readonly base: number;
  /** The monitor's columns, and the row, on the panorama. */
  readonly left: number;
  readonly right: number;
  readonly y: number;
}

/** Holds a translucent span until it is mixed in. */
let scratch = new Uint32Array(0);

/** Copies the span's cells to word offset `at`, blanking wide characters that its ends cut. */
function copy({ sheet, left, right }: Span, y: number, target: Uint32Array, at: number): void {
  const buffer = sheet.buffer.width > 0 && sheet.buffer.height > 0 ? sheet.buffer : NO_BUFFER;
  const { width } = buffer;
  const row = wrap(y - sheet.y, buffer.height);
  const end = at + (right - left) * WORDS;
  const first = wrap(left - sheet.x, width);
  const head = Math.min(width - first, right - left);
  buffer.copyRow(row, first, head, target, at);
  const repeatAt = at + head * WORDS;
  if (repeatAt < end) {
    const count = Math.min(width * WORDS, end - repeatAt);
    buffer.copyRow(row, 0, count / WORDS, target, repeatAt);
    for (let done = count; repeatAt + done < end; done *= 2) {
      target.copyWithin(repeatAt + done, repeatAt, Math.min(repeatAt + done, end - done));
    }
  }
  if (target[at + GLYPH] & TAIL) target[at + GLYPH] = 0;
  if (target[end - WORDS + GLYPH] & WIDE) target[end - WORDS + GLYPH] = 0;
}

function recolor(span: Span, target: Uint32Array, from: number, palette: Palette): void {
  const { tint, ink, heavy } = span.sheet;
  const end = from + (span.right - span.left) * WORDS;
  if (tint !== undefined) {
    for (let at = from; at < end; at += WORDS) palette.tint(target, at, tint);
  } else if (ink !== undefined) {
    for (let at = from; at < end; at += WORDS) {
      target[at + FG] = RGB | ink;
      target[at + BG] = DEFAULT_COLOR;
      target[at + ATTRS] = heavy ? BOLD : 0;
    }
  }
}

/** Blanks lone halves of wide characters, and gives a whole one the style of its left half. */
function mend({ cells, base, left, right }: Row, span: Span): void {
  for (let x = Math.max(left, span.left - 1); x <= span.right && x < right; x++) {
    const at = base + x * WORDS;
    if (cells[at + GLYPH] & WIDE) {
      if (x + 1 === right || !(cells[at + WORDS + GLYPH] & TAIL)) cells[at + GLYPH] = 0;
      else cells.copyWithin(at + WORDS + FG, at + FG, at + WORDS);
    } else if (cells[at + GLYPH] & TAIL && (x === left || !(cells[at - WORDS + GLYPH] & WIDE))) {
      cells[at + GLYPH] = 0;
    }
  }
}

function blend(span: Span, alpha: Uint8Array | number, row: Row, palette: Palette): void {
  const { sheet, left, right } = span;
  const { cells, base, y } = row;
  const { width, height } = sheet.buffer;
  if (scratch.length < (right - left) * WORDS) scratch = new Uint32Array((right - left) * WORDS);
  copy(span, y, scratch, 0);
  const bytes = wrap(y - sheet.y, height) * width;
  const alphaAt = (x: number): number =>
    typeof alpha === "number" ? alpha : alpha[bytes + wrap(x - sheet.x, width)] ?? 0;
  for (let x = left, from = 0; x < right; x++, from += WORDS) {
    const cover = alphaAt(x);
    if (cover > 0 && cover < 255) palette.veil(cells, base + x * WORDS, scratch[from + BG], cover);
  }
  recolor(span, scratch, 0, palette);
  for (let x = left, from = 0; x < right; x++, from += WORDS) {
    if (alphaAt(x) !== 255) continue;
    const at = base + x * WORDS;
    const glyph = scratch[from + GLYPH];
    const cut = glyph & (WIDE | TAIL) && alphaAt(glyph & WIDE ? x + 1 : x - 1) !== 255;
    cells[at + GLYPH] = cut ? 0 : glyph;
    for (let word = FG; word < WORDS; word++) cells[at + word] = scratch[from + word];
  }
  mend(row, span);
}

/** Paints `span` into `row`: in place of what is there, or mixed with it if it has an alpha. */
export function paint(span: Span, row: Row, palette: Palette): void {
  const { alpha } = span.sheet;
  if (alpha !== undefined) return blend(span, alpha, row, palette);
  const at = row.base + span.left * WORDS;
  copy(span, row.y, row.cells, at);
  recolor(span, row.cells, at, palette);
}
