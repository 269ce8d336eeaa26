import type { Schema } from "../../config/schema.ts";

/** The dialogs have no settings of their own: the theme decides how they look. */
export const SCHEMA: Schema = {};
