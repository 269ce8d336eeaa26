/** Keys as xterm sends them, with or without modifyOtherKeys. */
import { ALT, CTRL, HYPER, META, NUM_LOCK, SHIFT, type Stroke, SUPER } from "../../keys/event.ts";
import { CODE, isCharacter, shiftedCode, withoutKeypad } from "../../keys/names.ts";
import type { Modes } from "../modes.ts";
import { functionForm } from "./function_keys.ts";

/** What follows SS3 for each key from `CODE.KP_0` to `CODE.KP_SEPARATOR`. */
const APPLICATION_KEYPAD = "pqrstuvwxynojmkMXl";
/** Beyond letters and `@[\]^_`, as X11 maps them. */
const CONTROLS: Readonly<Record<string, number>> = {
  " ": 0,
  "2": 0,
  "3": 27,
  "4": 28,
  "5": 29,
  "6": 30,
  "7": 31,
  "8": 127,
  "-": 31,
  "/": 31,
  "?": 127,
};
/** From here on, code points belong to scripts other than Latin. */
const FIRST_NON_LATIN = 0x250;

function controlOf(code: number): number | undefined {
  return code >= 0x40 && code < 0x7f ? code & 0x1f : CONTROLS[String.fromCodePoint(code)];
}

/** The character of a key in a shortcut. Ctrl+C has to interrupt on any layout. */
function shortcutCharacter({ code, shifted, base }: Stroke, mods: number): number {
  const foreign = code >= FIRST_NON_LATIN ||
    (code > 0x7f && (mods & CTRL) !== 0 && controlOf(base ?? code) !== undefined);
  if (base !== undefined && foreign && isCharacter(code)) {
    return mods & SHIFT ? shiftedCode(base) ?? base : base;
  }
  return mods & SHIFT ? shifted ?? shiftedCode(code) ?? withoutKeypad(code) : withoutKeypad(code);
}

function functionKey(code: number, mods: number, modes: Modes): string | undefined {
  // Terminfo's F13 to F35 are F1 to F12 again, first with Shift and then with Ctrl.
  if (code >= CODE.F13 && code <= CODE.F35) {
    const index = code - CODE.F13;
    return functionKey(CODE.F1 + index % 12, mods | (index < 12 ? SHIFT : CTRL), modes);
  }
  const form = code === CODE.MENU ? [29, "~"] as const : functionForm(code);
  if (!form) return;
  const [number, final] = form;
  if (mods) return `\x1b[${number};${mods + 1}${final}`;
  if (final === "~") return `\x1b[${number}~`;
  return (modes.cursorKeys || final >= "P" ? "\x1bO" : "\x1b[") + final;
}

/** Whether xterm writes this chord as `CSI 27 ; modifiers ; character ~`. */
function isOtherKey(character: number, mods: number, level: number): boolean {
  if (level === 0 || mods === 0) return false;
  if (mods === SHIFT && character === CODE.TAB) return false;
  if (level >= 2) {
    return mods !== SHIFT || character <= CODE.SPACE || (character >= 0x40 && character <= 0x7f);
  }
  if (mods & SUPER) return true;
  if (character === CODE.ENTER || character === CODE.TAB) return (mods & (SHIFT | CTRL)) !== 0;
  return (mods & CTRL) !== 0 && isCharacter(character) && controlOf(character) === undefined;
}

function plainKey(character: number, mods: number, modes: Modes): string {
  if (character === CODE.ENTER) return modes.newline ? "\r\n" : "\r";
  if (character === CODE.TAB && mods & SHIFT) return "\x1b[Z";
  if (character === CODE.BACKSPACE) {
    return modes.backarrow !== ((mods & CTRL) !== 0) ? "\b" : "\x7f";
  }
  return String.fromCodePoint(mods & CTRL ? controlOf(character) ?? character : character);
}

/** Returns what a key press sends. `stroke.text` is empty unless the key types it. */
export function legacyKey(stroke: Stroke, held: number, modes: Modes): string {
  const level = modes.kittyFlags ? 0 : modes.modifyOtherKeys;
  const mods = held & (SHIFT | ALT | CTRL | SUPER) | (held & META ? ALT : 0) |
    (held & HYPER ? SUPER : 0);
  // As in xterm, Num Lock overrides the application keypad, which shells and pagers switch on.
  const keypad = APPLICATION_KEYPAD[stroke.code - CODE.KP_0];
  if (keypad && modes.keypad && !(held & NUM_LOCK)) return `\x1bO${mods ? mods + 1 : ""}${keypad}`;

  if (stroke.text) {
    const character = stroke.text.codePointAt(0)!;
    const other = stroke.text.length === 1 && mods === SHIFT &&
      isOtherKey(character, mods, level);
    return other ? `\x1b[27;2;${character}~` : stroke.text;
  }
  const code = withoutKeypad(stroke.code);
  if (code === 0) return "";
  if (code > 0x7f && !isCharacter(code)) return functionKey(code, mods, modes) ?? "";
  const character = shortcutCharacter(stroke, mods);
  if (isOtherKey(character, mods, level)) return `\x1b[27;${mods + 1};${character}~`;
  return (mods & ALT ? "\x1b" : "") + plainKey(character, mods, modes);
}
