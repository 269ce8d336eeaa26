/** The handler's config, and what its rules make of the variables. */
import { readBool, readInt, readWord } from "../../config/values.ts";
import { childrenOf, type XmlNode } from "../../config/xml.ts";
import type { KeyEvent } from "../../terminal/keys/event.ts";
import { type KeyName, readKeyName } from "../../terminal/keys/names.ts";

export type Variables = ReadonlyMap<string, boolean>;

export type Rule = Readonly<{ type: string; key?: KeyName; variable: string; change?: string }>;

/** A report is true if any of its variables is, or if any of its domains is hovered. */
export interface ReportRule {
  readonly name: string;
  readonly delayMs: number;
  readonly variables: readonly string[];
  readonly domains: readonly string[];
}

/** Returns the declared variables. Those that `old` has keep their value. */
export function readVariables(config: XmlNode, old: Variables): Variables {
  const variables = new Map<string, boolean>();
  for (const { attrs: { name = "", initial } } of childrenOf(config, "bool")) {
    if (!variables.has(name)) variables.set(name, old.get(name) ?? readBool(initial) ?? false);
  }
  return variables;
}

export function readRules(config: XmlNode): Rule[] {
  return childrenOf(config, "press", "release").map(({ type, attrs }) => {
    const key = readKeyName(attrs.name ?? "");
    return {
      type,
      key: key === "KEY_LEFTMETA" ? "KEY_SCREEN" : key,
      variable: attrs.bool ?? "",
      change: readWord(attrs.change),
    };
  });
}

/** Returns the reports. Of two with one name, the first counts. */
export function readReports(config: XmlNode): ReportRule[] {
  const reports = new Map<string, ReportRule>();
  for (const node of childrenOf(config, "report")) {
    const name = node.attrs.name?.trim();
    if (!name || reports.has(name)) continue;
    reports.set(name, {
      name,
      delayMs: readInt(node.attrs.delay_ms) ?? 0,
      variables: childrenOf(node, "bool").map(({ attrs }) => attrs.name ?? ""),
      domains: childrenOf(node, "hovered").map(({ attrs }) => attrs.domain ?? ""),
    });
  }
  return [...reports.values()];
}

/** Returns the variables after all rules that match `event`, in document order. */
export function applyRules(rules: readonly Rule[], event: KeyEvent, before: Variables): Variables {
  const variables = new Map(before);
  for (const { type, key, variable, change } of rules) {
    if (type !== event.type || key !== event.key || !variables.has(variable)) continue;
    if (change === "toggle") variables.set(variable, !variables.get(variable));
    else if (change === "on" || change === "off") variables.set(variable, change === "on");
  }
  return variables;
}

export function evaluate(report: ReportRule, variables: Variables, hovered: string): boolean {
  return report.variables.some((name) => variables.get(name)) || report.domains.includes(hovered);
}
