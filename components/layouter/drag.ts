/** What the pointer does to a window between press and release. */
import { clamp, contains, grow, type Point, type Rect } from "../base/geometry.ts";
import type { FramePart } from "../base/reports/window_stack.ts";
import { leavesOf } from "./areas.ts";
import { arrange, inside, type Spot, spotOf } from "./arrangement.ts";
import { moveBorder } from "./borders.ts";
import { type Desk, isHorizontal, type Side, withRule } from "./desk.ts";
import { moveFloat } from "./floating.ts";
import { carryToScreen } from "./moves.ts";
import { moveToArea } from "./tiling.ts";

/** How near to an edge, as a share of the whole, counts as being at it. */
const EDGE_SHARE = 0.25;
const SIDES: readonly Side[] = ["left", "right", "top", "bottom"];

/** A window in the grip of the pointer. */
export interface Drag {
  readonly id: number;
  readonly part?: FramePart;
  /** Where the pointer was at the start. */
  readonly from: Point;
  /** The content of a float, or the tile, at the start. */
  readonly rect: Rect;
  /** The pointer has left its first cell, so this is more than a click. */
  readonly moved?: boolean;
}

/** Grips `part` of a window, with the pointer at `from`. */
export function startDrag(spot: Spot, part: FramePart | undefined, from: Point): Drag {
  return { id: spot.id, part, from, rect: spot.floating ? spot.content : spot.area.rect };
}

/** Returns the front-most visible window whose frame is under `point`. */
export function windowAt(desk: Desk, point: Point): Spot | undefined {
  return arrange(desk).spots.find(({ visible, clip, content }) =>
    visible && contains(clip, point) && contains(grow(content, desk.margins), point)
  );
}

/** Returns the part that free arranging grabs: the outer quarters size, and the middle moves. */
export function partByPosition(desk: Desk, { content }: Spot, point: Point): FramePart {
  const { x, y, width, height } = grow(content, desk.margins);
  const pick = (offset: number, length: number, low: Side, high: Side): Side[] => {
    const percent = Math.floor(100 * offset / length);
    return percent <= 25 ? [low] : percent > 75 ? [high] : [];
  };
  const sides = [
    ...pick(point.y - y, height, "top", "bottom"),
    ...pick(point.x - x, width, "left", "right"),
  ];
  return (sides.join("_") || "title") as FramePart;
}

function isButton(part: FramePart | undefined): boolean {
  return part === "closer" || part === "maximizer" || part === "minimizer";
}

/** Returns the sides that a drag moves. With none, it moves the window. */
function sidesOf({ part }: Drag, spot: Spot): Side[] {
  if (spot.floating && !spot.window.resizeable) return [];
  return SIDES.filter((side) => part?.split("_").includes(side));
}

function edgeOf({ x, y, width, height }: Rect, side: Side): number {
  return { left: x, right: x + width, top: y, bottom: y + height }[side];
}

/** Asks for the dragged size. The client's real one decides the corner, so the far edge stays. */
function sizeFloat(desk: Desk, spot: Spot, { rect }: Drag, sides: Side[], by: Point): Desk {
  const room = inside(spot.area.rect, desk.margins);
  const resize = (axis: "x" | "y", length: "width" | "height", low: Side, high: Side): number[] => {
    const [start, end] = [edgeOf(rect, low), edgeOf(rect, high)];
    const origin = spot.area.rect[axis];
    if (sides.includes(low)) {
      const edge = clamp(start + by[axis], Math.min(start, edgeOf(room, low)), end - 1);
      return [end - spot.window[length] - origin, end - edge];
    }
    const edge = clamp(end + by[axis], start + 1, Math.max(end, edgeOf(room, high)));
    return [start - origin, (sides.includes(high) ? edge : end) - start];
  };
  const [x, width] = resize("x", "width", "left", "right");
  const [y, height] = resize("y", "height", "top", "bottom");
  return withRule(desk, spot.label, { x, y, width, height });
}

function screenAt(desk: Desk, point: Point): Spot["screen"] | undefined {
  return arrange(desk).screens.find(({ visible, rect }) => visible && contains(rect, point));
}

/** Returns the desk with the pointer at `point`. Doing it twice changes nothing more. */
export function dragTo(desk: Desk, drag: Drag, point: Point): Desk {
  const spot = spotOf(desk, drag.id);
  if (!spot || spot.maximized || !drag.moved || isButton(drag.part)) return desk;
  const by = { x: point.x - drag.from.x, y: point.y - drag.from.y };
  const sides = sidesOf(drag, spot);
  if (spot.floating) {
    if (sides.length) return sizeFloat(desk, spot, drag, sides, by);
    const corner = { x: drag.rect.x + by.x, y: drag.rect.y + by.y };
    return moveFloat(desk, spot, corner, screenAt(desk, point) ?? spot.area);
  }
  return sides.reduce((next, side) => {
    const { area } = spotOf(next, drag.id) ?? spot;
    const goal = edgeOf(drag.rect, side) + (isHorizontal(side) ? by.x : by.y);
    return moveBorder(next, area, side, goal - edgeOf(area.rect, side));
  }, desk);
}

function edgeAt({ x, y, width, height }: Rect, point: Point): Side | undefined {
  const [across, down] = [(point.x - x + 0.5) / width, (point.y - y + 0.5) / height];
  const shares = [across, 1 - across, down, 1 - down];
  const least = Math.min(...shares);
  return least < EDGE_SHARE ? SIDES[shares.indexOf(least)] : undefined;
}

/** Returns the desk after a release at `point`. */
export function dropAt(desk: Desk, drag: Drag, point: Point): Desk {
  const spot = spotOf(desk, drag.id);
  if (!spot || spot.maximized || !drag.moved || isButton(drag.part)) return desk;
  const sized = sidesOf(drag, spot).length > 0;
  if (spot.floating) {
    const { width, height } = spot.window;
    return sized ? withRule(desk, spot.label, { width, height }) : desk;
  }
  const screen = sized ? undefined : screenAt(desk, point);
  if (!screen) return desk;
  const area = leavesOf(screen).find(({ rect }) => contains(rect, point));
  if (!area) return carryToScreen(desk, spot, screen.tile.name);
  return moveToArea(desk, spot, area, edgeAt(area.rect, point));
}

/** Returns the frame that a dragged tile would get at `point`, if that is another than it has. */
export function previewAt(desk: Desk, drag: Drag, point: Point): Rect | undefined {
  if (spotOf(desk, drag.id)?.floating) return;
  const dropped = dropAt(desk, drag, point);
  return dropped === desk ? undefined : spotOf(dropped, drag.id)?.clip;
}
