import type { Schema } from "../../../config/schema.ts";

/** The attributes with which a log's window begins. */
export const VIEW_ATTRS: Schema["attrs"] = {
  label: "text",
  filter: "text",
  wrap: "bool",
  time: "bool",
};
