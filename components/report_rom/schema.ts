import { type Schema, SELECTORS } from "../../config/schema.ts";

export const SCHEMA: Schema = {
  attrs: { verbose: "bool" },
  children: {
    policy: { attrs: { ...SELECTORS, report: "text" }, required: ["report"] },
    "default-policy": { attrs: { report: "text" }, required: ["report"] },
  },
};
