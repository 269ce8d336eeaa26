import type { Schema } from "../../config/schema.ts";
import { VFS_SCHEMA } from "../base/files/schemas.ts";

export const SCHEMA: Schema = {
  attrs: { exit: "bool", verbose: "bool" },
  children: {
    vfs: VFS_SCHEMA,
    "new-file": { open: true },
    "remove-file": { attrs: { path: "text" }, required: ["path"] },
  },
};
