import type { Schema } from "../../config/schema.ts";

export const SCHEMA: Schema = {};
