import { readBool, readInt } from "../../config/values.ts";
import type { XmlNode } from "../../config/xml.ts";

export const WIDEST_TAB = 16;

export interface Settings {
  /** The text is read-only, and only follows its file. */
  readonly watch: boolean;
  readonly maxLines: number;
  readonly copy: boolean;
  readonly paste: boolean;
  readonly wrap: boolean;
  readonly lineNumbers: boolean;
  readonly syntax: boolean;
  readonly tabWidth: number;
  /** Tab types spaces up to a multiple of this. At 0 it types a tab. */
  readonly indent: number;
}

/** Reads a window's own `config`, laid over the `<text_area>` element for all of them. */
export function readSettings(defaults: XmlNode | undefined, config: XmlNode): Settings {
  const attrs = { ...defaults?.attrs, ...config.attrs };
  const count = (name: string, most: number): number | undefined => {
    const value = readInt(attrs[name]) ?? 0;
    if (value > 0 && value <= most) return value;
  };
  return {
    watch: readBool(attrs.watch) ?? false,
    maxLines: count("max_lines", Infinity) ?? Infinity,
    copy: readBool(attrs.copy) ?? true,
    paste: readBool(attrs.paste) ?? true,
    wrap: readBool(attrs.wrap) ?? false,
    lineNumbers: readBool(attrs.line_numbers) ?? true,
    syntax: readBool(attrs.syntax) ?? true,
    tabWidth: count("tab_width", WIDEST_TAB) ?? 8,
    indent: count("indent", WIDEST_TAB) ?? 0,
  };
}
