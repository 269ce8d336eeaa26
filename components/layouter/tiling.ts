/** Gives windows tiles, and exchanges them. */
import type { Size } from "../base/geometry.ts";
import { type Area, largest, leavesOf } from "./areas.ts";
import { screenArea, type Spot, spotOf, tilesOn } from "./arrangement.ts";
import { type Desk, isHorizontal, type Side, withRule } from "./desk.ts";
import { amend, type Assign } from "./rules.ts";
import { enter, isReserved, naturalSide, split, tidy, type Vacancy } from "./tile_tree.ts";

/** Below this, a new window halves the largest tile in place of the focused one. */
const SMALLEST_HALF: Size = { width: 20, height: 5 };
/** A frame around one cell: as small as a tile gets where the user chooses it. */
export const SMALLEST_TILE: Size = { width: 3, height: 3 };

/** What takes the traces of floating out of a rule. */
export const TILED: Assign = {
  x: undefined,
  y: undefined,
  width: undefined,
  height: undefined,
  home: undefined,
  maximized: undefined,
};

/** Whether both halves of `area`, cut for `side`, are at least `least`. */
function canHalve({ rect }: Area, side: Side, least: Size): boolean {
  const [across, down] = isHorizontal(side) ? [2, 1] : [1, 2];
  return rect.width >= across * least.width && rect.height >= down * least.height;
}

/** Which tile a window should halve, and how. */
export interface TileWish {
  /** A user who names a side means the focused tile, however small. */
  readonly side?: Side;
  /** The window whose tile is halved, however small. */
  readonly beside?: number;
  /** The window that counts as focused. */
  readonly after?: number;
}

function vacancyOn(desk: Desk, name: string, { side, beside, after }: TileWish): Vacancy {
  const { rules } = desk;
  // A tile whose hand-written parts do not fit looks undivided, but has no room for more.
  const leaves = leavesOf(screenArea(desk, name)!)
    .filter(({ tile }) => tile.children.every(({ auto }) => auto));
  if (!leaves.length) return { rules, name };
  const tiles = tilesOn(desk, name).filter(({ area }) => leaves.includes(area));
  if (!tiles.length) {
    const free = leaves.filter(({ tile }) => !isReserved(rules, tile));
    return enter(rules, largest(free.length ? free : leaves));
  }
  const anchor = tiles.find(({ id }) => id === (beside ?? after)) ?? tiles[0];
  let { area } = anchor;
  const least = side || anchor.id === beside ? SMALLEST_TILE : SMALLEST_HALF;
  if (!canHalve(area, side ?? naturalSide(area), least)) {
    area = largest(leaves.filter((leaf) => tiles.some((tile) => tile.area === leaf)));
  }
  return split(rules, area, side ?? naturalSide(area));
}

function occupy(desk: Desk, label: string, { rules, name }: Vacancy): Desk {
  return { ...desk, rules: tidy(amend(rules, label, { ...TILED, target: name })) };
}

/** Takes the window `label` from where it is, and gives it a tile on the screen `name`. */
export function tileOn(desk: Desk, label: string, name: string, wish: TileWish = {}): Desk {
  const rules = tidy(amend(desk.rules, label, { ...TILED, target: undefined }));
  const without = { ...desk, rules };
  return occupy(without, label, vacancyOn(without, name, wish));
}

/** Moves a tiled window to the undivided `area`: into the half at `side`, or by a swap. */
export function moveToArea(desk: Desk, spot: Spot, area: Area, side?: Side): Desk {
  if (area === spot.area) return desk;
  const other = desk.windows.map(({ id }) => spotOf(desk, id))
    .findLast((other) => other?.area === area && other.shown && !other.floating);
  if (!other) {
    const divided = area.tile.children.some(({ auto }) => !auto);
    return divided ? desk : occupy(desk, spot.label, enter(desk.rules, area));
  }
  if (side && canHalve(area, side, SMALLEST_TILE)) {
    return occupy(desk, spot.label, split(desk.rules, area, side));
  }
  const moved = withRule(desk, spot.label, { target: other.rule.target });
  return withRule(moved, other.label, { target: spot.rule.target });
}
