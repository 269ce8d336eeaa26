import { childOf, childrenOf, type XmlNode } from "../../config/xml.ts";
import { limitsOf } from "../base/program_limits.ts";
import type { Launch } from "../base/sessions/program.ts";

/** Returns the program and its arguments; none for a shell. */
function argvOf(start: XmlNode): string[] {
  const { command, name } = start.attrs;
  if (command !== undefined) return ["sh", "-c", command];
  const binary = childOf(start, "binary")?.attrs.name ?? name!;
  const args = childrenOf(start, "arg").map(({ attrs }) => attrs.value ?? "");
  return binary === "terminal" ? args : [binary, ...args];
}

/** Returns what a start runs. `label` is its window's. */
export function invocationOf(start: XmlNode, label: string): Omit<Launch, "size"> {
  const variables = childrenOf(start, "env")
    .filter(({ attrs }) => attrs.key)
    .map(({ attrs }) => [attrs.key, attrs.value ?? ""]);
  return {
    argv: argvOf(start),
    cwd: start.attrs.cwd,
    env: { ...Object.fromEntries(variables), NITWM_WINDOW: label },
    ...limitsOf(start),
  };
}
