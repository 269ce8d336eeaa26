/** The rules: all the state that a layout has. */
import type { XmlNode } from "../../config/xml.ts";

/** A screen, a column or a row. */
export interface Tile {
  readonly type: "screen" | "column" | "row";
  readonly name?: string;
  readonly weight?: number;
  /** The fixed width of a column or height of a row. */
  readonly size?: number;
  readonly layer?: number;
  /** The layouter made it, and may take it away. */
  readonly auto?: boolean;
  /** The preset that last arranged what is inside. */
  readonly layout?: string;
  readonly children: readonly Tile[];
  /** The element as written, so that what means nothing here is saved along. */
  readonly source?: XmlNode;
}

/** The outermost tile, which covers a display. */
export interface Screen extends Tile {
  readonly name: string;
  readonly title?: string;
  readonly display?: string;
}

/** An `<assign>`. It is exact if it has a label, and floats its window if it has `x` and `y`. */
export interface Assign {
  readonly label?: string;
  readonly prefix?: string;
  readonly suffix?: string;
  readonly target?: string;
  /** It only says how to write the exact rule of a new window. */
  readonly place?: "tile" | "float";
  readonly x?: number | "any";
  readonly y?: number | "any";
  readonly width?: number;
  readonly height?: number;
  readonly maximized?: boolean;
  readonly hidden?: boolean;
  /** The tile that a floating window came from and goes back to. */
  readonly home?: string;
  readonly auto?: boolean;
}

/** The content of `<rules>`. */
export interface Rules {
  readonly displays: readonly XmlNode[];
  /** Of those with one rectangle, the first is visible. */
  readonly screens: readonly Screen[];
  /** The first match applies. Their order is also the stacking order, front first. */
  readonly assigns: readonly Assign[];
}

/** The kind of tile that `tile` splits into. */
export function childType({ type }: Pick<Tile, "type">): "column" | "row" {
  return type === "column" ? "row" : "column";
}

/** Whether a rule floats its window. */
export function floats({ x, y }: Assign): boolean {
  return x !== undefined && y !== undefined;
}

/** Whether `assign` is one window's own, which moving and raising that window rewrite. */
export function isExact({ label, place }: Assign): boolean {
  return label !== undefined && place === undefined;
}

type Lookup = (label: string) => Assign | undefined;
const LOOKUPS = new WeakMap<readonly Assign[], Lookup>();

function lookupIn(assigns: readonly Assign[]): Lookup {
  const labelled = new Map<string, number>();
  const wildcards: number[] = [];
  assigns.forEach(({ label }, index) => {
    if (label === undefined) wildcards.push(index);
    else if (!labelled.has(label)) labelled.set(label, index);
  });
  return (label) => {
    const own = labelled.get(label) ?? assigns.length;
    for (const index of wildcards) {
      if (index > own) break;
      const { prefix = "", suffix = "" } = assigns[index];
      if (label.startsWith(prefix) && label.endsWith(suffix)) return assigns[index];
    }
    return assigns[own];
  };
}

/** Returns the first rule that matches `label`. */
export function ruleFor({ assigns }: Rules, label: string): Assign | undefined {
  let lookup = LOOKUPS.get(assigns);
  if (!lookup) LOOKUPS.set(assigns, lookup = lookupIn(assigns));
  return lookup(label);
}

/** Changes the exact rule of `label`. If it has none, it gets one in the first place. */
export function amend(rules: Rules, label: string, change: Assign): Rules {
  const old = ruleFor(rules, label);
  const assigns = old && isExact(old)
    ? rules.assigns.map((assign) => assign === old ? { ...old, ...change } : assign)
    : [{ label, ...change }, ...rules.assigns];
  return { ...rules, assigns };
}

/** Puts the exact rules of `top` first, then the others of `present`, each in their old order. */
export function raiseRules(
  rules: Rules,
  top: readonly string[],
  present: readonly string[],
): Rules {
  const ranks = new Map<Assign, number>();
  [present, top].forEach((labels, index) => {
    for (const label of labels) {
      const rule = ruleFor(rules, label);
      if (rule && isExact(rule)) ranks.set(rule, index + 1);
    }
  });
  const assigns = rules.assigns.toSorted((a, b) => (ranks.get(b) ?? 0) - (ranks.get(a) ?? 0));
  const same = assigns.every((assign, index) => assign === rules.assigns[index]);
  return same ? rules : { ...rules, assigns };
}

/** Returns `tile` and all tiles inside it, parents first. */
export function tilesIn(tile: Tile, found: Tile[] = []): Tile[] {
  found.push(tile);
  for (const child of tile.children) tilesIn(child, found);
  return found;
}

/** Returns the screen that is or holds the target `name`, whether or not that has room now. */
export function screenHolding(rules: Rules, name: string | undefined): Screen | undefined {
  if (name === undefined) return;
  return rules.screens.find((screen) => tilesIn(screen).some((tile) => tile.name === name));
}

/** Returns `rules` with `next` in the place of the tile `old`. */
export function replaceTile<T extends Tile>(rules: Rules, old: T, next: T): Rules {
  const visit = (tile: Tile): Tile => {
    if (tile === old) return next;
    const children = tile.children.map(visit);
    return children.some((child, index) => child !== tile.children[index])
      ? { ...tile, children }
      : tile;
  };
  return { ...rules, screens: rules.screens.map((screen) => visit(screen) as Screen) };
}
