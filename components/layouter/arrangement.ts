/** Where the rules put each window. */
import { clamp, grow, type Margins, type Point, type Rect, type Size } from "../base/geometry.ts";
import type { ListedWindow } from "../base/reports/window_stack.ts";
import {
  type Area,
  type Areas,
  LAST_LAYER,
  layOut,
  type ScreenArea,
  type Target,
} from "./areas.ts";
import type { Desk } from "./desk.ts";
import { type Assign, floats, isExact, ruleFor } from "./rules.ts";

/** Cells of a title row that stay in the target: past the corner, or past the buttons. */
const REACH = { start: 4, end: 10 };

/** A window that has a rule and a target. */
export interface Spot extends Target {
  readonly id: number;
  readonly label: string;
  readonly window: ListedWindow;
  readonly rule: Assign;
  readonly floating: boolean;
  readonly maximized: boolean;
  /** It is drawn whenever its screen is. */
  readonly shown: boolean;
  readonly visible: boolean;
  /** The area that it is clipped to: its target, or the screen for a maximized tile. */
  readonly boundary: Area;
  /** The cells that it may draw in. */
  readonly clip: Rect;
  readonly content: Rect;
  /** The size that its client is asked for. */
  readonly wanted: Size;
}

/** The areas, with the windows in them. */
export interface Arrangement extends Areas {
  /** Front first, those of visible screens before the rest. */
  readonly spots: readonly Spot[];
  readonly byId: ReadonlyMap<number, Spot>;
}

/** Returns what `margins` leave of `frame`, but at least one cell. */
export function inside(frame: Rect, { top, bottom, left, right }: Margins): Rect {
  return {
    x: frame.x + left,
    y: frame.y + top,
    width: Math.max(1, frame.width - left - right),
    height: Math.max(1, frame.height - top - bottom),
  };
}

/** Returns the place nearest to that of `content` at which its title can be grabbed in `target`. */
export function withinReach(content: Rect, target: Rect, margins: Margins): Point {
  const frame = grow(content, margins);
  const leftmost = target.x - Math.max(0, frame.width - REACH.end);
  const rightmost = target.x + target.width - Math.min(frame.width, REACH.start);
  return {
    x: clamp(frame.x, leftmost, rightmost) + margins.left,
    y: clamp(frame.y, target.y, target.y + target.height - 1) + margins.top,
  };
}

/** Returns where `content` shows. On an axis on which it is out of reach, it comes wholly back. */
function rescued(content: Rect, target: Rect, margins: Margins): Point {
  const reach = withinReach(content, target, margins);
  const room = inside(target, margins);
  const place = (axis: keyof Point, length: keyof Size): number => {
    if (reach[axis] === content[axis]) return content[axis];
    return room[axis] +
      clamp(content[axis] - room[axis], 0, Math.max(0, room[length] - content[length]));
  };
  return { x: place("x", "width"), y: place("y", "height") };
}

/** With shared borders, a frame reaches into the neighbours to its right and below. */
function tileFrame({ rect }: Area, { rect: screen }: ScreenArea, { margins }: Desk): Rect {
  if (!margins.shared) return rect;
  const right = rect.x + rect.width < screen.x + screen.width ? margins.right : 0;
  const bottom = rect.y + rect.height < screen.y + screen.height ? margins.bottom : 0;
  return grow(rect, { top: 0, left: 0, right, bottom });
}

function spotFor(desk: Desk, window: ListedWindow, rule: Assign, target: Target): Spot {
  const { area, screen, order } = target;
  const floating = floats(rule);
  const maximized = rule.maximized === true;
  const boundary = maximized && !floating ? screen : area;
  const clip = floating ? area.rect : tileFrame(boundary, screen, desk);
  let { width, height } = window;
  let wanted: Size;
  let corner: Point;
  if (floating && !maximized) {
    const sized = rule.width !== undefined && rule.height !== undefined;
    wanted = sized ? { width: rule.width!, height: rule.height! } : { width, height };
    const [x, y] = [clip.x + (Number(rule.x) || 0), clip.y + (Number(rule.y) || 0)];
    corner = rescued({ x, y, width, height }, clip, desk.margins);
  } else {
    corner = wanted = inside(clip, desk.margins);
    width = Math.min(width, wanted.width);
    height = Math.min(height, wanted.height);
  }
  const shown = !rule.hidden && !window.hidden && area.layer <= LAST_LAYER;
  return {
    id: window.id,
    label: window.label,
    window,
    rule,
    area,
    screen,
    order,
    floating,
    maximized,
    shown,
    visible: shown && screen.visible,
    boundary,
    clip,
    content: { x: corner.x, y: corner.y, width, height },
    wanted,
  };
}

function stack(spots: readonly Spot[], { rules }: Desk): Spot[] {
  const positions = new Map(rules.assigns.map((assign, index) => [assign, index]));
  const layerOf = (spot: Spot): number => {
    if (spot.floating || !spot.maximized) return spot.area.layer;
    // No other tile of its screen may cover a maximized one.
    const tiles = spots.filter((other) => other.screen === spot.screen && !other.floating);
    return Math.min(...tiles.map(({ area }) => area.layer));
  };
  return spots.map((spot, age) => ({
    spot,
    age,
    layer: layerOf(spot),
    kind: spot.floating ? 0 : spot.maximized ? 1 : 2,
    order: spot.boundary === spot.area ? spot.order : -1,
    position: positions.get(spot.rule)!,
  })).sort((a, b) =>
    +b.spot.screen.visible - +a.spot.screen.visible || a.layer - b.layer || a.kind - b.kind ||
    b.order - a.order || a.position - b.position || b.age - a.age
  ).map(({ spot }) => spot);
}

function compute(desk: Desk): Arrangement {
  const ruled = desk.windows.flatMap((window) => {
    const rule = ruleFor(desk.rules, window.label);
    return rule && isExact(rule) && rule.target !== undefined ? [{ window, rule }] : [];
  });
  const occupied = new Set(
    ruled.filter(({ window, rule }) => !window.hidden && !rule.hidden)
      .map(({ rule }) => rule.target),
  );
  const areas = layOut(desk.rules, desk.monitors, occupied);
  const spots = ruled.flatMap(({ window, rule }) => {
    const target = areas.targets.get(rule.target);
    return target ? [spotFor(desk, window, rule, target)] : [];
  });
  const byId = new Map(spots.map((spot) => [spot.id, spot]));
  return { ...areas, spots: stack(spots, desk), byId };
}

/** Each step of an operation asks again, and most leave the geometry as it is. */
const LATEST = new WeakMap<Desk["rules"], { desk: Desk; arrangement: Arrangement }>();

/** Returns the areas and windows of `desk`, laid out. */
export function arrange(desk: Desk): Arrangement {
  const known = LATEST.get(desk.rules);
  if (
    known?.desk.windows === desk.windows && known.desk.monitors === desk.monitors &&
    known.desk.margins === desk.margins
  ) return known.arrangement;
  const arrangement = compute(desk);
  LATEST.set(desk.rules, { desk, arrangement });
  return arrangement;
}

/** Returns where the window `id` is, if it is anywhere. */
export function spotOf(desk: Desk, id: number | undefined): Spot | undefined {
  return id === undefined ? undefined : arrange(desk).byId.get(id);
}

/** Returns the screen called `name`, laid out. */
export function screenArea(desk: Desk, name: string | undefined): ScreenArea | undefined {
  return arrange(desk).screens.find(({ tile }) => tile.name === name);
}

/** Returns the tiled windows that the screen `name` shows, most recently focused first. */
export function tilesOn(desk: Desk, name: string | undefined): Spot[] {
  return recent(desk).filter((spot) =>
    spot.shown && !spot.floating && spot.screen.tile.name === name
  );
}

/** Returns the windows that have a place: the focused one, then the history. */
export function recent(desk: Desk): Spot[] {
  const { byId } = arrange(desk);
  return [...new Set([desk.focus, ...desk.history])].flatMap((id) => byId.get(id) ?? []);
}
