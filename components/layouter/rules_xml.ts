/** Rules as XML, both ways. */
import { readBool, readInt, readWord } from "../../config/values.ts";
import { childrenOf, element, type XmlNode } from "../../config/xml.ts";
import { clamp } from "../base/geometry.ts";
import { type Assign, childType, type Rules, type Screen, type Tile } from "./rules.ts";

/** No float is asked for more cells than this on a side, since its client has to hold them. */
export const LONGEST_SIDE = 1000;
/** Times any length, this stays an exact integer. */
const HEAVIEST_WEIGHT = 1e9;

function readCount(text: string | undefined, low: number, high = Infinity): number | undefined {
  const value = readInt(text);
  return value === undefined || value < 0 ? undefined : clamp(value, low, high);
}

function readPosition(text: string | undefined): number | "any" | undefined {
  return readWord(text) === "any" ? "any" : readInt(text);
}

function sizeAttribute(type: Tile["type"]): string {
  return type === "row" ? "height" : "width";
}

function readTile(source: XmlNode): Tile {
  const { attrs } = source;
  const type = source.type as Tile["type"];
  return {
    type,
    name: attrs.name,
    weight: readCount(attrs.weight, 0, HEAVIEST_WEIGHT),
    size: readCount(attrs[sizeAttribute(type)], 0),
    layer: readInt(attrs.layer),
    auto: readBool(attrs.auto),
    layout: readWord(attrs.layout),
    children: childrenOf(source, childType({ type })).map(readTile),
    source,
  };
}

/** Reads an `<assign>`, or a `<policy>` of the floating layouter. */
export function readAssign({ attrs }: XmlNode): Assign {
  const place = readWord(attrs.place);
  return {
    label: attrs.label,
    prefix: attrs.label_prefix,
    suffix: attrs.label_suffix,
    target: attrs.target,
    place: place === "tile" || place === "float" ? place : undefined,
    x: readPosition(attrs.xpos),
    y: readPosition(attrs.ypos),
    width: readCount(attrs.width, 1, LONGEST_SIDE),
    height: readCount(attrs.height, 1, LONGEST_SIDE),
    maximized: readBool(attrs.maximized),
    hidden: readBool(attrs.visible) === false,
    home: attrs.tile,
    auto: readBool(attrs.auto),
  };
}

/** Reads `<rules>`. A screen without a name gets the lowest `screen_N` that is free. */
export function readRules(node: XmlNode | undefined): Rules {
  const screens = childrenOf(node, "screen");
  const taken = new Set(screens.map(({ attrs }) => attrs.name));
  let number = 0;
  const freeName = (): string => {
    while (taken.has(`screen_${++number}`));
    return `screen_${number}`;
  };
  return {
    displays: childrenOf(node, "display"),
    screens: screens.map((screen) => {
      const { name = freeName(), title, display } = screen.attrs;
      // Tidying takes an automatic tile's name, which a screen cannot do without.
      return { ...readTile(screen), name, title, display, auto: undefined };
    }),
    assigns: childrenOf(node, "assign").map(readAssign),
  };
}

function tileXml(tile: Tile & Partial<Screen>): XmlNode {
  const { type, name, title, display, weight, size, layer, layout, auto, source } = tile;
  const known = { name, title, display, weight, [sizeAttribute(type)]: size, layer, layout, auto };
  const strays = source?.children.filter((child) => child.type !== childType(tile)) ?? [];
  const other = Object.entries(source?.attrs ?? {}).filter(([key]) => !Object.hasOwn(known, key));
  return element(
    type,
    other.length ? { ...known, ...Object.fromEntries(other) } : known,
    [...tile.children.map(tileXml), ...strays],
  );
}

function assignXml(assign: Assign): XmlNode {
  return element("assign", {
    label: assign.label,
    label_prefix: assign.prefix,
    label_suffix: assign.suffix,
    target: assign.target,
    place: assign.place,
    xpos: assign.x,
    ypos: assign.y,
    width: assign.width,
    height: assign.height,
    maximized: assign.maximized,
    visible: assign.hidden ? "no" : undefined,
    tile: assign.home,
    auto: assign.auto,
  });
}

/** Returns the children of `<rules>`. */
export function rulesXml({ displays, screens, assigns }: Rules): XmlNode[] {
  return [...displays, ...screens.map(tileXml), ...assigns.map(assignXml)];
}
