import type { Schema } from "../../config/schema.ts";
import { FILE_POLICIES } from "../base/files/schemas.ts";

const UI_CONFIG: Schema = {
  attrs: {
    version: "text",
    passphrase: "text",
    client_fs_size: "bytes",
    journaling_buf_size: "bytes",
  },
  children: {
    rekey: { attrs: { id: "text" } },
    extend: { attrs: { id: "text", tree: ["vbd", "ft"], num_bytes: "bytes" } },
  },
};

export const SCHEMA: Schema = {
  attrs: {
    dir: "text",
    anchor: "text",
    passphrase_file: "text",
    verbose_state: "bool",
    // Genode's, without a meaning here.
    verbose_ui_config: "text",
    user_interface: "text",
    jitterentropy_available: "text",
  },
  children: { ...FILE_POLICIES, ui_config: UI_CONFIG, vfs: { open: true }, libc: { open: true } },
  check(config, warn): void {
    const { dir, anchor } = config.attrs;
    if (!dir && !anchor) warn(config, 'the vault has no folder, add dir="…"');
  },
};
