import type { Schema } from "../../config/schema.ts";
import { VFS_SCHEMA } from "../base/files/schemas.ts";

export const SCHEMA: Schema = {
  attrs: { path: "text", hidden: "bool", preview: "bool" },
  children: { vfs: VFS_SCHEMA },
};
