/** Chords: a key with its modifiers, as people write them, such as `ctrl+b`, `%` or `shift+tab`. */
import { ALT, CAPS_LOCK, CTRL, HYPER, type KeyEvent, META, SHIFT, SUPER } from "./event.ts";
import {
  CODE,
  codeOfKey,
  isCharacter,
  shiftedCode,
  unshiftedCode,
  withoutKeypad,
} from "./names.ts";

/** A chord. Shift is part of a character (`A`, `%`), so only other keys have its bit. */
export interface Chord {
  readonly mods: number;
  readonly code: number;
}

/** The modifier bits that a chord can have: all but the locks. */
export const CHORD_MODS = SHIFT | ALT | CTRL | SUPER | HYPER | META;

/** In the order of canonical spellings. */
const MODIFIERS: ReadonlyMap<string, number> = new Map(
  Object.entries({ super: SUPER, hyper: HYPER, ctrl: CTRL, alt: ALT, shift: SHIFT }),
);
const MODIFIER_ALIASES: ReadonlyMap<string, number> = new Map(
  Object.entries({ control: CTRL, meta: ALT, option: ALT, cmd: SUPER, win: SUPER }),
);

/** The first name of a code is its canonical one. */
// deno-fmt-ignore
const NAMED: ReadonlyMap<string, number> = new Map([
  ...Object.entries({
    enter: CODE.ENTER, return: CODE.ENTER, tab: CODE.TAB, esc: CODE.ESC, escape: CODE.ESC,
    space: CODE.SPACE, backspace: CODE.BACKSPACE, insert: CODE.INSERT, ins: CODE.INSERT,
    delete: CODE.DELETE, del: CODE.DELETE, left: CODE.LEFT, right: CODE.RIGHT, up: CODE.UP,
    down: CODE.DOWN, pageup: CODE.PAGE_UP, pgup: CODE.PAGE_UP, pagedown: CODE.PAGE_DOWN,
    pgdn: CODE.PAGE_DOWN, home: CODE.HOME, end: CODE.END, menu: CODE.MENU, pause: CODE.PAUSE,
    print: CODE.PRINT_SCREEN, capslock: CODE.CAPS_LOCK, scrolllock: CODE.SCROLL_LOCK,
    numlock: CODE.NUM_LOCK, shift: CODE.LEFT_SHIFT, ctrl: CODE.LEFT_CTRL, alt: CODE.LEFT_ALT,
    super: CODE.LEFT_SUPER, plus: 43, minus: 45,
  }),
  ...Array.from({ length: 35 }, (_, i): [string, number] => [`f${i + 1}`, CODE.F1 + i]),
]);
const NAME_BY_CODE = new Map([...NAMED].reverse().map(([name, code]) => [code, name]));

/** The words that a chord can be made of, for suggesting the nearest to a misspelt one. */
export const CHORD_WORDS: readonly string[] = [...NAMED.keys()];

function isPrinting(code: number): boolean {
  return code !== CODE.SPACE && isCharacter(code);
}

/** Returns the chord of a key with `mods`, where Shift makes a character into `shifted`. */
export function foldShift(code: number, mods: number, shifted?: number): Chord {
  if (!(mods & SHIFT) || !isPrinting(code)) return { code, mods };
  return { code: shifted ?? shiftedCode(code) ?? code, mods: mods & ~SHIFT };
}

function onlyCodePoint(text: string): number | undefined {
  const code = text.codePointAt(0);
  return code !== undefined && text.length === (code > 0xffff ? 2 : 1) ? code : undefined;
}

/**
 * Reads a chord; names may have any letter case. A capital stands for Shift, except after Ctrl:
 * `Ctrl+B` is `ctrl+b`, as everybody writes it.
 */
export function parseChord(text: string): Chord | undefined {
  let mods = 0;
  let rest = text === " " ? text : text.trim();
  for (let plus; (plus = rest.indexOf("+", 1)) > 0; rest = rest.slice(plus + 1)) {
    const word = rest.slice(0, plus).toLowerCase();
    const mod = MODIFIERS.get(word) ?? MODIFIER_ALIASES.get(word);
    if (mod === undefined) return undefined;
    mods |= mod;
  }
  const character = onlyCodePoint(mods & CTRL ? rest.toLowerCase() : rest);
  const code = character !== undefined && isCharacter(character)
    ? character
    : NAMED.get(rest.toLowerCase().replace(/[_-]/, ""));
  return code === undefined ? undefined : foldShift(code, mods);
}

/** Returns the canonical spelling: `a`, `A`, `alt+H`, `ctrl+shift+z`, `ctrl+alt+left`, `esc`. */
export function formatChord({ code, mods }: Chord): string {
  let name = isPrinting(code) ? String.fromCodePoint(code) : NAME_BY_CODE.get(code) ?? "unknown";
  if (mods & CTRL && name !== name.toLowerCase()) {
    name = name.toLowerCase();
    mods |= SHIFT;
  }
  if (mods === 0) return name;
  let spelling = mods & META ? "meta+" : "";
  for (const [word, mod] of MODIFIERS) if (mods & mod) spelling += `${word}+`;
  return spelling + name;
}

/** Returns the chord that was typed, on the user's own layout and whatever Caps Lock says. */
export function typedChord({ key, mods, stroke }: KeyEvent): Chord {
  const code = withoutKeypad(stroke?.code ?? codeOfKey(key) ?? 0);
  // Only the text tells what AltGr, a dead key or an input method made of the key.
  const text = stroke === undefined ? undefined : onlyCodePoint(stroke.text);
  const locked = mods & CAPS_LOCK && (text === code || text === shiftedCode(code));
  if (text !== undefined && isPrinting(text) && !locked) {
    return { code: text, mods: mods & CHORD_MODS & ~SHIFT };
  }
  return foldShift(code, mods & CHORD_MODS, stroke?.shifted);
}

/** Returns the chord at the same place of a US layout, if the key is not a Latin one. */
export function latinChord({ mods, stroke }: KeyEvent): Chord | undefined {
  if (stroke?.base === undefined || stroke.code < 0x250 || !isCharacter(stroke.code)) return;
  return foldShift(stroke.base, mods & CHORD_MODS);
}

/**
 * Returns the canonical spelling of an event's chord, to `switch` on. The keypad counts as the main
 * keyboard, and in a shortcut a non-Latin key counts as the US key at its place.
 */
export function chordOf(event: KeyEvent): string {
  const latin = event.mods & (CTRL | ALT | SUPER) ? latinChord(event) : undefined;
  return formatChord(latin ?? typedChord(event));
}

/** Returns the chord with Shift as a bit of its own, and the key that it is pressed with. */
export function unfoldShift(chord: Chord): Chord {
  const code = unshiftedCode(chord.code);
  return code === undefined ? chord : { code, mods: chord.mods | SHIFT };
}
