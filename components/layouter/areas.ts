/** Splits screens into the rectangles of their columns and rows. */
import { type Rect, sameRect } from "../base/geometry.ts";
import type { Display } from "../base/sessions/gui.ts";
import { displayRects, monitorAt } from "./displays.ts";
import type { Rules, Screen, Tile } from "./rules.ts";

/** The layer of a tile that names none, and the last one that is shown. */
export const LAST_LAYER = 9999;

/** A tile that has room. */
export interface Area {
  readonly tile: Tile;
  readonly rect: Rect;
  readonly layer: number;
  readonly parent?: Area;
  readonly children: readonly Area[];
}

/** A screen, laid out whether or not it is visible. */
export interface ScreenArea extends Area {
  readonly tile: Screen;
  readonly visible: boolean;
  readonly monitor: string;
}

/** An area with a name, to which rules can assign windows. */
export interface Target {
  readonly area: Area;
  readonly screen: ScreenArea;
  /** Within a layer, the windows of a higher order lie in front. */
  readonly order: number;
}

/** All screens, laid out. */
export interface Areas {
  readonly screens: readonly ScreenArea[];
  readonly targets: ReadonlyMap<string | undefined, Target>;
  /** The tiles whose fixed children do not fit. */
  readonly overfull: readonly Tile[];
}

/** Returns how long each of `tiles` is within `length`, or nothing if the fixed ones exceed it. */
function share(tiles: readonly Tile[], length: number): number[] | undefined {
  let free = length;
  let weights = 0;
  for (const { size, weight = 1 } of tiles) {
    if (size === undefined) weights += weight;
    else free -= size;
  }
  if (free < 0) return;
  const last = tiles.findLastIndex(({ size }) => size === undefined);
  let left = free;
  return tiles.map(({ size, weight = 1 }, index) => {
    if (size !== undefined) return size;
    if (index === last) return left;
    const part = weights && Math.floor(weight * free / weights);
    left -= part;
    return part;
  });
}

/** Lays out all screens. An automatic tile has room only if a name in it is `occupied`. */
export function layOut(
  rules: Rules,
  monitors: readonly Display[],
  occupied: ReadonlySet<string | undefined>,
): Areas {
  const screens: ScreenArea[] = [];
  const targets = new Map<string | undefined, Target>();
  const overfull: Tile[] = [];
  let order = 0;

  const takesRoom = (tile: Tile): boolean =>
    !tile.auto || occupied.has(tile.name) || tile.children.some(takesRoom);
  const register = (area: Area, screen: ScreenArea): void => {
    const { name } = area.tile;
    if (name === undefined || targets.has(name)) return;
    // The parts of one split share an order, so raising a window puts it first among them.
    targets.set(name, { area, screen, order: area.tile.auto ? order : order++ });
  };
  const divide = (parent: Area & { children: Area[] }, screen: ScreenArea): void => {
    const tiles = parent.tile.children.filter(takesRoom);
    const stacked = parent.tile.type === "column";
    const { x, y, width, height } = parent.rect;
    const lengths = share(tiles, stacked ? height : width);
    if (!lengths) return void overfull.push(parent.tile);
    let at = 0;
    tiles.forEach((tile, index) => {
      const rect = stacked
        ? { x, y: y + at, width, height: lengths[index] }
        : { x: x + at, y, width: lengths[index], height };
      at += lengths[index];
      // Splitting a tile must not move its window to another layer.
      const layer = tile.layer ?? (tile.auto ? parent.layer : LAST_LAYER);
      const area = { tile, rect, layer, parent, children: [] };
      parent.children.push(area);
      divide(area, screen);
      register(area, screen);
    });
  };

  const rectOf = displayRects(rules, monitors);
  const shown: Rect[] = [];
  for (const tile of rules.screens) {
    const rect = rectOf(tile.display);
    const visible = !shown.some((other) => sameRect(other, rect));
    if (visible) shown.push(rect);
    const monitor = monitorAt(rect, monitors);
    const screen = { tile, rect, layer: tile.layer ?? LAST_LAYER, children: [], visible, monitor };
    screens.push(screen);
    register(screen, screen);
    divide(screen, screen);
  }
  return { screens, targets, overfull };
}

/** Returns the areas in `area` that are not divided, in reading order. */
export function leavesOf(area: Area): Area[] {
  return area.children.length ? area.children.flatMap(leavesOf) : [area];
}

/** Returns the first of the areas with the most cells. */
export function largest(areas: readonly Area[]): Area {
  const cells = ({ rect }: Area): number => rect.width * rect.height;
  return areas.reduce((best, area) => cells(area) > cells(best) ? area : best);
}
