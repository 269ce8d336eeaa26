import type { Schema } from "../../config/schema.ts";
import { FILE_POLICIES, VFS_SCHEMA } from "../base/files/schemas.ts";

export const SCHEMA: Schema = {
  attrs: { ld_verbose: "bool" },
  children: { ...FILE_POLICIES, vfs: VFS_SCHEMA },
};
