/** Mouse reports, by the tracking mode and the encoding that a program set. */
import { ALT, CTRL, SHIFT } from "../../keys/event.ts";
import type { KeyName } from "../../keys/names.ts";
import type { Modes } from "../modes.ts";

/** Buttons as xterm numbers them in a report. The wheel's four directions are buttons too. */
export const BUTTONS: Readonly<Partial<Record<KeyName, number>>> = {
  BTN_LEFT: 0,
  BTN_MIDDLE: 1,
  BTN_RIGHT: 2,
  BTN_SIDE: 128,
  BTN_EXTRA: 129,
  BTN_FORWARD: 130,
  BTN_BACK: 131,
};
export const NO_BUTTON = 3;

/** Returns the button that stands for a step of the wheel. */
export function wheelButton(dx: number, dy: number): number {
  return dy < 0 ? 64 : dy > 0 ? 65 : dx < 0 ? 66 : 67;
}

/** What the mouse did in a cell of the content, counted from 0. */
export interface MouseAction {
  readonly type: "press" | "release" | "motion";
  /** For a motion, the button that is held. */
  readonly button: number;
  readonly x: number;
  readonly y: number;
  readonly mods: number;
}

/** The size of a cell in pixels. */
export type CellSize = Readonly<{ width: number; height: number }>;

const encoder = new TextEncoder();

function wanted({ type, button }: MouseAction, tracking: Modes["mouseTracking"]): boolean {
  if (tracking === 9) return type === "press" && button < NO_BUTTON;
  if (type !== "motion") return tracking !== 0;
  return tracking === 1003 || (tracking === 1002 && button !== NO_BUTTON);
}

/** Returns the report of `action`, or nothing if the program has not asked for its kind. */
export function encodeMouse(
  action: MouseAction,
  { mouseTracking, mouseEncoding }: Modes,
  cell: CellSize,
): Uint8Array | undefined {
  if (!wanted(action, mouseTracking)) return;
  const { type, button } = action;
  const mods = mouseTracking === 9 ? 0 : action.mods;
  const extras = (mods & SHIFT ? 4 : 0) | (mods & ALT ? 8 : 0) | (mods & CTRL ? 16 : 0) |
    (type === "motion" ? 32 : 0);
  const pixels = mouseEncoding === 1016;
  const x = 1 + (pixels ? action.x * cell.width + (cell.width >> 1) : action.x);
  const y = 1 + (pixels ? action.y * cell.height + (cell.height >> 1) : action.y);
  if (pixels || mouseEncoding === 1006) {
    return encoder.encode(`\x1b[<${button | extras};${x};${y}${type === "release" ? "m" : "M"}`);
  }
  const code = 32 + ((type === "release" ? NO_BUTTON : button) | extras);
  if (mouseEncoding === 1015) return encoder.encode(`\x1b[${code};${x};${y}M`);
  // Beyond what the form can hold, a click would land elsewhere. A release must still end a drag.
  const limit = mouseEncoding === 1005 ? 2015 : 223;
  if (Math.max(x, y) > limit && type !== "release") return;
  const values = [0x1b, 0x5b, 0x4d, code, 32 + Math.min(x, limit), 32 + Math.min(y, limit)];
  return mouseEncoding ? encoder.encode(String.fromCharCode(...values)) : Uint8Array.from(values);
}

/** Returns the arrow key for one line of the wheel, where alternate scroll applies; else nothing. */
export function alternateScroll(dy: number, modes: Modes): string {
  if (!modes.altScreen || !modes.alternateScroll || dy === 0) return "";
  return (modes.cursorKeys ? "\x1bO" : "\x1b[") + (dy < 0 ? "A" : "B");
}
