/** Adds automatic tiles to the rules, and takes them out again. */
import type { Area } from "./areas.ts";
import { isHorizontal, type Side, signOf } from "./desk.ts";
import {
  type Assign,
  childType,
  floats,
  isExact,
  replaceTile,
  type Rules,
  type Screen,
  type Tile,
  tilesIn,
} from "./rules.ts";

/** Deeper tiles get siblings in place of children, so that saved rules can be read back. */
const DEEPEST_SPLIT = 60;

/** Rules with a tile for one more window, and that tile's name. */
export type Vacancy = Readonly<{ rules: Rules; name: string }>;

/** Returns tiles that make `parts` the content of `parent`, in a wrapper if their kind needs one. */
export function nested(parent: Pick<Tile, "type">, parts: readonly Tile[]): readonly Tile[] {
  const type = childType(parent);
  return parts[0].type === type ? parts : [{ type, auto: true, children: parts }];
}

/** Returns an undivided automatic tile. */
export function autoLeaf(type: Tile["type"], name: string | undefined): Tile {
  return { type, name, auto: true, children: [] };
}

function namesInUse({ assigns }: Rules): Set<string | undefined> {
  const names = new Set(assigns.flatMap(({ target, home }) => [target, home]));
  names.delete(undefined);
  return names;
}

/** Returns a source of names that nothing in `rules` has or refers to. */
function freshNames(rules: Rules): () => string {
  const taken = namesInUse(rules);
  for (const screen of rules.screens) for (const { name } of tilesIn(screen)) taken.add(name);
  let number = 0;
  return () => {
    while (taken.has(`tile_${++number}`));
    return `tile_${number}`;
  };
}

/** Whether `assign` keeps the tile `name` for its window, which may be absent or afloat. */
function reserves(assign: Assign, name: string | undefined): boolean {
  return name !== undefined && isExact(assign) &&
    (floats(assign) ? assign.home : assign.target) === name;
}

/** Whether an exact rule keeps the tile for its window. */
export function isReserved({ assigns }: Rules, { name }: Tile): boolean {
  return assigns.some((assign) => reserves(assign, name));
}

/** Returns the side at which halving `area` cuts what looks longer: cells are twice as high. */
export function naturalSide({ rect }: Area): Side {
  return rect.width >= 2 * rect.height ? "right" : "bottom";
}

function depthOf({ parent }: Area): number {
  return parent ? depthOf(parent) + 1 : 0;
}

/** Adds a last child to `tile`, as heavy as its siblings are on average. */
function append(rules: Rules, tile: Tile): Vacancy {
  const name = freshNames(rules)();
  const total = tile.children.reduce((sum, { weight = 1 }) => sum + weight, 0);
  const weight = Math.round(total / Math.max(1, tile.children.length));
  const leaf = { ...autoLeaf(childType(tile), name), weight: weight > 1 ? weight : undefined };
  return { rules: replaceTile(rules, tile, { ...tile, children: [...tile.children, leaf] }), name };
}

/** Halves the undivided `area`. Its windows keep one half, and the one at `side` is vacant. */
export function split(rules: Rules, area: Area, side: Side): Vacancy {
  const { tile } = area;
  if (depthOf(area) > DEEPEST_SPLIT) return append(rules, area.parent!.tile);
  const fresh = freshNames(rules);
  const kept = tile.auto ? tile.name : fresh();
  const name = fresh();
  const type = isHorizontal(side) ? "column" : "row";
  const halves = (signOf(side) > 0 ? [kept, name] : [name, kept]).map((n) => autoLeaf(type, n));
  const children = [...tile.children, ...nested(tile, halves)];
  const assigns = rules.assigns.map((assign) => {
    if (!reserves(assign, tile.name)) return assign;
    return floats(assign) ? { ...assign, home: kept } : { ...assign, target: kept };
  });
  const parent = { ...tile, name: tile.auto ? undefined : tile.name, children };
  return { rules: replaceTile({ ...rules, assigns }, tile, parent), name };
}

/** Gives a window all of the empty `area`, and keeps a place for any that is expected there. */
export function enter(rules: Rules, area: Area): Vacancy {
  const { tile } = area;
  if (tile.children.length || tile.name === undefined) return append(rules, tile);
  if (isReserved(rules, tile)) return split(rules, area, naturalSide(area));
  return { rules, name: tile.name };
}

/** Removes the automatic tiles that no rule refers to, and undoes splits with one part left. */
export function tidy(rules: Rules): Rules {
  const used = namesInUse(rules);
  const merged = new Map<string | undefined, string>();
  const soleChild = ({ children }: Pick<Tile, "children">): Tile | undefined =>
    children.length === 1 && children[0].auto ? children[0] : undefined;

  const visit = (tile: Tile): Tile => {
    if (!tile.children.length) return tile;
    let { name } = tile;
    let children: readonly Tile[] = tile.children.map(visit)
      .filter((child) => !child.auto || child.children.length || used.has(child.name));
    const only = soleChild({ children });
    const inner = only && soleChild(only);
    if (only && !only.children.length) {
      if (tile.auto && !used.has(name)) name = only.name;
      else if (name !== undefined) used.add(merged.set(only.name, name).get(only.name));
      if (name !== undefined) children = [];
    } else if (inner && !used.has(only.name) && !used.has(inner.name)) {
      children = inner.children;
    }
    return { ...tile, name, children, layout: children.length ? tile.layout : undefined };
  };
  const screens = rules.screens.map((screen) => visit(screen) as Screen);

  const follow = (name: string | undefined): string | undefined => {
    // Repeated names in hand-edited rules could lead in a circle.
    for (let steps = merged.size; steps > 0 && merged.has(name); steps--) name = merged.get(name);
    return name;
  };
  const assigns = rules.assigns.map((assign) =>
    merged.has(assign.target) || merged.has(assign.home)
      ? { ...assign, target: follow(assign.target), home: follow(assign.home) }
      : assign
  );
  return { ...rules, screens, assigns };
}
