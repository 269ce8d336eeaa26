import type { Schema } from "../../config/schema.ts";

export const SCHEMA: Schema = { attrs: { delay_ms: "int", hints: "bool", switcher: "bool" } };
