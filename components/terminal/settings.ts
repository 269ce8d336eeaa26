import { readBool, readInt, readRgb, readWord } from "../../config/values.ts";
import { childOf, childrenOf, type XmlNode } from "../../config/xml.ts";
import { DEFAULT_HISTORY } from "../../terminal/vt/emulator.ts";
import { clamp, type Size } from "../base/geometry.ts";

/** The most rows of history that a window may be given. */
export const LONGEST_HISTORY = 10_000_000;
/** The most rows that a step of the wheel may scroll. */
export const MOST_SCROLL_LINES = 100;
/** The most columns or rows of an `<initial>` size. */
const LARGEST_INITIAL = 1000;

/** What the config's `<terminal>` says, with a start's own `<config>` laid over it. */
export interface Settings {
  readonly history: number;
  readonly scrollLines: number;
  /** Whether a program may read the clipboard. */
  readonly clipboardRead: boolean | "ask";
  /** Whether the history goes to disk, to outlast a reboot. */
  readonly saveHistory: boolean;
  /** The words that start a shell; none for the user's `$SHELL`. */
  readonly shell: readonly string[];
  readonly copy: boolean;
  readonly paste: boolean;
  readonly initial?: Size;
  /** 0xrrggbb by index, in place of the user's terminal's colours. */
  readonly palette: readonly (number | undefined)[];
}

/** Reads the settings, and takes the default for whatever is absent or malformed. */
export function readSettings(shared: XmlNode | undefined, own: XmlNode): Settings {
  const attrs = { ...shared?.attrs, ...own.attrs };
  const initial = (childOf(own, "initial") ?? childOf(shared, "initial"))?.attrs;
  const side = (text: string | undefined, usual: number): number =>
    clamp(readInt(text) || usual, 1, LARGEST_INITIAL);
  const palette: number[] = [];
  for (const node of [shared, own]) {
    for (const { attrs } of childrenOf(childOf(node, "palette"), "color")) {
      const [index = -1, value] = [readInt(attrs.index), readRgb(attrs.value)];
      if (index >= 0 && index < 256 && value !== undefined) palette[index] = value;
    }
  }
  return {
    history: clamp(readInt(attrs.history) ?? DEFAULT_HISTORY, 0, LONGEST_HISTORY),
    scrollLines: clamp(readInt(attrs.scroll_lines) ?? 3, 1, MOST_SCROLL_LINES),
    clipboardRead: readWord(attrs.clipboard_read) === "ask"
      ? "ask"
      : readBool(attrs.clipboard_read) ?? false,
    saveHistory: readBool(attrs.save_history) ?? false,
    shell: attrs.shell?.match(/\S+/g) ?? [],
    copy: readBool(attrs.copy) ?? true,
    paste: readBool(attrs.paste) ?? true,
    initial: initial && { width: side(initial.width, 80), height: side(initial.height, 24) },
    palette,
  };
}
