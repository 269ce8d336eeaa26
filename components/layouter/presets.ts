/** The four preset layouts. */
import { LAYOUTS } from "../base/actions.ts";
import { sameRect } from "../base/geometry.ts";
import { type Area, leavesOf } from "./areas.ts";
import { spotOf, tilesOn } from "./arrangement.ts";
import type { Desk } from "./desk.ts";
import { replaceTile, type Tile, tilesIn } from "./rules.ts";
import { autoLeaf, nested, tidy } from "./tile_tree.ts";

/** The name of a preset layout. */
export type Preset = typeof LAYOUTS[number];
type Names = readonly (string | undefined)[];

function group(type: "column" | "row", names: Names, weight?: number): Tile {
  const children = names.map((name) => autoLeaf(type === "row" ? "column" : "row", name));
  return { type, weight, auto: true, children };
}

/** Each takes the tiles that have windows, and puts those that wait for one at the end. */
const PRESETS: Readonly<Record<Preset, (names: Names, waiting: Names) => readonly Tile[]>> = {
  columns: (names, waiting) => group("row", [...names, ...waiting]).children,
  rows: (names, waiting) => group("column", [...names, ...waiting]).children,
  main: ([first, ...rest], waiting) => [
    group("column", [first], 3),
    group("column", [...rest, ...waiting], 2),
  ],
  grid(names: Names, waiting: Names): Tile[] {
    const across = Math.ceil(Math.sqrt(names.length));
    const down = Math.ceil(names.length / across);
    return Array.from({ length: down }, (_, row) => {
      const own = names.slice(row * across, (row + 1) * across);
      return group("row", row === down - 1 ? [...own, ...waiting] : own);
    });
  },
};

function isAllAutomatic(tile: Tile): boolean {
  return tilesIn(tile).slice(1).every(({ auto }) => auto);
}

/** Returns the widest area around the current tile in which nothing is hand-written. */
function region(desk: Desk): Area | undefined {
  let area: Area | undefined = tilesOn(desk, desk.screen)[0]?.area;
  while (area?.parent && isAllAutomatic(area.parent.tile)) area = area.parent;
  return area?.children.length && isAllAutomatic(area.tile) ? area : undefined;
}

/** Arranges the automatic tiles around the current one by `preset`, or by the next preset. */
export function applyPreset(desk: Desk, preset?: Preset): Desk {
  const area = region(desk);
  if (!area) return desk;
  const { tile } = area;
  const layout = preset ?? LAYOUTS[(LAYOUTS.indexOf(tile.layout as Preset) + 1) % LAYOUTS.length];
  const names = leavesOf(area).map((leaf) => leaf.tile.name);
  const waiting = tilesIn(tile).slice(1).map(({ name }) => name)
    .filter((name) => name !== undefined && !names.includes(name));
  const children = nested(tile, PRESETS[layout](names, waiting));
  const inRegion = new Set(names);
  const assigns = desk.rules.assigns.map((assign) =>
    assign.maximized && inRegion.has(assign.target) ? { ...assign, maximized: undefined } : assign
  );
  const rules = replaceTile({ ...desk.rules, assigns }, tile, { ...tile, layout, children });
  const next = { ...desk, rules: tidy(rules) };
  const stays = tilesOn(desk, desk.screen)
    .every(({ id, clip }) => sameRect(clip, spotOf(next, id)?.clip ?? clip));
  // Tiles that were split by hand may already look like the first preset.
  return stays && !preset && tile.layout === undefined ? applyPreset(desk, LAYOUTS[1]) : next;
}
