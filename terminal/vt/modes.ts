/** What a program has switched on. */

/** The mouse mode in force: none, presses only, buttons, drags, all motion. */
export type MouseTracking = 0 | 9 | 1000 | 1002 | 1003;
/** The form of mouse reports: three bytes, UTF-8, SGR, urxvt, SGR in pixels. */
export type MouseEncoding = 0 | 1005 | 1006 | 1015 | 1016;

export interface Modes {
  /** Arrows send SS3 (DECCKM). */
  cursorKeys: boolean;
  /** The keypad sends SS3 (DECKPAM). */
  keypad: boolean;
  /** Backspace sends BS, not DEL (DECBKM). */
  backarrow: boolean;
  /** Enter sends CR LF, and LF returns the carriage (LNM). */
  newline: boolean;
  mouseTracking: MouseTracking;
  mouseEncoding: MouseEncoding;
  alternateScroll: boolean;
  focus: boolean;
  bracketedPaste: boolean;
  /** The level, 0 to 2. */
  modifyOtherKeys: number;
  /** The kitty keyboard flags of the screen in use. */
  kittyFlags: number;
  altScreen: boolean;
  /** A synchronized update is under way. */
  synchronized: boolean;
  insert: boolean;
  origin: boolean;
  autowrap: boolean;
  reverseWrap: boolean;
  reverseVideo: boolean;
  /** Left and right margins may be set (DECLRMM). */
  sideMargins: boolean;
  /** DECCOLM is heeded, as far as clearing the screen. */
  columnSwitch: boolean;
  cursorVisible: boolean;
  cursorBlink: boolean;
  /** As in DECSCUSR. */
  cursorShape: number;
  /** The program is told when the background turns dark or light. */
  schemeReports: boolean;
  /** The program is told of resizes in its input. */
  resizeReports: boolean;
}

/** Returns the modes of a fresh terminal. */
export function initialModes(): Modes {
  return {
    cursorKeys: false,
    keypad: false,
    backarrow: false,
    newline: false,
    mouseTracking: 0,
    mouseEncoding: 0,
    alternateScroll: true,
    focus: false,
    bracketedPaste: false,
    modifyOtherKeys: 0,
    kittyFlags: 0,
    altScreen: false,
    synchronized: false,
    insert: false,
    origin: false,
    autowrap: true,
    reverseWrap: false,
    reverseVideo: false,
    sideMargins: false,
    columnSwitch: false,
    cursorVisible: true,
    cursorBlink: false,
    cursorShape: 0,
    schemeReports: false,
    resizeReports: false,
  };
}

export const MOUSE_TRACKINGS: readonly number[] = [9, 1000, 1002, 1003];
export const MOUSE_ENCODINGS: readonly number[] = [1005, 1006, 1015, 1016];

type Switch = { [Name in keyof Modes]: Modes[Name] extends boolean ? Name : never }[keyof Modes];

/** The switches of `CSI n h`. */
export const ANSI_SWITCHES: ReadonlyMap<number, Switch> = new Map([[4, "insert"], [20, "newline"]]);

/** The switches of `CSI ? n h`. */
export const DEC_SWITCHES: ReadonlyMap<number, Switch> = new Map([
  [1, "cursorKeys"],
  [5, "reverseVideo"],
  [6, "origin"],
  [7, "autowrap"],
  [12, "cursorBlink"],
  [25, "cursorVisible"],
  [40, "columnSwitch"],
  [45, "reverseWrap"],
  [47, "altScreen"],
  [66, "keypad"],
  [67, "backarrow"],
  [69, "sideMargins"],
  [1004, "focus"],
  [1007, "alternateScroll"],
  [1045, "reverseWrap"],
  [1047, "altScreen"],
  [1049, "altScreen"],
  [2004, "bracketedPaste"],
  [2026, "synchronized"],
  [2031, "schemeReports"],
  [2048, "resizeReports"],
]);

/** Returns whether DEC mode `number` is set, or undefined if there is no such mode. */
export function decMode(modes: Modes, number: number): boolean | undefined {
  if (MOUSE_TRACKINGS.includes(number)) return modes.mouseTracking === number;
  if (MOUSE_ENCODINGS.includes(number)) return modes.mouseEncoding === number;
  const name = DEC_SWITCHES.get(number);
  return name && modes[name];
}
