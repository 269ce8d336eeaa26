/** Focusing, moving and resizing by direction. */
import { clamp, grow, type Rect } from "../base/geometry.ts";
import { leavesOf } from "./areas.ts";
import { recent, type Spot, spotOf, tilesOn } from "./arrangement.ts";
import { hasBorder, moveBorder } from "./borders.ts";
import { type Desk, isHorizontal, raise, type Side, signOf, withRule } from "./desk.ts";
import { moveFloat } from "./floating.ts";
import { activate, focusWindow, isAtHand } from "./focus.ts";
import { LONGEST_SIDE } from "./rules_xml.ts";
import { moveToArea } from "./tiling.ts";

/** Returns the cells of one step, which looks equally long in both directions. */
function stepOf(side: Side): number {
  return isHorizontal(side) ? 2 : 1;
}

/** Returns `rect` as spans along and across the way to `side`, with that way counting up. */
function spans({ x, y, width, height }: Rect, side: Side): [number, number, number, number] {
  const [start, length, low, breadth] = isHorizontal(side)
    ? [x, width, y, height]
    : [y, height, x, width];
  const from = signOf(side) > 0 ? start : -start - length;
  return [from, from + length, low, low + breadth];
}

function cheapest<T>(items: readonly T[], cost: (item: T) => number): T | undefined {
  let best: T | undefined;
  let least = Infinity;
  for (const item of items) {
    const price = cost(item);
    if (price < least) [best, least] = [item, price];
  }
  return best;
}

/** Returns the gap to a tile that lies straight beyond that side, and infinity for any other. */
function gap(from: Rect, to: Rect, side: Side): number {
  const [, end, low, high] = spans(from, side);
  const [start, , otherLow, otherHigh] = spans(to, side);
  return start >= end && otherLow < high && low < otherHigh ? start - end : Infinity;
}

/** Returns how far the centre of `to` is that way, where a detour counts double. */
function distance(from: Rect, to: Rect, side: Side): number {
  const [a, b] = [spans(from, side), spans(to, side)];
  const ahead = b[0] + b[1] - a[0] - a[1];
  return ahead > 0 ? ahead + 2 * Math.abs(b[2] + b[3] - a[2] - a[3]) : Infinity;
}

/** Focuses the neighbour at `side`: of several, the one last used. Tiles prefer tiles. */
export function focusToward(desk: Desk, spot: Spot, side: Side): Desk {
  const rectOf = ({ floating, content, area }: Spot): Rect =>
    floating ? grow(content, desk.margins) : area.rect;
  const others = recent(desk).filter((other) => other !== spot && isAtHand(desk, other));
  const tiles = spot.floating ? [] : others.filter(({ floating }) => !floating);
  const rest = others.filter((other) => !tiles.includes(other));
  const next = cheapest(tiles, (other) => gap(rectOf(spot), rectOf(other), side)) ??
    cheapest(rest, (other) => distance(rectOf(spot), rectOf(other), side));
  if (!next) return desk;
  return (next.floating ? activate : focusWindow)(desk, next.id);
}

/** Moves a floating window by a step, and swaps a tile with its neighbour. */
export function moveToward(desk: Desk, spot: Spot, side: Side): Desk {
  if (spot.maximized) return desk;
  if (spot.floating) {
    const { x, y } = spot.content;
    const by = signOf(side) * stepOf(side);
    const corner = isHorizontal(side) ? { x: x + by, y } : { x, y: y + by };
    return raise(moveFloat(desk, spot, corner), spot.label);
  }
  const used = tilesOn(desk, spot.screen.tile.name).map(({ area }) => area)
    .filter(({ children }) => !children.length);
  const areas = [...used, ...leavesOf(spot.screen)].filter((area) => area !== spot.area);
  const area = cheapest(areas, ({ rect }) => gap(spot.area.rect, rect, side));
  return area ? moveToArea(desk, spot, area) : desk;
}

/** Moves the right or bottom border toward `side`; for a tile that has none, the opposite one. */
export function resizeToward(desk: Desk, spot: Spot, side: Side, cells = stepOf(side)): Desk {
  if (spot.maximized) return desk;
  const by = signOf(side) * cells;
  if (!spot.floating) {
    const [far, near]: Side[] = isHorizontal(side) ? ["right", "left"] : ["bottom", "top"];
    return moveBorder(desk, spot.area, hasBorder(spot.area, far) ? far : near, by);
  }
  if (!spot.window.resizeable) return desk;
  const axis = isHorizontal(side) ? "width" : "height";
  const length = clamp(spot.wanted[axis] + by, 1, LONGEST_SIDE);
  return raise(withRule(desk, spot.label, { [axis]: length }), spot.label);
}

/** Focuses the next tile of the screen in reading order. */
export function focusNextTile(desk: Desk): Desk {
  const tiles = tilesOn(desk, desk.screen);
  if (!tiles.length) return desk;
  const leaves = leavesOf(tiles[0].screen);
  const order = tiles.toSorted((a, b) =>
    leaves.indexOf(a.area) - leaves.indexOf(b.area) || a.id - b.id
  );
  const at = order.indexOf(spotOf(desk, desk.focus)!);
  const next = at < 0 ? tiles[0] : order[(at + 1) % order.length];
  const shared = tiles.some((other) => other !== next && other.area === next.area);
  return (shared ? activate : focusWindow)(desk, next.id);
}
