import { located } from "../../config/problem.ts";
import { type Schema, validate } from "../../config/schema.ts";
import { SHORTHAND_ELEMENTS } from "../../config/shorthand.ts";
import { readWord } from "../../config/values.ts";
import { childOf, childrenOf, type XmlNode } from "../../config/xml.ts";
import { binaryOf } from "../init/child.ts";
import { initSchema } from "../init/schema.ts";
import { schemaOf } from "./binaries.ts";

const MOST_COMMANDS_CHECKED = 1000;
const OPEN: Schema = { open: true };

/** The elements at the top that hold settings for every window of a kind. */
const WINDOW_SETTINGS = ["terminal", "text_area"];

/** The binaries whose config the user has written to, nested inits included. */
function configured(config: XmlNode): string[] {
  return childrenOf(config, "start").flatMap((start) => {
    const inline = childOf(start, "config");
    if (!inline || inline.builtIn || start.attrs.name === undefined) return [];
    return binaryOf(start) === "init" ? configured(inline) : binaryOf(start);
  });
}

/** The user's key bindings and hooks that run a command. */
function commandNodes(node: XmlNode): XmlNode[] {
  if (node.builtIn) return [];
  const runs = ["press", "release", "on"].includes(node.type) && node.attrs.command !== undefined;
  return [...runs ? [node] : [], ...node.children.flatMap(commandNodes)];
}

async function checkCommands(config: XmlNode): Promise<string[]> {
  const nodes = commandNodes(config).slice(0, MOST_COMMANDS_CHECKED);
  if (nodes.length === 0) return [];
  const { commandComplaint } = await import("../control/check_command.ts");
  return nodes.flatMap((node) => {
    const complaint = commandComplaint(node.attrs.command!);
    return complaint ? located(node, complaint) : [];
  });
}

/** Returns a warning for each thing in a merged config that no component knows, in line order. */
export async function checkConfig(config: XmlNode): Promise<string[]> {
  if (config.builtIn) return [];
  // Only the schemas that the file needs are loaded, since this runs at every start.
  const schemas = new Map<string, Schema>();
  const needed = [
    ...configured(config),
    ...WINDOW_SETTINGS.filter((name) => childOf(config, name)),
  ];
  for (const binary of new Set(needed)) {
    schemas.set(binary, await schemaOf(binary) ?? OPEN);
  }
  const init = initSchema((binary) => schemas.get(binary) ?? OPEN);
  schemas.set("init", init);
  const theme = childOf(config, "theme") && await import("../base/theme_schema.ts");
  const { keyComplaint } = await import("../base/keys/pattern.ts");
  const warnings = validate(config, {
    ...init,
    attrs: {
      ...init.attrs,
      defaults: "bool",
      prefix: (value) => readWord(value) === "none" ? undefined : keyComplaint(value),
      escape_ms: "int",
      mouse: "bool",
    },
    children: {
      ...Object.fromEntries(SHORTHAND_ELEMENTS.map((name) => [name, OPEN])),
      ...Object.fromEntries(WINDOW_SETTINGS.map((name) => [name, schemas.get(name) ?? OPEN])),
      theme: theme?.THEME_SCHEMA ?? OPEN,
      ...init.children,
    },
  });
  warnings.push(...await checkCommands(config));
  const lineOf = (warning: string): number => Number(/:(\d+): /.exec(warning)?.[1] ?? 0);
  return warnings.sort((a, b) => lineOf(a) - lineOf(b));
}
