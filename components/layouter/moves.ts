/** What happens to one window as a whole: maximizing, hiding, and going to another screen. */
import { grow, intersect } from "../base/geometry.ts";
import { screenArea, type Spot, spotOf, tilesOn } from "./arrangement.ts";
import { type Desk, raise, withRule } from "./desk.ts";
import { activate } from "./focus.ts";
import { ruleFor } from "./rules.ts";
import { tidy } from "./tile_tree.ts";
import { tileOn } from "./tiling.ts";

/** A float keeps its offset on another screen if this much of its frame is then on it. */
const LEAST_OVERLAP = { width: 6, height: 3 };

/** Maximizes or restores a window, and raises it. */
export function toggleMaximized(desk: Desk, { label, maximized }: Spot): Desk {
  return raise(withRule({ ...desk, zoomed: true }, label, { maximized: !maximized }), label);
}

/** Sends a window to the screen `name`: a float to the same place, a tile to a tile of its own. */
export function sendToScreen(desk: Desk, spot: Spot, name: string): Desk {
  const screen = screenArea(desk, name)!;
  const { label, content, area } = spot;
  if (screen === spot.screen) return desk;
  if (!spot.floating) return raise(tileOn(desk, label, name), label);
  const from = spot.maximized ? { x: Number(spot.rule.x), y: Number(spot.rule.y) } : {
    x: content.x - spot.screen.rect.x,
    y: content.y - spot.screen.rect.y,
  };
  const frame = grow({ ...content, ...from }, desk.margins);
  const seen = intersect(frame, { ...screen.rect, x: 0, y: 0 });
  const fits = (["width", "height"] as const)
    .every((axis) => seen[axis] >= Math.min(LEAST_OVERLAP[axis], frame[axis], area.rect[axis]));
  const corner = fits ? from : { x: desk.margins.left, y: desk.margins.top };
  const moved = withRule(desk, label, { ...corner, target: name, home: undefined });
  return raise({ ...moved, rules: tidy(moved.rules) }, label);
}

/** Takes a window along to the screen `name`. Hand-written rules stack there, as in Genode. */
export function carryToScreen(desk: Desk, spot: Spot, name: string): Desk {
  const plain = !spot.floating && !spot.rule.auto &&
    !screenArea(desk, name)!.tile.children.length &&
    tilesOn(desk, name).every(({ rule }) => !rule.auto);
  if (!plain || spot.screen.tile.name === name) return sendToScreen(desk, spot, name);
  const moved = withRule(desk, spot.label, { target: name });
  return raise({ ...moved, rules: tidy(moved.rules) }, spot.label);
}

/** Hides a visible window. Shows any other, and brings it to the current screen if it floats. */
export function toggleVisible(desk: Desk, id: number, label: string): Desk {
  const spot = spotOf(desk, id);
  if (spot?.visible) return withRule(desk, label, { hidden: true });
  if (!spot && !ruleFor(desk.rules, label)?.hidden) return desk;
  const fetch = spot?.floating && desk.screen !== undefined;
  return activate(fetch ? sendToScreen(desk, spot, desk.screen!) : desk, id);
}
