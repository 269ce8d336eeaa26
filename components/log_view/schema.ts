import type { Schema } from "../../config/schema.ts";
import { VIEW_ATTRS } from "../base/log/schema.ts";

export const SCHEMA: Schema = { attrs: VIEW_ATTRS };
