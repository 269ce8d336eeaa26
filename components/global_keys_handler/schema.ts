import { quoted, unknown } from "../../config/nearest.ts";
import type { Schema, Warn } from "../../config/schema.ts";
import { childrenOf, type XmlNode } from "../../config/xml.ts";
import { keyNameComplaint } from "../base/keys/schema.ts";

const RULE: Schema = {
  attrs: { name: keyNameComplaint, bool: "text", change: ["on", "off", "toggle"] },
  required: ["name", "bool", "change"],
};

function check(config: XmlNode, warn: Warn): void {
  const declared = (type: string): Set<string> => {
    const names = new Set<string>();
    for (const node of childrenOf(config, type)) {
      const { name } = node.attrs;
      if (name === undefined) continue;
      if (names.has(name)) warn(node, `a second <${type}> ${quoted(name)} is ignored, rename it`);
      names.add(name);
    }
    return names;
  };
  const variables = declared("bool");
  declared("report");
  const uses = [
    ...childrenOf(config, "press", "release").map((node) => ({ node, name: node.attrs.bool })),
    ...childrenOf(config, "report").flatMap((report) => childrenOf(report, "bool"))
      .map((node) => ({ node, name: node.attrs.name })),
  ];
  for (const { node, name } of uses) {
    if (name === undefined || variables.has(name)) continue;
    const cure = `<bool> ${quoted(name)} is not declared, add <bool name=${quoted(name)}/>`;
    warn(node, variables.size > 0 ? unknown("bool", name, variables) : cure);
  }
}

export const SCHEMA: Schema = {
  children: {
    bool: { attrs: { name: "text", initial: "bool" }, required: ["name"] },
    press: RULE,
    release: RULE,
    report: {
      attrs: { name: "text", delay_ms: "int" },
      required: ["name"],
      children: {
        bool: { attrs: { name: "text" }, required: ["name"] },
        hovered: { attrs: { domain: "text" } },
      },
    },
  },
  check,
};
