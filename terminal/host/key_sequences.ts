/** What each form of key report means: plain characters, xterm, rxvt, the Linux console, kitty. */
import { CHORD_MODS } from "../keys/chord.ts";
import { ALT, CAPS_LOCK, CTRL, type KeyEvent, SHIFT, type Stroke } from "../keys/event.ts";
import { CODE, isCharacter, isModifierCode, shiftedCode, unshiftedCode } from "../keys/names.ts";
import { controlChord, strokeOf } from "../keys/typing.ts";

/** One key report. */
export interface KeyReport {
  readonly type: KeyEvent["type"];
  readonly mods: number;
  readonly stroke: Stroke;
  /** Whether only the kitty protocol writes this form, or never does. Absent if both do. */
  readonly kitty?: boolean;
}

const EVENT_TYPES = ["press", "repeat", "release"] as const;

/** The final letters of `CSI 1;mods A` and `SS3 A`. */
// deno-fmt-ignore
const LETTERS: Readonly<Record<string, number>> = {
  A: CODE.UP, B: CODE.DOWN, C: CODE.RIGHT, D: CODE.LEFT, E: CODE.KP_BEGIN, F: CODE.END,
  H: CODE.HOME, P: CODE.F1, Q: CODE.F1 + 1, R: CODE.F1 + 2, S: CODE.F1 + 3,
};
/** The numbers of `CSI n ~`, apart from function keys. */
// deno-fmt-ignore
const NUMBERS: Readonly<Record<number, number>> = {
  1: CODE.HOME, 2: CODE.INSERT, 3: CODE.DELETE, 4: CODE.END, 5: CODE.PAGE_UP, 6: CODE.PAGE_DOWN,
  7: CODE.HOME, 8: CODE.END, 29: CODE.MENU, 57427: CODE.KP_BEGIN,
};
/** F1 to F20. The number of F16 is also that of Menu, which more keyboards have. */
const FUNCTION_NUMBERS = [
  11,
  12,
  13,
  14,
  15,
  17,
  18,
  19,
  20,
  21,
  23,
  24,
  25,
  26,
  28,
  29,
  31,
  32,
  33,
  34,
];
/** rxvt gives the modifiers of a numbered key by its last character. */
const NUMBER_ENDINGS: Readonly<Record<string, number>> = {
  "~": 0,
  $: SHIFT,
  "^": CTRL,
  "@": CTRL | SHIFT,
};
/** The application keypad's `SS3` letters, from `CODE.KP_0` on. */
const KEYPAD_LETTERS = "pqrstuvwxynojmkMXl";
/** Every key sequence has up to three fields of numbers. */
const FIELDS = /^[\d:]*(;[\d:]*){0,2}$/;

function pressOf(code: number, mods: number): KeyReport {
  return { type: "press", mods, stroke: strokeOf(code, mods), kitty: false };
}

/** Says whether `code` is a character that can be typed, a private-use one included. */
function isText(code: number): boolean {
  return code >= 0x20 && code !== 0x7f && code <= 0x10ffff && (code < 0xd800 || code > 0xdfff);
}

function isKeyCode(code: number): boolean {
  return isText(code) || code < 0x80;
}

/** Returns the key for a character that Shift, if held, has already been applied to. */
function shiftedKey(code: number, mods: number): KeyReport {
  const plain = unshiftedCode(code);
  if (plain !== undefined) return pressOf(plain, mods | SHIFT);
  if (!(mods & SHIFT) || !isCharacter(code) || code === CODE.SPACE) return pressOf(code, mods);
  // Another layout needs Shift for this character, so the US one must not shift it again.
  const text = mods & CHORD_MODS & ~SHIFT ? "" : String.fromCodePoint(code);
  return { type: "press", mods, stroke: { code, shifted: code, text }, kitty: false };
}

/** Returns the key that a plain character or control byte stands for. */
export function characterKey(code: number, alt: boolean): KeyReport {
  const mods = alt ? ALT : 0;
  if (code < 0x20 || code === 0x7f) {
    const chord = controlChord(code);
    return shiftedKey(chord.code, chord.mods | mods);
  }
  if (isCharacter(code)) return shiftedKey(code, mods);
  // As a code, a private-use character would be mistaken for a function key.
  const stroke = { code: 0, text: String.fromCodePoint(code) };
  return { type: "press", mods, stroke, kitty: false };
}

/** Returns the key of `SS3 body final`, if there is one. */
export function ss3Key(body: string, final: string, alt: boolean): KeyReport | undefined {
  const mods = readMods(Number(body.slice(body.indexOf(";") + 1))) | (alt ? ALT : 0);
  if (Object.hasOwn(LETTERS, final)) return pressOf(LETTERS[final], mods);
  if (final >= "a" && final <= "d") return pressOf(LETTERS[final.toUpperCase()], mods | CTRL);
  const keypad = KEYPAD_LETTERS.indexOf(final);
  return keypad < 0 ? undefined : pressOf(CODE.KP_0 + keypad, mods);
}

/** Returns the key of `CSI body final`, if there is one. */
export function csiKey(body: string, final: string, alt: boolean): KeyReport | undefined {
  const extra = alt ? ALT : 0;
  if (body === "[") return pressOf(CODE.F1 + final.charCodeAt(0) - 0x41, extra);
  if (!FIELDS.test(body)) return undefined;
  const [keys, modifiers = [], text] = body.split(";").map((field) => field.split(":").map(Number));
  const mods = readMods(modifiers[0]) | extra;
  const type = EVENT_TYPES[(modifiers[1] || 1) - 1];
  const number = keys[0];
  if (type === undefined) return undefined;

  if (final === "u") {
    if (body === "" || !keys.every(isKeyCode)) return undefined;
    // modifyOtherKeys writes this form too, but only for modified keys and with no further field.
    const kitty = body.includes(":") || text !== undefined || isModifierCode(number) ||
      !(mods & CHORD_MODS);
    if (!kitty && isCapital(number)) return shiftedKey(number, mods);
    const stroke = kittyStroke(keys, mods, text ?? []);
    return { type, mods, stroke, kitty: kitty || undefined };
  }
  if (final === "~" && number === 27) {
    if (text === undefined || !isKeyCode(text[0])) return undefined;
    return shiftedKey(namedControl(text[0]), mods);
  }
  if (Object.hasOwn(NUMBER_ENDINGS, final)) {
    const index = FUNCTION_NUMBERS.indexOf(number);
    const code = NUMBERS[number] ?? (index < 0 ? undefined : CODE.F1 + index);
    if (code === undefined) return undefined;
    return final === "~" ? functionKey(code) : pressOf(code, mods | NUMBER_ENDINGS[final]);
  }
  // With any other first number it is a reply, such as a cursor report.
  if (number > 1) return undefined;
  if (Object.hasOwn(LETTERS, final)) return functionKey(LETTERS[final]);
  if (final === "Z") return pressOf(CODE.TAB, mods | SHIFT);
  if (body !== "") return undefined;
  if (final === "G") return pressOf(CODE.KP_BEGIN, mods);
  if (final >= "a" && final <= "d") return pressOf(LETTERS[final.toUpperCase()], mods | SHIFT);
  return undefined;

  function functionKey(code: number): KeyReport {
    return { type, mods, stroke: { code, text: "" }, kitty: modifiers.length > 1 || undefined };
  }
}

function readMods(field: number | undefined): number {
  return field ? (field - 1) & 0xff : 0;
}

function isCapital(code: number): boolean {
  return code >= 0x41 && code <= 0x5a;
}

/** xterm may report Backspace and Enter by their other control bytes. */
function namedControl(code: number): number {
  return code === 8 ? CODE.BACKSPACE : code === 10 ? CODE.ENTER : code;
}

function kittyStroke([key, shifted, base]: number[], mods: number, typed: number[]): Stroke {
  const code = namedControl(key);
  const usual = strokeOf(code, mods);
  let text = String.fromCodePoint(...typed.filter(isText));
  // Some terminals name a text even for Ctrl+A. With Alt as well it may be AltGr, which types.
  if (mods & CHORD_MODS & ~SHIFT && !(mods & ALT)) text = "";
  if (text === "" && usual.text !== "") {
    text = mods & SHIFT && shifted ? String.fromCodePoint(shifted) : usual.text;
    if (mods & CAPS_LOCK && (code > 0x7f || code >= 0x61 && code <= 0x7a)) {
      text = String.fromCodePoint(mods & SHIFT ? code : shiftedCode(code) ?? code);
    }
  }
  return { code, text, ...(shifted ? { shifted } : {}), ...(base ? { base } : {}) };
}
