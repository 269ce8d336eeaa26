import { layOver } from "../../config/merge.ts";
import { parseBuiltIn, parseXml } from "../../config/read_xml.ts";
import { readBounded } from "../../config/text_file.ts";
import { readBool } from "../../config/values.ts";
import { childOf, element, type XmlNode } from "../../config/xml.ts";
import { hostPath } from "../base/path.ts";
import { binaryOf } from "../init/child.ts";
import { builtIn } from "./binaries.ts";
import { ROOT } from "./installation.ts";

/** Returns the text of the built-in config. */
export function defaultConfigText(): string {
  return Deno.readTextFileSync(`${ROOT}config/default.xml`);
}

/** Whether a start runs a program or an application, rather than a part of the desktop. */
export function isProgramStart(start: XmlNode): boolean {
  const binary = builtIn(binaryOf(start));
  return !binary || binary.window === true;
}

/** Whether a start has a window. */
export function isWindowStart(start: XmlNode): boolean {
  return isProgramStart(start) && readBool(start.attrs.window) !== false;
}

/** Adds what a start may leave out: the services of its binary. */
function completed(start: XmlNode): XmlNode {
  if (start.type !== "start" || start.attrs.name === undefined) return start;
  const name = binaryOf(start);
  const binary = builtIn(name);
  const added = [];
  if (binary?.provides && !childOf(start, "provides")) {
    added.push(
      element("provides", {}, binary.provides.map((name) => element("service", { name }))),
    );
  }
  const children = [...added, ...start.children].map((node) =>
    name === "init" && node.type === "config" ? withCompletedStarts(node) : node
  );
  return added.length || name === "init" ? { ...start, children } : start;
}

function withCompletedStarts(config: XmlNode): XmlNode {
  return { ...config, children: config.children.map(completed) };
}

let defaults: XmlNode | undefined;

/** Returns the built-in config with the user's document, if there is one, laid over it. */
export function configFrom(own: XmlNode | undefined): XmlNode {
  defaults ??= parseBuiltIn(defaultConfigText(), "default.xml");
  return withCompletedStarts(own ? layOver(defaults, own) : defaults);
}

/** Reads the user's file at `path`, calling it `file` in messages. Throws a `Problem`. */
export function readConfig(path: string, file: string = path): XmlNode {
  return configFrom(parseXml(readBounded(path, file), file));
}

/**
 * Makes the folder of each server that takes host paths absolute, from the desktop's `cwd`.
 * `state_fs` gets the state folder or, where there is none, memory in its place.
 */
export function withFolders(
  config: XmlNode,
  cwd: string,
  stateFolder: string | undefined,
): XmlNode {
  const children = config.children.map((node) => {
    if (node.type !== "start" || !builtIn(binaryOf(node))?.hostPaths) return node;
    const folder = node.attrs.cwd ?? (node.attrs.name === "state_fs" ? stateFolder : ".");
    return folder === undefined
      ? { ...node, children: [element("binary", { name: "ram_fs" }), ...node.children] }
      : { ...node, attrs: { ...node.attrs, cwd: hostPath(folder, cwd) } };
  });
  return { ...config, children };
}
