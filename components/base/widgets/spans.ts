/** Lines of text in several styles. */
import type { Style } from "../../../terminal/cells/cell.ts";
import type { Grid } from "../../../terminal/cells/grid.ts";
import { Clusters, cutToWidth, textWidth } from "../../../terminal/cells/width.ts";
import type { Point } from "../geometry.ts";
import { over } from "../theme.ts";

export type Span = readonly [text: string, style?: Style];

export function spansWidth(spans: readonly Span[]): number {
  return spans.reduce((sum, [text]) => sum + textWidth(text), 0);
}

/** Returns the start of `spans` that fits in `width` cells, ending in `ellipsis` if any is lost. */
export function cutSpans(spans: readonly Span[], width: number, ellipsis: string): readonly Span[] {
  if (spansWidth(spans) <= width) return spans;
  const kept: Span[] = [];
  let room = width - textWidth(ellipsis);
  for (const [text, style] of room < 0 ? [] : spans) {
    const cut = cutToWidth(text, room);
    if (cut !== text) return [...kept, [cut + ellipsis, style]];
    kept.push([text, style]);
    room -= textWidth(text);
  }
  return kept;
}

/** Draws `spans` on top of the style `base`, and returns the column after them. */
export function drawSpans(grid: Grid, at: Point, spans: readonly Span[], base: Style = {}): number {
  return spans.reduce(
    (x, [text, style]) => grid.text(x, at.y, text, over(base, style ?? {})),
    at.x,
  );
}

/** Breaks `text` into lines of at most `width` cells: at line ends, at spaces, or else anywhere. */
export function wrap(text: string, width: number): string[] {
  const lines: string[] = [];
  for (const line of text.replaceAll("\t", "  ").split(/\r?\n/)) {
    let [start, used, space, usedAtSpace] = [0, 0, -1, 0];
    for (const clusters = new Clusters(line); clusters.next(); used += clusters.width) {
      if (line[clusters.start] === " ") [space, usedAtSpace] = [clusters.start, used + 1];
      while (used + clusters.width > width && clusters.start > start) {
        const atSpace = space > start;
        lines.push(line.slice(start, atSpace ? space : clusters.start));
        [start, used] = atSpace ? [space + 1, used - usedAtSpace] : [clusters.start, 0];
      }
    }
    lines.push(line.slice(start));
  }
  return lines;
}
