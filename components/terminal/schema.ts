import { quoted } from "../../config/nearest.ts";
import type { AttrType, Schema } from "../../config/schema.ts";
import { readBool, readInt, readWord } from "../../config/values.ts";
import { LONGEST_HISTORY, MOST_SCROLL_LINES } from "./settings.ts";

function between(name: string, least: number, most: number): AttrType {
  return (text) => {
    const value = readInt(text) ?? NaN;
    if (value >= least && value <= most) return;
    return `${name}=${quoted(text)} is out of range, use a number from ${least} to ${most}`;
  };
}

/** What a terminal's `<config>` may hold, and the `<terminal>` element for all of them. */
export const SCHEMA: Schema = {
  attrs: {
    history: between("history", 0, LONGEST_HISTORY),
    scroll_lines: between("scroll_lines", 1, MOST_SCROLL_LINES),
    clipboard_read: (text) =>
      readWord(text) === "ask" || readBool(text) !== undefined
        ? undefined
        : `clipboard_read=${quoted(text)} is ignored, use "no", "ask" or "yes"`,
    save_history: "bool",
    shell: "text",
    copy: "bool",
    paste: "bool",
    ld_verbose: "text",
  },
  children: {
    initial: { attrs: { width: "int", height: "int" } },
    palette: {
      children: {
        color: {
          attrs: { index: between("index", 0, 255), value: "rgb" },
          required: ["index", "value"],
        },
      },
    },
    vfs: { open: true },
    font: { open: true },
    keyboard: { open: true },
    libc: { open: true },
  },
};
