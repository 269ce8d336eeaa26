/** The sequences that switch modes, margins and keyboard protocols. */
import { eraseInDisplay } from "./edit.ts";
import {
  ANSI_SWITCHES,
  DEC_SWITCHES,
  decMode,
  MOUSE_ENCODINGS,
  MOUSE_TRACKINGS,
  type MouseEncoding,
  type MouseTracking,
} from "./modes.ts";
import type { Params } from "./parser.ts";
import { reportSize } from "./queries.ts";
import type { Screen } from "./screen.ts";
import { pushBounded, type State } from "./state.ts";

/** The kitty keyboard flags that exist. */
export const KEY_FLAGS = 31;

/** SM and RM. */
export function setAnsiMode({ screen }: State, number: number, on: boolean): void {
  const name = ANSI_SWITCHES.get(number);
  if (name) screen.modes[name] = on;
}

/** DECSET and DECRST. */
export function setDecMode(state: State, number: number, on: boolean): void {
  const { screen, screen: { modes } } = state;
  const name = DEC_SWITCHES.get(number);
  if (name === "altScreen") return switchScreen(screen, number, on);
  if (name === "synchronized") return state.setSynchronized(on);
  if (name) modes[name] = on;
  if (name === "origin") screen.address(0, 0);
  else if (name === "reverseVideo") screen.touch();
  else if (name === "resizeReports" && on) reportSize(state, 48);
  else if (name === "sideMargins" && !on) {
    screen.left = 0;
    screen.right = screen.rows.width;
  } else if (MOUSE_TRACKINGS.includes(number)) {
    modes.mouseTracking = on ? number as MouseTracking : 0;
  } else if (MOUSE_ENCODINGS.includes(number)) {
    if (on || modes.mouseEncoding === number) {
      modes.mouseEncoding = on ? number as MouseEncoding : 0;
    }
  } else if (number === 1048) {
    if (on) screen.saveCursor();
    else screen.restoreCursor();
  } else if (number === 3 && modes.columnSwitch) {
    screen.resetMargins();
    screen.moveTo(0, 0);
    eraseInDisplay(screen, 2, false);
  }
}

/** XTSAVE, or XTRESTORE unless `save`. */
export function keepDecMode(state: State, number: number, save: boolean): void {
  const on = decMode(state.screen.modes, number);
  const saved = state.savedModes.get(number);
  if (save && on !== undefined) state.savedModes.set(number, on);
  else if (!save && saved !== undefined && saved !== on) setDecMode(state, number, saved);
}

/** 47 only switches, 1047 clears on leaving, and 1049 clears on entering and keeps the cursor. */
function switchScreen(screen: Screen, number: number, on: boolean): void {
  const leaving = screen.modes.altScreen && !on;
  if (number === 1049 && on) screen.saveCursor();
  screen.useAlternate(on);
  if (leaving && number !== 47) screen.alternate!.clearAll();
  if (number !== 1049) return;
  if (on) return eraseInDisplay(screen, 2, false);
  screen.restoreCursor();
  screen.pendingWrap = screen.page.saved?.pendingWrap ?? false;
}

/** DECSTBM, or DECSLRM if `sides`. A region has at least two rows and two columns. */
export function setMargins(screen: Screen, params: Params, sides: boolean): void {
  const size = sides ? screen.rows.width : screen.rows.height;
  const start = params.get(0, 1) - 1;
  const end = Math.min(size, params.get(1, size));
  if (end - start < 2) return;
  if (sides) [screen.left, screen.right] = [start, end];
  else [screen.top, screen.bottom] = [start, end];
  screen.address(0, 0);
}

/** The kitty keyboard protocol's `CSI > u`, `CSI < u` and `CSI = u`. */
export function changeKeyFlags(screen: Screen, how: "push" | "pop" | "set", params: Params): void {
  const stack = screen.page.keyFlags;
  const flags = params.get(0) & KEY_FLAGS;
  if (how === "push") pushBounded(stack, flags);
  else if (how === "pop") stack.length = Math.max(0, stack.length - params.get(0, 1));
  else {
    const old = stack.pop() ?? 0;
    stack.push([flags, old | flags, old & ~flags][params.get(1, 1) - 1] ?? old);
  }
  screen.modes.kittyFlags = stack.at(-1) ?? 0;
}
