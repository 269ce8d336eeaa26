import { quoted, unknown } from "../../config/nearest.ts";
import { type AttrType, type Schema, SELECTORS, validate, type Warn } from "../../config/schema.ts";
import { readInt, readWord } from "../../config/values.ts";
import { childrenOf, type XmlNode } from "../../config/xml.ts";
import { ACTIONS, LAYOUTS } from "../base/actions.ts";
import { pressTreeSchemas } from "../base/keys/schema.ts";
import { childType, type Tile, tilesIn } from "./rules.ts";
import { LONGEST_SIDE, readRules } from "./rules_xml.ts";

/** The built-in screens, which rules may name without writing them. */
const BUILT_IN_SCREENS = Array.from({ length: 9 }, (_, index) => `screen_${index + 1}`);
/** Each warning about an unknown target compares it with every name. */
const MOST_UNKNOWN_TARGETS = 100;

function count(name: string, most = Infinity): AttrType {
  return (text) => {
    const value = readInt(text);
    if (value === undefined || value < 0) {
      return `${name}=${quoted(text)} is ignored, use a whole number from 0`;
    }
    if (value > most) return `${name}=${quoted(text)} is cut to ${most}, use at most that`;
  };
}

function position(name: string): AttrType {
  return (text) =>
    readWord(text) === "any" || readInt(text) !== undefined
      ? undefined
      : `${name}=${quoted(text)} is ignored, use a whole number or "any"`;
}

function checkParts(node: XmlNode, warn: Warn): void {
  const wanted = childType(node as Pick<Tile, "type">);
  for (const child of childrenOf(node, wanted === "row" ? "column" : "row")) {
    warn(
      child,
      `a <${child.type}> directly in a <${node.type}> is ignored, put it in a <${wanted}>`,
    );
  }
}

function tile(attrs: Record<string, AttrType>): Schema {
  return {
    attrs: { name: "text", layer: "int", auto: "bool", layout: LAYOUTS, ...attrs },
    children: { column: () => COLUMN, row: () => ROW },
    check: checkParts,
  };
}

const COLUMN: Schema = tile({ weight: count("weight"), width: count("width") });
const ROW: Schema = tile({ weight: count("weight"), height: count("height") });

const GEOMETRY: Record<string, AttrType> = {
  xpos: position("xpos"),
  ypos: position("ypos"),
  width: count("width", LONGEST_SIDE),
  height: count("height", LONGEST_SIDE),
  maximized: "bool",
};

function checkPairs(node: XmlNode, warn: Warn): void {
  for (const pair of [["xpos", "ypos"], ["width", "height"]]) {
    const [given, ...more] = pair.filter((name) => node.attrs[name] !== undefined);
    if (!given || more.length) continue;
    warn(node, `${given} alone is ignored, add ${pair.find((name) => name !== given)}="…"`);
  }
}

const ASSIGN: Schema = {
  attrs: {
    ...SELECTORS,
    ...GEOMETRY,
    target: "text",
    place: ["tile", "float"],
    visible: "bool",
    tile: "text",
    auto: "bool",
  },
  check(node: XmlNode, warn: Warn): void {
    checkPairs(node, warn);
    if ((node.attrs.target ?? node.attrs.place) !== undefined) return;
    warn(node, 'this <assign> shows no window, add target="…" or place="tile"');
  },
};

function checkNames(node: XmlNode, warn: Warn): void {
  const rules = readRules(node);
  const names = new Set<string>();
  for (const { name, source } of rules.screens.flatMap((screen) => tilesIn(screen))) {
    if (name === undefined) continue;
    if (names.has(name)) warn(source!, `the name ${quoted(name)} is taken, choose another`);
    names.add(name);
  }
  for (const name of BUILT_IN_SCREENS) names.add(name);
  const lost = childrenOf(node, "assign").filter(({ attrs: { target } }) =>
    target !== undefined && !names.has(target)
  );
  for (const assign of lost.slice(0, MOST_UNKNOWN_TARGETS)) {
    warn(assign, unknown("target", assign.attrs.target!, names));
  }
  const displays = rules.displays.flatMap(({ attrs }) => attrs.name ?? []);
  for (const { display, source } of rules.screens) {
    if (display === undefined || displays.includes(display)) continue;
    warn(source!, unknown("display", display, displays));
  }
}

const RULES: Schema = {
  attrs: { version: "int", fingerprint: "text" },
  children: {
    display: {
      attrs: { name: "text", xpos: "int", ypos: "int", width: "int", height: "int", auto: "bool" },
      required: ["name"],
      children: { capture: { attrs: SELECTORS } },
    },
    screen: tile({ title: "text", display: "text" }),
    assign: ASSIGN,
  },
  check: checkNames,
};

/** What the layouter's `<config>` may hold. */
export const SCHEMA: Schema = {
  attrs: { rules: "text" },
  children: {
    rules: RULES,
    report: { attrs: { rules: "bool" } },
    focus: { attrs: { follows_pointer: "bool" } },
    policy: { attrs: { ...SELECTORS, ...GEOMETRY }, check: checkPairs },
    "default-policy": { attrs: GEOMETRY, check: checkPairs },
    ...pressTreeSchemas(Object.keys(ACTIONS)),
  },
};

/** Returns a warning for each mistake in a rules file. */
export function rulesWarnings(document: XmlNode): string[] {
  return validate(document, RULES);
}
