/** Cells as text, and text made safe for cells and titles. */
import { GLYPH, WORDS } from "./cell.ts";
import { glyphText } from "./cluster.ts";
import type { Surface } from "./surface.ts";

/** Returns the text of `count` cells from word offset `at` on: a wide character once, spaces kept. */
export function cellsText(cells: Uint32Array, at: number, count: number): string {
  let text = "";
  for (let i = 0; i < count; i++) text += glyphText(cells[at + i * WORDS + GLYPH]);
  return text;
}

/** Returns `text` without its trailing spaces. Other white space is content. */
export function trimSpaces(text: string): string {
  let end = text.length;
  while (end > 0 && text.charCodeAt(end - 1) === 0x20) end--;
  return text.slice(0, end);
}

let row = new Uint32Array(0);

/** Returns row `y` with trailing spaces cut. The caller has called the surface's `prepare`. */
export function rowText(surface: Surface, y: number): string {
  let count = surface.width;
  if (row.length < count * WORDS) row = new Uint32Array(count * WORDS);
  surface.copyRow(y, 0, count, row, 0);
  while (count > 0 && (row[(count - 1) * WORDS + GLYPH] & ~0x20) === 0) count--;
  return cellsText(row, 0, count);
}

/** Returns one string for each row. */
export function surfaceLines(surface: Surface): string[] {
  surface.prepare?.();
  return Array.from({ length: surface.height }, (_, y) => rowText(surface, y));
}

/** C0, DEL, C1, line separators, the bidirectional controls, and what XML cannot hold. */
const UNSAFE = /[\x00-\x1f\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069\ufffe\uffff]/g;

/** Returns `text` with no control character, and no longer than `maxLength` UTF-16 units. */
export function cleanText(text: string, maxLength = 256): string {
  const clean = text.replace(UNSAFE, "").slice(0, maxLength);
  return clean.replace(/[\ud800-\udbff]$/, "").toWellFormed();
}
