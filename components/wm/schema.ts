import { type Schema, SELECTORS } from "../../config/schema.ts";

const ROLE = { role: ["layouter", "decorator", "direct"] } as const;

export const SCHEMA: Schema = {
  children: {
    policy: { attrs: { ...SELECTORS, ...ROLE } },
    "default-policy": { attrs: ROLE },
  },
};
