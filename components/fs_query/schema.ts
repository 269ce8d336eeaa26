import type { Schema } from "../../config/schema.ts";
import { VFS_SCHEMA } from "../base/files/schemas.ts";

export const SCHEMA: Schema = {
  children: {
    vfs: VFS_SCHEMA,
    query: {
      attrs: { path: "text", content: "bool", size: "bool", count: "bool" },
      required: ["path"],
    },
  },
};
