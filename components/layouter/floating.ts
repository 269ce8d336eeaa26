/** Places floating windows. */
import { clamp, type Point, type Rect, type Size } from "../base/geometry.ts";
import type { ListedWindow } from "../base/reports/window_stack.ts";
import type { Area } from "./areas.ts";
import { arrange, inside, type Spot, spotOf, withinReach } from "./arrangement.ts";
import { type Desk, raise, withRule } from "./desk.ts";
import { type Assign, screenHolding } from "./rules.ts";
import { LONGEST_SIDE } from "./rules_xml.ts";
import { tidy } from "./tile_tree.ts";
import { TILED, tileOn } from "./tiling.ts";

/** The share of its target that a window without a size of its own takes, on each axis. */
const DEFAULT_SHARE = 0.6;
/** A screen smaller than this is so only for a while, and a float keeps its size for good. */
const SMALLEST_DEFAULT: Size = { width: 20, height: 5 };
/** From one window of a cascade to the next. */
const CASCADE: Point = { x: 4, y: 2 };

function sizeIn(target: Rect, room: Size, window: ListedWindow, wish: Assign): Size {
  if (wish.width !== undefined && wish.height !== undefined) {
    return { width: wish.width, height: wish.height };
  }
  const length = (axis: keyof Size, position: Assign["x"]): number => {
    const tiny = position === undefined && target[axis] < SMALLEST_DEFAULT[axis];
    if (window.anySize && tiny) return SMALLEST_DEFAULT[axis];
    if (window.anySize) return clamp(Math.floor(target[axis] * DEFAULT_SHARE), 1, room[axis]);
    const fitted = window.resizeable && typeof position !== "number";
    return clamp(window[axis], 1, fitted ? room[axis] : LONGEST_SIDE);
  };
  return { width: length("width", wish.x), height: length("height", wish.y) };
}

/**
 * Returns the four numbers of a floating rule in `area`. Where `wish` gives no position, the window
 * starts at the centre, and for `any` near the corner; from there it cascades to a free place.
 */
export function floatIn(desk: Desk, window: ListedWindow, area: Area, wish: Assign): Assign {
  const { rect } = area;
  const room = inside({ ...rect, x: 0, y: 0 }, desk.margins);
  const { width, height } = sizeIn(rect, room, window, wish);
  const spare = { x: Math.max(0, room.width - width), y: Math.max(0, room.height - height) };
  const position = (axis: keyof Point, step: number): number => {
    const given = wish[axis];
    if (typeof given === "number") return given;
    const start = given === "any" ? CASCADE[axis] : Math.floor(spare[axis] / 2);
    return room[axis] + (start + step * CASCADE[axis]) % (spare[axis] + 1);
  };
  const taken = new Set(
    arrange(desk).spots.filter((spot) => spot.floating && spot.area.tile === area.tile)
      .filter(({ label }) => label !== window.label).map(({ rule }) => `${rule.x},${rule.y}`),
  );
  let step = 0;
  while (step < taken.size && taken.has(`${position("x", step)},${position("y", step)}`)) step++;
  return { target: area.tile.name, x: position("x", step), y: position("y", step), width, height };
}

/** Puts a floating window's content at `corner` of the panorama, as a window of `area`. */
export function moveFloat(desk: Desk, spot: Spot, corner: Point, area: Area = spot.area): Desk {
  const { x, y } = withinReach({ ...spot.content, ...corner }, area.rect, desk.margins);
  return withRule(desk, spot.label, {
    target: area.tile.name,
    x: x - area.rect.x,
    y: y - area.rect.y,
  });
}

/** Floats a tiled window, or tiles a floating one: where it came from, if that is on its screen. */
export function toggleFloat(desk: Desk, spot: Spot): Desk {
  const { label, rule, screen } = spot;
  if (!spot.floating) {
    const place = floatIn(desk, spot.window, screen, {});
    return raise(withRule(desk, label, { ...place, home: rule.target, maximized: false }), label);
  }
  if (screenHolding(desk.rules, rule.home) === screen.tile) {
    const back = withRule(desk, label, { ...TILED, target: rule.home });
    if (spotOf(back, spot.id)) return { ...back, rules: tidy(back.rules) };
  }
  return tileOn(desk, label, screen.tile.name);
}
