import { type Schema, SELECTORS } from "../../config/schema.ts";
import { VFS_SCHEMA } from "../base/files/schemas.ts";

const POLICY = { merge: "bool", truncate: "bool" } as const;

export const SCHEMA: Schema = {
  attrs: { follow: "bool", folder: "text", size: "bytes", keep: "int" },
  children: {
    vfs: VFS_SCHEMA,
    policy: { attrs: { ...SELECTORS, ...POLICY } },
    "default-policy": { attrs: POLICY },
  },
};
