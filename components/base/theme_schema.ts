import { quoted } from "../../config/nearest.ts";
import type { Schema } from "../../config/schema.ts";
import { THEMES } from "../../config/themes.ts";
import { COLOR_ROLES, FRAME_STYLES, readColor } from "./theme.ts";

/** The `AttrType` of a colour that may be one of the terminal's own. */
function colorComplaint(value: string): string | undefined {
  if (readColor(value) !== undefined) return;
  return `colour ${quoted(value)} is ignored, use "#4080ff", a name such as "blue", or 0 to 255`;
}

/** What `<theme>` may hold. */
export const THEME_SCHEMA: Schema = {
  attrs: {
    name: Object.keys(THEMES),
    frames: FRAME_STYLES,
    shadows: "bool",
    colors: "bool",
    ...Object.fromEntries(COLOR_ROLES.map((role) => [role, colorComplaint])),
  },
};
