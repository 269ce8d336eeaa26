/** What decides how one frame looks, and the styles that follow from it. */
import { readRgb } from "../../config/values.ts";
import type { XmlNode } from "../../config/xml.ts";
import { BOLD, rgb, type Style } from "../../terminal/cells/cell.ts";
import { clamp, type Size } from "../base/geometry.ts";
import { policyFor } from "../base/label.ts";
import type { FramePart } from "../base/reports/window_stack.ts";
import { badge, bold, type Theme } from "../base/theme.ts";

/** The size is the frame's. The place is left out, so that a moved frame is not painted again. */
export interface Look extends Size {
  /** How many columns of the frame are out of sight on each side. */
  readonly cutLeft?: number;
  readonly cutRight?: number;
  readonly theme: Theme;
  readonly config: XmlNode;
  readonly label: string;
  /** The label, then a space and the client's title if it has one. */
  readonly title: string;
  readonly note?: string;
  readonly failed?: boolean;
  readonly bell?: boolean;
  readonly sync: boolean;
  readonly focused?: boolean;
  readonly maximized?: boolean;
  readonly closer?: boolean;
  readonly maximizer?: boolean;
  readonly hasAlpha?: boolean;
  /** The part that is hovered or, if `pressed`, dragged. */
  readonly lit?: FramePart;
  readonly pressed?: boolean;
}

export function sameLook(a: Look, b: Look): boolean {
  for (const key in a) if (a[key as keyof Look] !== b[key as keyof Look]) return false;
  return true;
}

const POLICY_COLOR = 0x444b5f;
const FOCUS_LIGHT = [70, 70, 70];
const HIGHLIGHT = [65, 60, 55];
const PRESSED_SHADE = 10;

/** The colour that a `<policy>` gives a part, if one matches. */
function policyStyle(look: Look, lit: boolean): Style | undefined {
  const policy = look.theme.colored ? policyFor(look.config, look.title) : undefined;
  if (!policy) return;
  const base = readRgb(policy.attrs.color) ?? POLICY_COLOR;
  const [red, green, blue] = [16, 8, 0].map((shift, i) => {
    const light = (look.focused ? FOCUS_LIGHT[i] : 0) + (lit ? HIGHLIGHT[i] : 0);
    const value = Math.min(255, (base >> shift & 255) + light);
    return clamp(value - (lit && look.pressed ? PRESSED_SHADE : 0), 0, 255);
  });
  return { fg: rgb(red, green, blue) };
}

/** The style of the line in a part of the frame. A lit corner lights both its sides. */
export function lineStyle(look: Look, part: FramePart): Style {
  const { theme, lit: litPart = "" } = look;
  const lit = litPart.includes(part) || part === "title" && litPart.startsWith("top");
  const own = policyStyle(look, lit);
  if (own) return own;
  if (lit && look.pressed) return bold(theme.warning);
  if (lit && part !== "title") return look.focused ? { attrs: BOLD } : theme.accent;
  if (look.sync) return theme.warning;
  return look.focused ? theme.accent : theme.muted;
}

export function labelStyle(look: Look): Style {
  const line = lineStyle(look, "title");
  if (look.focused) return bold(line);
  return line === look.theme.muted ? {} : line;
}

export function buttonStyle(look: Look, button: "closer" | "maximizer"): Style {
  if (look.lit !== button) return lineStyle(look, button);
  const { error, accent } = look.theme;
  return badge(policyStyle(look, true) ?? (button === "closer" ? error : accent));
}
