/**
 * Key names and numbers. A name is a place on the keyboard, spelt as in Linux and Genode. A code is
 * what a `Stroke` carries: a code point, or the kitty protocol's number for a key without one.
 */
import { ALT, CTRL, SHIFT, SUPER } from "./event.ts";

// deno-fmt-ignore
const EVDEV = {
  KEY_ESC: 1, KEY_1: 2, KEY_2: 3, KEY_3: 4, KEY_4: 5, KEY_5: 6, KEY_6: 7, KEY_7: 8, KEY_8: 9,
  KEY_9: 10, KEY_0: 11, KEY_MINUS: 12, KEY_EQUAL: 13, KEY_BACKSPACE: 14, KEY_TAB: 15, KEY_Q: 16,
  KEY_W: 17, KEY_E: 18, KEY_R: 19, KEY_T: 20, KEY_Y: 21, KEY_U: 22, KEY_I: 23, KEY_O: 24,
  KEY_P: 25, KEY_LEFTBRACE: 26, KEY_RIGHTBRACE: 27, KEY_ENTER: 28, KEY_LEFTCTRL: 29, KEY_A: 30,
  KEY_S: 31, KEY_D: 32, KEY_F: 33, KEY_G: 34, KEY_H: 35, KEY_J: 36, KEY_K: 37, KEY_L: 38,
  KEY_SEMICOLON: 39, KEY_APOSTROPHE: 40, KEY_GRAVE: 41, KEY_LEFTSHIFT: 42, KEY_BACKSLASH: 43,
  KEY_Z: 44, KEY_X: 45, KEY_C: 46, KEY_V: 47, KEY_B: 48, KEY_N: 49, KEY_M: 50, KEY_COMMA: 51,
  KEY_DOT: 52, KEY_SLASH: 53, KEY_RIGHTSHIFT: 54, KEY_KPASTERISK: 55, KEY_LEFTALT: 56,
  KEY_SPACE: 57, KEY_CAPSLOCK: 58, KEY_F1: 59, KEY_F2: 60, KEY_F3: 61, KEY_F4: 62, KEY_F5: 63,
  KEY_F6: 64, KEY_F7: 65, KEY_F8: 66, KEY_F9: 67, KEY_F10: 68, KEY_NUMLOCK: 69,
  KEY_SCROLLLOCK: 70, KEY_KP7: 71, KEY_KP8: 72, KEY_KP9: 73, KEY_KPMINUS: 74, KEY_KP4: 75,
  KEY_KP5: 76, KEY_KP6: 77, KEY_KPPLUS: 78, KEY_KP1: 79, KEY_KP2: 80, KEY_KP3: 81, KEY_KP0: 82,
  KEY_KPDOT: 83, KEY_ZENKAKUHANKAKU: 85, KEY_102ND: 86, KEY_F11: 87, KEY_F12: 88, KEY_RO: 89,
  KEY_KATAKANA: 90, KEY_HIRAGANA: 91, KEY_HENKAN: 92, KEY_KATAKANAHIRAGANA: 93, KEY_MUHENKAN: 94,
  KEY_KPJPCOMMA: 95, KEY_KPENTER: 96, KEY_RIGHTCTRL: 97, KEY_KPSLASH: 98, KEY_SYSRQ: 99,
  KEY_RIGHTALT: 100, KEY_LINEFEED: 101, KEY_HOME: 102, KEY_UP: 103, KEY_PAGEUP: 104,
  KEY_LEFT: 105, KEY_RIGHT: 106, KEY_END: 107, KEY_DOWN: 108, KEY_PAGEDOWN: 109, KEY_INSERT: 110,
  KEY_DELETE: 111, KEY_MACRO: 112, KEY_MUTE: 113, KEY_VOLUMEDOWN: 114, KEY_VOLUMEUP: 115,
  KEY_POWER: 116, KEY_KPEQUAL: 117, KEY_KPPLUSMINUS: 118, KEY_PAUSE: 119, KEY_SCALE: 120,
  KEY_KPCOMMA: 121, KEY_HANGEUL: 122, KEY_HANJA: 123, KEY_YEN: 124, KEY_LEFTMETA: 125,
  KEY_RIGHTMETA: 126, KEY_COMPOSE: 127, KEY_STOP: 128, KEY_AGAIN: 129, KEY_PROPS: 130,
  KEY_UNDO: 131, KEY_FRONT: 132, KEY_COPY: 133, KEY_OPEN: 134, KEY_PASTE: 135, KEY_FIND: 136,
  KEY_CUT: 137, KEY_HELP: 138, KEY_MENU: 139, KEY_CALC: 140, KEY_SETUP: 141, KEY_SLEEP: 142,
  KEY_WAKEUP: 143, KEY_FILE: 144, KEY_PROG1: 148, KEY_PROG2: 149, KEY_WWW: 150,
  KEY_SCREENLOCK: 152, KEY_CYCLEWINDOWS: 154, KEY_MAIL: 155, KEY_BOOKMARKS: 156,
  KEY_COMPUTER: 157, KEY_BACK: 158, KEY_FORWARD: 159, KEY_EJECTCD: 161, KEY_NEXTSONG: 163,
  KEY_PLAYPAUSE: 164, KEY_PREVIOUSSONG: 165, KEY_STOPCD: 166, KEY_RECORD: 167, KEY_REWIND: 168,
  KEY_PHONE: 169, KEY_CONFIG: 171, KEY_HOMEPAGE: 172, KEY_REFRESH: 173, KEY_EXIT: 174,
  KEY_SCROLLUP: 177, KEY_SCROLLDOWN: 178, KEY_F13: 183, KEY_F14: 184, KEY_F15: 185, KEY_F16: 186,
  KEY_F17: 187, KEY_F18: 188, KEY_F19: 189, KEY_F20: 190, KEY_F21: 191, KEY_F22: 192,
  KEY_F23: 193, KEY_F24: 194, KEY_PLAYCD: 200, KEY_PAUSECD: 201, KEY_DASHBOARD: 204,
  KEY_SUSPEND: 205, KEY_CLOSE: 206, KEY_PLAY: 207, KEY_FASTFORWARD: 208, KEY_PRINT: 210,
  KEY_CAMERA: 212, KEY_SEARCH: 217, KEY_BRIGHTNESSDOWN: 224, KEY_BRIGHTNESSUP: 225,
  KEY_MEDIA: 226, KEY_SWITCHVIDEOMODE: 227, KEY_BATTERY: 236, KEY_BLUETOOTH: 237, KEY_WLAN: 238,
  KEY_UNKNOWN: 240, KEY_MICMUTE: 248, BTN_LEFT: 272, BTN_RIGHT: 273, BTN_MIDDLE: 274,
  BTN_SIDE: 275, BTN_EXTRA: 276, BTN_FORWARD: 277, BTN_BACK: 278, BTN_TASK: 279, BTN_TOUCH: 330,
  KEY_ZOOM: 372, KEY_SCREEN: 375, KEY_RESTART: 408, KEY_PRESENTATION: 425, KEY_CONTEXT_MENU: 438,
  KEY_FN: 464,
} as const;

/** A key or mouse button. A key with no known place, such as that of `é`, is `KEY_UNKNOWN`. */
export type KeyName = keyof typeof EVDEV;

/** Every key name, in the order of Linux's codes. */
export const KEY_NAMES = Object.keys(EVDEV) as readonly KeyName[];

/** Returns the number that Linux gives a key. */
export function evdevCode(key: KeyName): number {
  return EVDEV[key];
}

/** Reads a key name in any letter case, with stray spaces around it. */
export function readKeyName(text: string): KeyName | undefined {
  const name = text.trim().toUpperCase();
  return Object.hasOwn(EVDEV, name) ? name as KeyName : undefined;
}

/** Says whether `key` is a mouse button. */
export function isButton(key: KeyName): boolean {
  return key[0] === "B";
}

/**
 * `Stroke.code` of keys without a character. Kitty numbers even those that it writes with a letter
 * or `~`. F1 to F35 and the keypad's 0 to 9 are consecutive; so are the modifiers, in the order
 * Shift, Ctrl, Alt, Super, Hyper, Meta, first left and then right.
 */
// deno-fmt-ignore
export const CODE = {
  TAB: 9, ENTER: 13, ESC: 27, SPACE: 32, BACKSPACE: 127,
  INSERT: 57348, DELETE: 57349, LEFT: 57350, RIGHT: 57351, UP: 57352, DOWN: 57353,
  PAGE_UP: 57354, PAGE_DOWN: 57355, HOME: 57356, END: 57357,
  CAPS_LOCK: 57358, SCROLL_LOCK: 57359, NUM_LOCK: 57360, PRINT_SCREEN: 57361, PAUSE: 57362,
  MENU: 57363, F1: 57364, F12: 57375, F13: 57376, F35: 57398,
  KP_0: 57399, KP_9: 57408, KP_DECIMAL: 57409, KP_DIVIDE: 57410, KP_MULTIPLY: 57411,
  KP_SUBTRACT: 57412, KP_ADD: 57413, KP_ENTER: 57414, KP_EQUAL: 57415, KP_SEPARATOR: 57416,
  KP_LEFT: 57417, KP_RIGHT: 57418, KP_UP: 57419, KP_DOWN: 57420, KP_PAGE_UP: 57421,
  KP_PAGE_DOWN: 57422, KP_HOME: 57423, KP_END: 57424, KP_INSERT: 57425, KP_DELETE: 57426,
  KP_BEGIN: 57427, MEDIA_PLAY: 57428, VOLUME_DOWN: 57438,
  LEFT_SHIFT: 57441, LEFT_CTRL: 57442, LEFT_ALT: 57443, LEFT_SUPER: 57444,
  RIGHT_SHIFT: 57447, RIGHT_CTRL: 57448, RIGHT_ALT: 57449, RIGHT_SUPER: 57450,
  ALT_GR: 57453, LEVEL5_SHIFT: 57454,
} as const;

/** Says whether a code stands for a character, rather than for a key without one. */
export function isCharacter(code: number): boolean {
  return code >= 32 && code !== 127 && (code < 57344 || code > 63743);
}

/** Says whether a code is that of a modifier or lock key, which types nothing by itself. */
export function isModifierCode(code: number): boolean {
  return (code >= CODE.LEFT_SHIFT && code <= CODE.LEVEL5_SHIFT) || code === CODE.CAPS_LOCK ||
    code === CODE.NUM_LOCK;
}

const US_PLAIN = "abcdefghijklmnopqrstuvwxyz1234567890-=[];'`\\,./";
const US_SHIFTED = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ!@#$%^&*()_+{}:"~|<>?';
const US_SIGNS = "MINUS EQUAL LEFTBRACE RIGHTBRACE SEMICOLON APOSTROPHE GRAVE BACKSLASH COMMA " +
  "DOT SLASH";
/** What the keypad's keys mean, from `CODE.KP_0` on. */
// deno-fmt-ignore
const KEYPAD: readonly number[] = [
  48, 49, 50, 51, 52, 53, 54, 55, 56, 57, 46, 47, 42, 45, 43, CODE.ENTER, 61, 44, CODE.LEFT,
  CODE.RIGHT, CODE.UP, CODE.DOWN, CODE.PAGE_UP, CODE.PAGE_DOWN, CODE.HOME, CODE.END, CODE.INSERT,
  CODE.DELETE,
];

const keyByCode = new Map<number, KeyName>();
const codeByKey = new Map<KeyName, number>();

/** Gives consecutive codes to `names`. A key that is named twice keeps its first code. */
function number(first: number, names: string): void {
  names.split(" ").forEach((name, i) => {
    const key = `KEY_${name}` as KeyName;
    keyByCode.set(first + i, key);
    if (!codeByKey.has(key)) codeByKey.set(key, first + i);
  });
}

[...US_PLAIN.slice(0, 36).toUpperCase(), ...US_SIGNS.split(" ")].forEach((name, i) => {
  number(US_PLAIN.charCodeAt(i), name);
  number(US_SHIFTED.charCodeAt(i), name);
});
for (const name of ["TAB", "ENTER", "ESC", "SPACE", "BACKSPACE"] as const) number(CODE[name], name);
number(CODE.INSERT, "INSERT DELETE LEFT RIGHT UP DOWN PAGEUP PAGEDOWN HOME END");
number(CODE.CAPS_LOCK, "CAPSLOCK SCROLLLOCK NUMLOCK SYSRQ PAUSE COMPOSE");
for (let n = 1; n <= 24; n++) number(CODE.F1 + n - 1, `F${n}`);
for (let n = 0; n <= 9; n++) number(CODE.KP_0 + n, `KP${n}`);
number(CODE.KP_DECIMAL, "KPDOT KPSLASH KPASTERISK KPMINUS KPPLUS KPENTER KPEQUAL KPCOMMA");
number(CODE.KP_LEFT, "KP4 KP6 KP8 KP2 KP9 KP3 KP7 KP1 KP0 KPDOT KP5");
number(CODE.MEDIA_PLAY, "PLAYCD PAUSECD PLAYPAUSE");
number(CODE.MEDIA_PLAY + 4, "STOPCD FASTFORWARD REWIND NEXTSONG PREVIOUSSONG RECORD");
number(CODE.VOLUME_DOWN, "VOLUMEDOWN VOLUMEUP MUTE");
number(CODE.LEFT_SHIFT, "LEFTSHIFT LEFTCTRL LEFTALT LEFTMETA");
number(CODE.RIGHT_SHIFT, "RIGHTSHIFT RIGHTCTRL RIGHTALT RIGHTMETA");
number(CODE.ALT_GR, "RIGHTALT");

/** Returns the key that gives `code` on a US layout, with or without Shift. */
export function keyOfCode(code: number): KeyName {
  return keyByCode.get(code) ?? "KEY_UNKNOWN";
}

/** Returns the unshifted code of a key on a US layout; a terminal cannot send keys with none. */
export function codeOfKey(key: KeyName): number | undefined {
  return codeByKey.get(key);
}

function counterpart(code: number, from: string, to: string): number | undefined {
  const index = code < 127 ? from.indexOf(String.fromCharCode(code)) : -1;
  return index < 0 ? undefined : to.charCodeAt(index);
}

/** Returns the other case of a letter, if changing it back gives the letter again. */
function otherCase(code: number, to: "toUpperCase" | "toLowerCase"): number | undefined {
  if (!isCharacter(code)) return undefined;
  const letter = String.fromCodePoint(code);
  const other = letter[to]();
  const back = to === "toUpperCase" ? other.toLowerCase() : other.toUpperCase();
  return other !== letter && back === letter ? other.codePointAt(0) : undefined;
}

/** Returns what Shift makes of a character: on a US layout, or else its capital. */
export function shiftedCode(code: number): number | undefined {
  return code < 128 ? counterpart(code, US_PLAIN, US_SHIFTED) : otherCase(code, "toUpperCase");
}

/** Latin, Greek, Cyrillic and Armenian end here. */
const ALPHABETS_END = 0x590;
let smallLetters: Uint16Array | undefined;

/** Each key of these alphabets asks, and case mapping would be a tenth of its way to the program. */
function smallLetter(code: number): number | undefined {
  if (code >= ALPHABETS_END) return otherCase(code, "toLowerCase");
  smallLetters ??= new Uint16Array(ALPHABETS_END).map((_, at) => otherCase(at, "toLowerCase") ?? 0);
  return smallLetters[code] || undefined;
}

/** Returns the character that Shift makes into `code`, or undefined if it needs no Shift. */
export function unshiftedCode(code: number): number | undefined {
  return code < 128 ? counterpart(code, US_SHIFTED, US_PLAIN) : smallLetter(code);
}

/** Returns the code of the main keyboard's twin of a keypad key, and any other code as it is. */
export function withoutKeypad(code: number): number {
  return code >= CODE.KP_0 && code < CODE.KP_BEGIN ? KEYPAD[code - CODE.KP_0] : code;
}

/** Returns the bit that a modifier key sets, and 0 for any other key. */
export function modOfKey(key: KeyName): number {
  switch (key) {
    case "KEY_LEFTSHIFT":
    case "KEY_RIGHTSHIFT":
      return SHIFT;
    case "KEY_LEFTCTRL":
    case "KEY_RIGHTCTRL":
      return CTRL;
    case "KEY_LEFTALT":
    case "KEY_RIGHTALT":
      return ALT;
    case "KEY_LEFTMETA":
    case "KEY_RIGHTMETA":
    case "KEY_SCREEN":
      return SUPER;
    default:
      return 0;
  }
}

/** Each modifier bit with its left key, in the order in which a chord presses them. */
export const MODIFIER_KEYS: readonly (readonly [mod: number, key: KeyName])[] = [
  [SUPER, "KEY_LEFTMETA"],
  [CTRL, "KEY_LEFTCTRL"],
  [ALT, "KEY_LEFTALT"],
  [SHIFT, "KEY_LEFTSHIFT"],
];
