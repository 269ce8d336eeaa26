/** The text in which a snapshot is stored. */
import { GLYPH, WORDS } from "../../../terminal/cells/cell.ts";
import { glyphText } from "../../../terminal/cells/cluster.ts";
import { describeStyle } from "../../../terminal/cells/frame_json.ts";
import { Grid } from "../../../terminal/cells/grid.ts";
import { rowRuns } from "../../../terminal/cells/runs.ts";
import type { Surface } from "../../../terminal/cells/surface.ts";
import { rowText, surfaceLines } from "../../../terminal/cells/text.ts";
import type { Rect } from "../../base/geometry.ts";

/** Parts the rows from the cursor and styles, and ends in the version of their notation. */
export const DIVIDER = "--- nitwm snapshot, version ";
export const VERSION = 1;
const MASK = "░";
const CURSOR_SHAPES = ["default", "block", "block", "underline", "underline", "bar", "bar"];

/** What a snapshot holds beside the text, and what it leaves out. */
export interface Form {
  readonly styles: boolean;
  readonly cursor: boolean;
  /** Matched against each row. */
  readonly patterns: readonly RegExp[];
  readonly areas: readonly Rect[];
}

function matchedAreas(grid: Grid, y: number, patterns: readonly RegExp[]): Rect[] {
  /** The column of each UTF-16 unit of the row's text. */
  const columns: number[] = [];
  for (let x = 0; x < grid.width; x++) {
    const { length } = glyphText(grid.cells[(y * grid.width + x) * WORDS + GLYPH]);
    columns.push(...Array<number>(length).fill(x));
  }
  const text = rowText(grid, y);
  return patterns.flatMap((pattern) => [...text.matchAll(new RegExp(pattern, `${pattern.flags}g`))])
    .filter(([found]) => found)
    .map(({ index, 0: found }) => {
      const x = columns[index];
      const end = columns[index + found.length] ?? grid.width;
      return { x, y, width: Math.max(1, end - x), height: 1 };
    });
}

function styleLines(grid: Grid, y: number): string[] {
  return rowRuns(grid, y).flatMap((run) => {
    const words = Object.entries(describeStyle(run))
      .map(([name, value]) => value === true ? name : `${name}=${value}`);
    return words.length ? `style ${run.x},${y},${run.width}x1 ${words.join(" ")}` : [];
  });
}

/** Returns a surface's snapshot. With nothing asked for, that is the text of `frame`. */
export function snapshotText(surface: Surface, form: Form): string {
  const grid = Grid.from(surface);
  const rows = Array.from({ length: grid.height }, (_, y) => y);
  const matched = rows.flatMap((y) => matchedAreas(grid, y, form.patterns));
  for (const area of [...matched, ...form.areas]) grid.fill(area, {}, MASK);
  const lines = surfaceLines(grid);
  if (form.cursor || form.styles) lines.push(DIVIDER + VERSION);
  if (form.cursor) {
    const { cursor } = surface;
    lines.push(
      `cursor ${cursor ? `${cursor.x},${cursor.y} ${CURSOR_SHAPES[cursor.shape]}` : "hidden"}`,
    );
  }
  const styles = form.styles ? rows.flatMap((y) => styleLines(grid, y)) : [];
  return [...lines, ...styles].map((line) => `${line}\n`).join("");
}
