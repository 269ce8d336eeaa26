import type { Schema } from "../../config/schema.ts";
import { FILE_POLICIES } from "../base/files/schemas.ts";

const CONTENT: NonNullable<Schema["children"]> = {
  dir: () => ({ attrs: { name: "text" }, required: ["name"], children: CONTENT }),
  inline: { open: true },
  rom: { attrs: { name: "text", as: "text" }, required: ["name"] },
};

export const SCHEMA: Schema = {
  attrs: { size: "bytes" },
  children: { ...FILE_POLICIES, content: { children: CONTENT } },
};
