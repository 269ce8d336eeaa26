/** What the configs of file servers and their clients have in common. */
import { type Schema, SELECTORS } from "../../../config/schema.ts";

const OPEN: Schema = { open: true };
const NAMED: Schema = { attrs: { name: "text" } };
const GRANT: Schema = { attrs: { root: "text", writeable: "bool" }, required: ["root"] };

/** The children by which a file server's config grants access. */
export const FILE_POLICIES: Readonly<Record<string, Schema>> = {
  policy: { ...GRANT, attrs: { ...GRANT.attrs, ...SELECTORS } },
  "default-policy": GRANT,
};

const NODES: NonNullable<Schema["children"]> = {
  dir: () => ({ ...NAMED, required: ["name"], children: NODES }),
  import: () => ({ attrs: { overwrite: "bool" }, children: NODES }),
  ram: { attrs: { size: "bytes" } },
  inline: OPEN,
  rom: { attrs: { name: "text", label: "text", binary: "bool" }, required: ["name"] },
  fs: { attrs: { label: "text", root: "text", writeable: "bool", buffer_size: "text" } },
  tar: { ...NAMED, required: ["name"] },
  symlink: { attrs: { name: "text", target: "text" }, required: ["name", "target"] },
  log: { attrs: { name: "text", label: "text" } },
  null: NAMED,
  zero: { attrs: { name: "text", size: "bytes" } },
};

/** A `<vfs>`. */
export const VFS_SCHEMA: Schema = { children: NODES };
