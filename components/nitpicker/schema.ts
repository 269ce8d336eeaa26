import { quoted, unknown } from "../../config/nearest.ts";
import { type Schema, SELECTORS } from "../../config/schema.ts";
import { childrenOf } from "../../config/xml.ts";
import { keyNameComplaint } from "../base/keys/schema.ts";
import { ORIGINS } from "./domain.ts";

const POLICY = { domain: "text", color: "rgb" } as const;
const REPORTS = ["focus", "hover", "pointer", "keystate", "clicked", "panorama", "displays"];

export const SCHEMA: Schema = {
  attrs: { focus: ["rom", "click"], request_framebuffer: "bool", request_input: "bool" },
  children: {
    background: { attrs: { color: "rgb" } },
    capture: { open: true },
    event: { open: true },
    report: { attrs: Object.fromEntries([...REPORTS, "touch"].map((name) => [name, "bool"])) },
    domain: {
      required: ["name", "layer"],
      attrs: {
        name: "text",
        layer: "int",
        origin: ORIGINS,
        xpos: "int",
        ypos: "int",
        width: "int",
        height: "int",
        color: "rgb",
        xray: ["frame", "opaque", "no", "none"],
        label: "bool",
        content: ["client", "tinted"],
        focus: ["none", "click", "transient"],
        hover: ["focused", "always"],
      },
    },
    policy: { attrs: { ...SELECTORS, ...POLICY } },
    "default-policy": { attrs: POLICY },
    "global-key": {
      required: ["name"],
      attrs: {
        name: keyNameComplaint,
        label: "text",
        operation: ["xray", "kill"],
      },
      check(node, warn): void {
        if ((node.attrs.label ?? node.attrs.operation) !== undefined) return;
        warn(node, '<global-key> is ignored, add label="…" or operation="…"');
      },
    },
  },
  check(config, warn): void {
    const names = new Set<string>();
    for (const node of childrenOf(config, "domain")) {
      const { name } = node.attrs;
      if (name === undefined) continue;
      if (names.has(name)) warn(node, `a second domain ${quoted(name)} is ignored, rename it`);
      names.add(name);
    }
    for (const node of childrenOf(config, "policy", "default-policy")) {
      const { domain } = node.attrs;
      if (domain !== undefined && !names.has(domain)) warn(node, unknown("domain", domain, names));
    }
  },
};
