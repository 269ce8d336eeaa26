import type { Schema } from "../../config/schema.ts";
import { VFS_SCHEMA } from "../base/files/schemas.ts";
import { WIDEST_TAB } from "./settings.ts";

const WIDTHS = Array.from({ length: WIDEST_TAB + 1 }, (_, width) => `${width}`);

/** What a text area's `<config>` may hold, and the `<text_area>` element for all of them. */
export const SCHEMA: Schema = {
  attrs: {
    path: "text",
    folder: "text",
    line: "int",
    column: "int",
    watch: "bool",
    max_lines: "int",
    copy: "bool",
    paste: "bool",
    wrap: "bool",
    line_numbers: "bool",
    syntax: "bool",
    tab_width: WIDTHS.slice(1),
    indent: WIDTHS,
    min_width: "text",
    min_height: "text",
    ld_verbose: "text",
  },
  children: {
    vfs: VFS_SCHEMA,
    report: { attrs: { saved: "bool" } },
    save: { attrs: { version: "int" } },
    libc: { open: true },
  },
};
