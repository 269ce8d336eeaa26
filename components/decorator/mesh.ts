/** The compact style: tiles share their borders, so one picture holds all their frames. */
import { Grid } from "../../terminal/cells/grid.ts";
import { boundsOf, intersect, isEmpty, type Rect, sameRect } from "../base/geometry.ts";
import { lineStyle, sameLook } from "./look.ts";
import type { Framed } from "./scene.ts";
import { drawBar } from "./title_bar.ts";

const [UP, RIGHT, DOWN, LEFT] = [1, 2, 4, 8];

export interface Mesh {
  /** Where the picture lies on the panorama. */
  readonly rect: Rect;
  readonly grid: Grid;
  readonly tiles: ReadonlyMap<number, Framed>;
}

/** A tile that lies over another one keeps a frame of its own. */
function sideBySide(windows: readonly Framed[]): Framed[] {
  const tiles: Framed[] = [];
  for (const framed of windows) {
    const { floating, maximized, hasAlpha } = framed.window;
    if (floating || maximized || hasAlpha) continue;
    if (tiles.every(({ outer }) => isEmpty(intersect(outer, framed.window)))) tiles.push(framed);
  }
  return tiles;
}

function paint(rect: Rect, tiles: readonly Framed[]): Grid {
  const grid = new Grid(rect.width, rect.height);
  const { glyphs } = tiles[0].look.theme;
  const lines = new Uint8Array(rect.width * rect.height);
  const placed = tiles.map(({ outer, look }) => ({
    x: outer.x - rect.x,
    y: outer.y - rect.y,
    look,
  }));
  for (const { x, y, look: { width, height } } of placed) {
    const [first, last] = [y * rect.width + x, (y + height - 1) * rect.width + x];
    for (let i = 0; i < width; i++) {
      const bits = (i > 0 ? LEFT : 0) | (i < width - 1 ? RIGHT : 0);
      lines[first + i] |= bits;
      lines[last + i] |= bits;
    }
    for (let at = first; at <= last; at += rect.width) {
      const bits = (at > first ? UP : 0) | (at < last ? DOWN : 0);
      lines[at] |= bits;
      lines[at + width - 1] |= bits;
    }
  }

  // Who comes last decides the style of a shared line: the focus, then the side under the pointer.
  const focus = placed.find(({ look }) => look.focused);
  const order = [...placed.filter((tile) => tile !== focus), ...focus ? [focus] : []];
  for (const [turn, tile] of [...order, ...placed.filter(({ look }) => look.lit)].entries()) {
    const { x, y, look, look: { width, height } } = tile;
    const sides = [
      ["left", { x, y, width: 1, height }],
      ["right", { x: x + width - 1, y, width: 1, height }],
      ["bottom", { x, y: y + height - 1, width, height: 1 }],
      ["title", { x, y, width, height: 1 }],
    ] as const;
    for (const [part, side] of sides) {
      if (turn >= order.length && !look.lit!.includes(part)) continue;
      const style = lineStyle(look, part);
      for (let i = 0; i < side.width * side.height; i++) {
        const [column, row] = side.width > 1 ? [side.x + i, side.y] : [side.x, side.y + i];
        const bits = lines[row * rect.width + column];
        const heavy = row === focus?.y && bits === (LEFT | RIGHT) && column > focus.x &&
          column < focus.x + focus.look.width - 1;
        grid.text(column, row, heavy ? glyphs.heavyHorizontal : glyphs.junctions[bits], style);
      }
    }
  }
  for (const tile of placed) drawBar(grid, tile, tile.look);
  return grid;
}

/** Returns the mesh of the tiles among `windows`: `old` itself if none of them has changed. */
export function meshOf(windows: readonly Framed[], old: Mesh | undefined): Mesh | undefined {
  const tiles = sideBySide(windows);
  if (!tiles.length) return;
  const unchanged = ({ window, outer, look }: Framed): boolean => {
    const before = old?.tiles.get(window.id);
    return !!before && sameRect(before.outer, outer) && sameLook(before.look, look);
  };
  if (old?.tiles.size === tiles.length && tiles.every(unchanged)) return old;
  const rect = boundsOf(tiles.map(({ outer }) => outer));
  return {
    rect,
    grid: paint(rect, tiles),
    tiles: new Map(tiles.map((tile) => [tile.window.id, tile])),
  };
}
