import { Problem } from "./problem.ts";
import { limitRules } from "./rules_limit.ts";
import { expandShorthand } from "./shorthand.ts";
import { readBool } from "./values.ts";
import { childOf, childrenOf, element, type XmlNode } from "./xml.ts";

/** Elements of which a parent holds one. The user's is laid over the built-in one. */
const LAYERED = ["config", "rules", "provides", "parent-provides", "route", "default-route"];
/** Elements that replace the built-in one of the same name or, having no name, of the same type. */
const REPLACED = ["screen", "domain", "bool", "background", "controls", "binary", "focus"];
/** What `<config defaults="no">` still takes from the built-in config, unless it has its own. */
const WIRING = ["parent-provides", "default-route", "service", "report"];
const FIRST_SCREEN = "screen_1";
/** As many as there may be windows. */
const MOST_STARTS = 1000;

function isNamesake(own: XmlNode, builtIn: XmlNode): boolean {
  if (own.type !== builtIn.type) return false;
  // A start with a command is a window, whatever its name.
  if (own.type === "start" && own.attrs.command !== undefined) return false;
  return own.type === "binary" || own.attrs.name === builtIn.attrs.name;
}

/** Rules for one service go before those for any, so that the built-in wiring stays reachable. */
function layRoutes(builtIn: XmlNode, own: XmlNode): XmlNode[] {
  const both = [...own.children, ...builtIn.children];
  const general = (rule: XmlNode): boolean => rule.type === "any-service";
  return [...both.filter((rule) => !general(rule)), ...both.filter(general)];
}

function nameFirstScreen(rules: XmlNode): XmlNode {
  const screens = childrenOf(rules, "screen");
  if (screens.some(({ attrs }) => attrs.name === FIRST_SCREEN)) return rules;
  const unnamed = screens.find(({ attrs }) => attrs.name === undefined);
  const children = rules.children.map((node) =>
    node === unnamed ? { ...node, attrs: { name: FIRST_SCREEN, ...node.attrs } } : node
  );
  return { ...rules, children };
}

/** Joins elements that should have been one, such as two `<rules>`. */
function joined(nodes: readonly XmlNode[]): XmlNode {
  const attrs = Object.assign({}, ...nodes.map((node) => node.attrs));
  return { ...nodes[0], attrs, children: nodes.flatMap((node) => node.children) };
}

function lay(builtIn: XmlNode, own: XmlNode, top = false): XmlNode {
  const attrs = { ...builtIn.attrs, ...own.attrs };
  if (own.type.endsWith("route")) return { ...own, attrs, children: layRoutes(builtIn, own) };
  let mine = (own.type === "rules" ? nameFirstScreen(own) : own).children;
  const kept: XmlNode[] = [];
  for (const node of builtIn.children) {
    const namesakes = mine.filter((other) => isNamesake(other, node));
    const layered = LAYERED.includes(node.type) || node.type === "report" || node.type === "start";
    if (namesakes.length && layered) {
      mine = mine.filter((other) => !isNamesake(other, node));
      kept.push(lay(node, joined(namesakes)));
    } else if (!namesakes.length || !(REPLACED.includes(node.type) || node.type === "service")) {
      kept.push(node);
    }
  }
  // The user's come first, so that they match first; but the components start before the programs.
  return { ...own, attrs, children: top ? [...kept, ...mine] : [...mine, ...kept] };
}

function startsIn(config: XmlNode | undefined): XmlNode[] {
  return childrenOf(config, "start").flatMap((start) => [
    start,
    ...startsIn(childOf(start, "config")),
  ]);
}

/** Returns the config that runs when the user's file is `own`. */
export function layOver(defaults: XmlNode, own: XmlNode): XmlNode {
  if (own.type === "rules") own = { ...own, type: "config", attrs: {}, children: [own] };
  if (own.type !== "config") {
    throw new Problem(`the root element is <${own.type}>, put it inside <config>`, own);
  }
  const surplus = startsIn(own).at(MOST_STARTS);
  if (surplus) {
    throw new Problem(
      `there are more starts than the limit of ${MOST_STARTS}, remove some`,
      surplus,
    );
  }
  limitRules(own);
  const expanded = expandShorthand(own);
  if (readBool(own.attrs.defaults) !== false) return lay(defaults, expanded, true);
  const started = new Set(childrenOf(own, "start").map(({ attrs }) => attrs.name));
  const wiring = defaults.children.filter(({ type, attrs }) =>
    type === "start"
      ? started.has(attrs.name)
      : WIRING.includes(type) && (type === "service" || type === "report" || !childOf(own, type))
  );
  const children = expanded.children.filter(({ type, attrs }) =>
    type !== "start" || started.has(attrs.name)
  );
  return lay(element("config", defaults.attrs, wiring), { ...expanded, children }, true);
}
