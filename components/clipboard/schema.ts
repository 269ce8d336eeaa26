import { type Schema, SELECTORS } from "../../config/schema.ts";

export const SCHEMA: Schema = {
  attrs: { match_labels: "bool", idle_writes: "bool", verbose: "bool" },
  children: {
    policy: { attrs: { ...SELECTORS, domain: "text" } },
    "default-policy": { attrs: { domain: "text" } },
    flow: { attrs: { from: "text", to: "text" }, required: ["from", "to"] },
  },
};
