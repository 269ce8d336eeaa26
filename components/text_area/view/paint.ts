/** Draws the text. */
import type { Style } from "../../../terminal/cells/cell.ts";
import type { Grid } from "../../../terminal/cells/grid.ts";
import { badge, type Theme } from "../../base/theme.ts";
import type { Buffer } from "../text/buffer.ts";
import type { Needle } from "../text/needle.ts";
import type { Range } from "../text/rope.ts";
import type { Colours } from "./colours.ts";
import type { Viewport } from "./viewport.ts";

const BAR_CURSOR = 5;
const PLAIN: Style = {};

export interface Scene {
  readonly buffer: Buffer;
  readonly viewport: Viewport;
  readonly colours?: Colours;
  /** Its matches are marked. */
  readonly needle?: Needle;
}

/** Returns a look-up in ranges that are in order, for places that are asked for in order. */
function sweep<T extends Range>(ranges: readonly T[]): (at: number) => T | undefined {
  let i = 0;
  return (at) => {
    while (i < ranges.length && ranges[i].to <= at) i++;
    return i < ranges.length && ranges[i].from <= at ? ranges[i] : undefined;
  };
}

export function paintText(grid: Grid, theme: Theme, scene: Scene): void {
  const { buffer: { text, range: selected, selection: { head } }, viewport, needle } = scene;
  const shown = viewport.settle();
  const { rows, gutter } = viewport;
  const view = { from: shown[0].from, to: shown.at(-1)!.to };
  const tokenAt = sweep(scene.colours?.tokens(text, view) ?? []);
  const matchAt = sweep([
    ...needle?.matches(text, { ...view, from: view.from - needle.text.length + 1 }) ?? [],
  ]);
  const cursor = rows.at(head);
  const standIn = badge(theme.warning);
  const isSelected = (at: number): boolean => at >= selected.from && at < selected.to;
  const styleAt = (at: number): Style => {
    if (isSelected(at)) return theme.selection;
    const token = tokenAt(at);
    return matchAt(at) ? theme.match : token ? theme.syntax[token.role] : PLAIN;
  };

  shown.forEach((row, y) => {
    const source = text.slice(row.from, row.to);
    const origin = gutter - (row.wrapped ? 0 : viewport.left);
    const walk = rows.walk(row);
    // Glyphs of one style are drawn in one go.
    let run: Readonly<{ x: number; from: number; style: Style }> | undefined;
    const endRun = (): void => {
      if (run) grid.text(run.x, y, source.slice(run.from, walk.from), run.style);
      run = undefined;
    };
    while (walk.next() && origin + walk.x + walk.width <= grid.width) {
      const x = origin + walk.x;
      if (x < gutter) continue;
      const style = styleAt(row.from + walk.from);
      const plain = !walk.standIn && source[walk.from] !== "\t";
      if (!plain || style !== run?.style) endRun();
      if (plain) run ??= { x, from: walk.from, style };
      else if (!walk.standIn) grid.fill({ x, y, width: walk.width, height: 1 }, style);
      else grid.text(x, y, walk.standIn, style === theme.selection ? style : standIn);
    }
    endRun();
    const end = origin + walk.x;
    if (walk.width > 0) grid.text(grid.width - 1, y, theme.glyphs.ellipsis, theme.muted);
    else if (row.to === row.line.to && isSelected(row.to) && end >= gutter) {
      grid.text(end, y, " ", theme.selection);
    }
    if (gutter && row.from === row.line.from) {
      const style = row.line.number === cursor.line.number ? theme.accent : theme.gutter;
      grid.text(0, y, `${row.line.number}`.padStart(gutter - 1), style);
    }
    if (row.from !== cursor.from) return;
    const x = origin + rows.columnOf(row, head);
    if (x >= gutter && x < grid.width) grid.cursor = { x, y, shape: BAR_CURSOR };
  });
}
