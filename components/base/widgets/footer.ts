/** The bar at the bottom of a window: its keys, a message, or a line of input. */
import type { Grid } from "../../../terminal/cells/grid.ts";
import type { Theme } from "../theme.ts";
import { hintSpans } from "./box.ts";
import { cutSpans, drawSpans, type Span, spansWidth } from "./spans.ts";
import type { TextInput } from "./text_input.ts";

/** A key and what it does. */
export type Hint = readonly [key: string, does: string];

export interface Bar {
  readonly left: readonly Span[];
  /** Drawn after `left`. */
  readonly input?: TextInput;
  readonly right?: readonly Span[];
}

/** Fills rows of `width` cells with whole hints, in their order. */
export function hintRows(theme: Theme, hints: readonly Hint[], width: number): Span[][] {
  const rows: Hint[][] = [];
  for (const hint of hints) {
    const row = rows.at(-1);
    if (row && spansWidth(hintSpans(theme, [...row, hint])) <= width) row.push(hint);
    else rows.push([hint]);
  }
  return rows.map((row) => hintSpans(theme, row));
}

/** Draws a bar across row `y`. Its right part gives way if it would take over half of it. */
export function drawBar(
  grid: Grid,
  theme: Theme,
  y: number,
  { left, input, right = [] }: Bar,
): void {
  const { width } = grid;
  const { ellipsis } = theme.glyphs;
  const tail = cutSpans(right, Math.floor(width / 2), ellipsis);
  const end = width - 1 - (tail.length ? spansWidth(tail) + 1 : 0);
  grid.fill({ x: 0, y, width, height: 1 }, theme.bar);
  const x = drawSpans(grid, { x: 1, y }, cutSpans(left, end - 1, ellipsis), theme.bar);
  input?.draw(grid, { x, y, width: end - x, height: 1 }, theme.bar);
  drawSpans(grid, { x: end + 1, y }, tail, theme.bar);
}
