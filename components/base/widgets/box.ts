import type { Style } from "../../../terminal/cells/cell.ts";
import type { Grid } from "../../../terminal/cells/grid.ts";
import { cutToWidth } from "../../../terminal/cells/width.ts";
import type { Rect } from "../geometry.ts";
import { bold, type Theme } from "../theme.ts";
import { cutSpans, drawSpans, type Span, spansWidth } from "./spans.ts";

export interface BoxOptions {
  readonly theme: Theme;
  readonly title?: string;
  /** Set into the bottom line, at the right. */
  readonly footer?: readonly Span[];
  /** Of the lines and the title; the accent by default. */
  readonly style?: Style;
}

/** Blanks `rect`, draws a line around it, and returns the inside less a margin left and right. */
export function drawBox(grid: Grid, rect: Rect, options: BoxOptions): Rect {
  const { theme, title, footer = [], style = theme.accent } = options;
  const { horizontal, vertical, corners, ellipsis } = theme.glyphs;
  const { x, y, width, height } = rect;
  const [right, bottom] = [x + width - 1, y + height - 1];
  grid.fill(rect);
  // On a tiny screen the content matters more than its frame.
  if (width < 8 || height < 3) return rect;
  for (const row of [y, bottom]) grid.fill({ x, y: row, width, height: 1 }, style, horizontal);
  for (const column of [x, right]) grid.fill({ x: column, y, width: 1, height }, style, vertical);
  [...corners[theme.frames === "rounded" ? "rounded" : "plain"]].forEach((corner, i) =>
    grid.text(i & 1 ? right : x, i & 2 ? bottom : y, corner, style)
  );
  if (title) grid.text(x + 2, y, ` ${cutToWidth(title, width - 6, ellipsis)} `, bold(style));
  if (footer.length) {
    const spans: Span[] = [[" "], ...cutSpans(footer, width - 6, ellipsis), [" "]];
    drawSpans(grid, { x: right - 1 - spansWidth(spans), y: bottom }, spans);
  }
  return { x: x + 2, y: y + 1, width: width - 4, height: height - 2 };
}

/** Returns hints such as `enter open  esc close`, each a key and what it does. */
export function hintSpans(theme: Theme, hints: readonly (readonly [string, string])[]): Span[] {
  return hints.flatMap(([key, does], i): Span[] => [
    [i ? `  ${key}` : key, theme.accent],
    [` ${does}`, theme.muted],
  ]);
}
