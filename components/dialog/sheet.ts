import type { Grid } from "../../terminal/cells/grid.ts";
import type { InputEvent } from "../../terminal/keys/event.ts";
import type { Point, Rect, Size } from "../base/geometry.ts";
import type { Theme } from "../base/theme.ts";
import type { TextInput } from "../base/widgets/text_input.ts";

/** One kind of dialog. Cancelling is the same for all, so a sheet never sees those keys. */
export interface Sheet {
  /** The size that it would like, with its frame, where there is this much room. */
  size(room: Size): Size;
  paint(grid: Grid, theme: Theme): void;
  /** The pointer is in the coordinates of the grid. */
  input(event: InputEvent, pointer: Point): void;
}

/** The cells that a box's frame and margins take. */
export const BOX: Size = { width: 4, height: 2 };

export function whole({ width, height }: Size): Rect {
  return { x: 0, y: 0, width, height };
}

/** Draws a line of input in the first row of `area`, and returns the cells that its text has. */
export function drawInput(grid: Grid, area: Rect, input: TextInput, theme: Theme): Rect {
  const indent = area.width > 6 ? 2 : 0;
  if (indent) grid.text(area.x, area.y, theme.glyphs.pointer, theme.accent);
  const line = { x: area.x + indent, y: area.y, width: area.width - indent, height: 1 };
  input.draw(grid, line);
  return line;
}

/** Draws a rule below the first row of `area` if there is room, and returns the rest. */
export function belowInput(grid: Grid, area: Rect, theme: Theme): Rect {
  const taken = area.height > 4 ? 2 : 1;
  const rule = { ...area, y: area.y + 1, height: taken - 1 };
  grid.fill(rule, theme.muted, theme.glyphs.horizontal);
  return { ...area, y: area.y + taken, height: area.height - taken };
}

/** Says in `area` that the filter lets nothing through. */
export function drawNothing(grid: Grid, { x, y, width, height }: Rect, theme: Theme): void {
  if (height > 0) grid.text(x + 2, y, "Nothing matches", theme.muted, width - 2);
}
