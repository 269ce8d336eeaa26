/** Moves the border between tiles, and no other. */
import { clamp } from "../base/geometry.ts";
import type { Area } from "./areas.ts";
import { type Desk, isHorizontal, type Side, signOf } from "./desk.ts";
import { childType, replaceTile, type Tile } from "./rules.ts";
import { SMALLEST_TILE } from "./tiling.ts";

/** Two neighbours, and the axis along which they lie. */
interface Border {
  readonly axis: "width" | "height";
  readonly before: Area;
  readonly after: Area;
}

function borderOf(area: Area, side: Side): Border | undefined {
  const { parent } = area;
  if (!parent) return;
  const axis = isHorizontal(side) ? "width" : "height";
  const other = parent.children[parent.children.indexOf(area) + signOf(side)];
  if (!other || !dividesAlong(parent, axis)) return borderOf(parent, side);
  return signOf(side) > 0
    ? { axis, before: area, after: other }
    : { axis, before: other, after: area };
}

function dividesAlong({ tile }: Area, axis: Border["axis"]): boolean {
  return (childType(tile) === "column") === (axis === "width");
}

/** Returns the child that takes up a change at the `end` or the start of `area`. */
function yielding({ children }: Area, end: boolean): Area | undefined {
  return children.filter(({ tile }) => tile.size === undefined).at(end ? -1 : 0);
}

/** Returns how many cells `area` can give up at its `end` or start. */
function slack(area: Area, axis: Border["axis"], end: boolean): number {
  const { rect, children } = area;
  if (!children.length) return Math.max(0, rect[axis] - SMALLEST_TILE[axis]);
  if (!dividesAlong(area, axis)) {
    return children.reduce((least, child) => Math.min(least, slack(child, axis, end)), Infinity);
  }
  const child = yielding(area, end);
  if (child) return slack(child, axis, end);
  return children.reduce((unused, { rect }) => unused - rect[axis], rect[axis]);
}

type Change = Readonly<{ area: Area; by: number; end: boolean }>;

/** Returns the tile of `parent` with its children changed. Weights become counts of cells. */
function refit(parent: Area, axis: Border["axis"], changes: readonly Change[]): Tile {
  const areas = new Map(parent.children.map((area) => [area.tile, area]));
  const weighted = parent.children.filter(({ tile }) => tile.size === undefined);
  const cellsPerWeight = weighted.reduce((sum, { rect }) => sum + rect[axis], 0) /
    (weighted.reduce((sum, { tile }) => sum + (tile.weight ?? 1), 0) || 1);
  const children = parent.tile.children.map((old) => {
    const area = areas.get(old);
    const change = changes.find((change) => change.area === area);
    const tile = change ? stretch(change, axis) : old;
    const cells = area ? area.rect[axis] + (change?.by ?? 0) : undefined;
    if (old.size !== undefined) return { ...tile, size: cells ?? old.size };
    if (area && weighted.length === 1 && areas.size === parent.tile.children.length) return tile;
    // A tile that waits for its window keeps its share.
    const weight = cells ?? Math.round((old.weight ?? 1) * cellsPerWeight);
    return { ...tile, weight: Math.max(1, weight) };
  });
  return { ...parent.tile, children };
}

/** Returns the tile of a changing area, with the borders inside it kept where they are. */
function stretch({ area, by, end }: Change, axis: Border["axis"]): Tile {
  if (dividesAlong(area, axis)) {
    const child = yielding(area, end);
    return child ? refit(area, axis, [{ area: child, by, end }]) : area.tile;
  }
  const areas = new Map(area.children.map((child) => [child.tile, child]));
  const children = area.tile.children.map((tile) => {
    const child = areas.get(tile);
    return child ? stretch({ area: child, by, end }, axis) : tile;
  });
  return { ...area.tile, children };
}

/** Whether another tile lies beyond that side of `area`. */
export function hasBorder(area: Area, side: Side): boolean {
  return borderOf(area, side) !== undefined;
}

/** Moves that side of `area` right or down by `cells`, as far as the tiles there can give. */
export function moveBorder(desk: Desk, area: Area, side: Side, cells: number): Desk {
  const border = borderOf(area, side);
  if (!border) return desk;
  const { axis, before, after } = border;
  const by = clamp(cells, -slack(before, axis, true), slack(after, axis, false));
  if (!by) return desk;
  const parent = before.parent!;
  const tile = refit(parent, axis, [
    { area: before, by, end: true },
    { area: after, by: -by, end: false },
  ]);
  return { ...desk, rules: replaceTile(desk.rules, parent.tile, tile) };
}
