/** What the `key` of a `<press>` says, and whether a key event is that key. */
import {
  CHORD_WORDS,
  formatChord,
  latinChord,
  parseChord,
  typedChord,
  unfoldShift,
} from "../../../terminal/keys/chord.ts";
import {
  ALT,
  CTRL,
  HYPER,
  type KeyEvent,
  META,
  SHIFT,
  SUPER,
} from "../../../terminal/keys/event.ts";
import {
  CODE,
  codeOfKey,
  isCharacter,
  KEY_NAMES,
  type KeyName,
  keyOfCode,
  MODIFIER_KEYS,
  modOfKey,
  readKeyName,
  shiftedCode,
  withoutKeypad,
} from "../../../terminal/keys/names.ts";
import { unknown } from "../../../config/nearest.ts";

/** A place on the keyboard or a typed character, with the modifiers that must be held. */
export type KeyPattern = Readonly<{ name?: KeyName; code?: number; mods: number }>;

/** A press, as patterns see it. */
export interface Press {
  readonly name: KeyName;
  /** What was typed, and what a US layout would have typed in place of a non-Latin key. */
  readonly code: number;
  readonly latin?: number;
  /** The key without Shift, by which a `<release>` knows it. */
  readonly plain?: number;
  /** The other modifiers that are held. Super is not among them: it is a key of the tree. */
  readonly mods: number;
}

/** Returns one name for the left and the right modifier, and `KEY_SCREEN` for Super. */
export function sideless(key: KeyName): KeyName {
  const mod = modOfKey(key);
  if (mod === 0) return key;
  return mod === SUPER ? "KEY_SCREEN" : MODIFIER_KEYS.find(([bit]) => bit === mod)![1];
}

/** Returns the modifier bit of an event's key. AltGr has none, though it sits on the right Alt. */
export function modOfEvent({ key, stroke }: KeyEvent): number {
  return stroke?.code === CODE.ALT_GR ? 0 : modOfKey(key);
}

/** Reads a Genode key name, a character or a chord. */
export function readPattern(text: string | undefined): KeyPattern | undefined {
  const name = readKeyName(text ?? "");
  if (name) return { name: sideless(name), mods: 0 };
  const chord = parseChord(text ?? "");
  if (!chord) return undefined;
  const key = keyOfCode(chord.code);
  const typed = key === "KEY_UNKNOWN" || (isCharacter(chord.code) && key !== "KEY_SPACE");
  return typed ? chord : { name: sideless(key), mods: chord.mods };
}

/** Says what is wrong with a text that `readPattern` cannot read; for schemas. */
export function keyComplaint(text: string): string | undefined {
  if (readPattern(text)) return undefined;
  if (/^\s*(key|btn)_/i.test(text)) return unknown("key", text, KEY_NAMES);
  const words = text.trim().split("+");
  const stranger = words.find((word) => !parseChord(word));
  return stranger
    ? unknown("key", stranger, CHORD_WORDS)
    : `${JSON.stringify(text.slice(0, 40))} is no chord, write one such as "ctrl+b" or "KEY_TAB"`;
}

/** Returns the chord of a pattern on a US layout, or else its key name. Equal places spell alike. */
export function spell({ name, code, mods }: KeyPattern): string {
  const plain = code ?? codeOfKey(name!);
  if (plain !== undefined && withoutKeypad(plain) === plain) {
    const shifted = mods & SHIFT ? shiftedCode(plain) : undefined;
    const chord = formatChord({ code: shifted ?? plain, mods: shifted ? mods & ~SHIFT : mods });
    if (!chord.endsWith("unknown")) return chord;
  }
  return formatChord({ code: CODE.TAB, mods }).replace("tab", name ?? "unknown");
}

/** Returns the pattern for the release of a pattern's key, which no modifier changes. */
export function releaseOf({ name, code }: KeyPattern): KeyPattern {
  return name ? { name, mods: 0 } : { code: unfoldShift({ code: code!, mods: 0 }).code, mods: 0 };
}

/** Describes a press or repeat. */
export function pressOf(event: KeyEvent): Press {
  return {
    name: event.stroke?.code === CODE.ALT_GR ? "KEY_UNKNOWN" : sideless(event.key),
    code: typedChord(event).code,
    latin: latinChord(event)?.code,
    plain: event.stroke?.code,
    mods: event.mods & (SHIFT | ALT | CTRL | HYPER | META) & ~modOfEvent(event),
  };
}

function isAt(name: KeyName | undefined, press: Press): boolean {
  if (name === press.name) return true;
  // The keypad's Enter and arrows count as the main ones.
  return press.name.startsWith("KEY_KP") && !isCharacter(press.code) &&
    name === keyOfCode(press.code);
}

/** Says whether `press` is the pattern. Shift is part of a character, whichever layout needs it. */
export function matches(pattern: KeyPattern, press: Press, code: number = press.code): boolean {
  if (pattern.mods === press.mods && isAt(pattern.name, press)) return true;
  return pattern.code === code &&
    pattern.mods === (isCharacter(code) ? press.mods & ~SHIFT : press.mods);
}

/** Says whether `press` is the pattern, by what was typed or by its US stand-in. */
export function matchesAnyLayout(pattern: KeyPattern, press: Press): boolean {
  return matches(pattern, press) ||
    (press.latin !== undefined && matches(pattern, press, press.latin));
}

/** Says whether the release of `press` is the pattern. */
export function releases({ name, code }: KeyPattern, press: Press): boolean {
  if (name) return isAt(name, press);
  return code === press.plain || code === press.code ||
    (press.name !== "KEY_UNKNOWN" && keyOfCode(code!) === press.name);
}
