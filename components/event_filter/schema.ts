import type { Schema } from "../../config/schema.ts";
import { keyComplaint } from "../base/keys/pattern.ts";
import { keyNameComplaint } from "../base/keys/schema.ts";

const IGNORED: Schema = { open: true };

/** Genode chains filters by nesting them. Only `<remap>` means anything in a terminal. */
const FILTERS: NonNullable<Schema["children"]> = {
  remap: () => REMAP,
  output: () => CHAIN,
  merge: () => CHAIN,
  chargen: IGNORED,
  accelerate: IGNORED,
  "button-scroll": IGNORED,
  transform: IGNORED,
  "touch-click": IGNORED,
  "touch-key": IGNORED,
  log: IGNORED,
  input: IGNORED,
  include: IGNORED,
};

const CHAIN: Schema = { children: FILTERS };

const REMAP: Schema = {
  children: {
    ...FILTERS,
    key: { attrs: { name: keyNameComplaint, to: keyNameComplaint }, required: ["name", "to"] },
    "ignore-key": { attrs: { name: keyNameComplaint }, required: ["name"] },
  },
};

export const SCHEMA: Schema = {
  attrs: { unlock: keyComplaint, force: "bool", verbose: "bool" },
  children: { ...FILTERS, policy: IGNORED, "default-policy": IGNORED },
};
