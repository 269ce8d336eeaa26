import { ATTRS, BG, type Color, FG, WORDS } from "./cell.ts";
import type { Surface } from "./surface.ts";
import { cellsText } from "./text.ts";

/** Neighbouring cells of one style. */
export interface Run {
  readonly x: number;
  readonly width: number;
  readonly text: string;
  readonly fg: Color;
  readonly bg: Color;
  readonly attrs: number;
}

/** Returns row `y` as runs that cover it. The caller has called the surface's `prepare`. */
export function rowRuns(surface: Surface, y: number): Run[] {
  const row = new Uint32Array(surface.width * WORDS);
  surface.copyRow(y, 0, surface.width, row, 0);
  const runs: Run[] = [];
  for (let x = 0, end = 0; x < surface.width; x = end) {
    const [fg, bg, attrs] = [FG, BG, ATTRS].map((word) => row[x * WORDS + word]);
    const same = (at: number): boolean =>
      row[at + FG] === fg && row[at + BG] === bg && row[at + ATTRS] === attrs;
    while (end < surface.width && same(end * WORDS)) end++;
    runs.push({ x, width: end - x, text: cellsText(row, x * WORDS, end - x), fg, bg, attrs });
  }
  return runs;
}
