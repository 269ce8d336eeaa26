import * as cell from "./cell.ts";
import { extraOf } from "./extra.ts";
import { rowRuns, type Run } from "./runs.ts";
import type { Surface } from "./surface.ts";
import { surfaceLines } from "./text.ts";

const FLAGS = {
  bold: cell.BOLD,
  dim: cell.DIM,
  italic: cell.ITALIC,
  blink: cell.BLINK,
  inverse: cell.INVERSE,
  invisible: cell.INVISIBLE,
  strike: cell.STRIKE,
  overline: cell.OVERLINE,
};
const UNDERLINES = [undefined, "single", "double", "curly", "dotted", "dashed"];

/** A palette index as a number, RGB as `#rrggbb`, and the default as nothing. */
function colorValue(color: cell.Color): number | string | undefined {
  if (color === cell.DEFAULT_COLOR) return;
  return color & cell.RGB ? `#${(color & 0xffffff).toString(16).padStart(6, "0")}` : color & 0xff;
}

/** Returns what is not default in a run's style, by name. */
export function describeStyle({ fg, bg, attrs }: Run): Record<string, string | number | true> {
  const { underlineColor, link } = extraOf(attrs);
  const entries = Object.entries({
    fg: colorValue(fg),
    bg: colorValue(bg),
    ...Object.fromEntries(
      Object.entries(FLAGS).map(([name, bit]) => [name, attrs & bit ? true : undefined]),
    ),
    underline: UNDERLINES[(attrs & cell.UNDERLINE_MASK) >> cell.UNDERLINE_SHIFT],
    underline_color: colorValue(underlineColor),
    link: link?.uri,
  });
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined)) as Record<
    string,
    string
  >;
}

/** Returns a surface as one line of JSON: its text by `lines`, and its styles by `runs`. */
export function frameToJson(surface: Surface): string {
  const lines = surfaceLines(surface);
  const runs = lines.map((_, y) =>
    rowRuns(surface, y).map((run) => ({
      x: run.x,
      width: run.width,
      text: run.text,
      ...describeStyle(run),
    }))
  );
  const { width, height, cursor = null } = surface;
  return `${JSON.stringify({ width, height, cursor, lines, runs })}\n`;
}
