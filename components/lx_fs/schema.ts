import type { Schema } from "../../config/schema.ts";
import { FILE_POLICIES } from "../base/files/schemas.ts";

export const SCHEMA: Schema = { attrs: { private: "bool" }, children: FILE_POLICIES };
