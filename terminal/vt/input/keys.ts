/** Encodes keys by what a program asked for: the kitty keyboard protocol, or else xterm's forms. */
import { CHORD_MODS } from "../../keys/chord.ts";
import { CAPS_LOCK, type KeyEvent, SHIFT, type Stroke } from "../../keys/event.ts";
import { CODE, isCharacter, isModifierCode, shiftedCode, withoutKeypad } from "../../keys/names.ts";
import { functionForm } from "./function_keys.ts";
import { legacyKey } from "./legacy_keys.ts";
import type { Modes } from "../modes.ts";

/** The kitty protocol's flags. */
const DISAMBIGUATE = 1;
const EVENT_TYPES = 2;
const ALTERNATES = 4;
const ALL_KEYS = 8;
const WITH_TEXT = 16;

const EVENT_SUFFIX = { press: "", repeat: ":2", release: ":3" } as const;

/** The text that a key types. Not all terminals report it, and some report it for shortcuts too. */
function textOf({ code, shifted, text }: Stroke, mods: number): string {
  const plain = withoutKeypad(code);
  const shortcut = (mods & CHORD_MODS & ~SHIFT) !== 0;
  if (text && !shortcut) return text;
  if (!isCharacter(plain)) return code === 0 ? text : "";
  const upper = plain === code ? shifted ?? shiftedCode(code) ?? code : plain;
  // Text other than the key's own comes from AltGr or Option, which some report as Ctrl or Alt.
  if (shortcut) return [plain, upper].includes(text.codePointAt(0) ?? plain) ? "" : text;
  const locked = (mods & CAPS_LOCK) !== 0 && /\p{Ll}/u.test(String.fromCodePoint(plain));
  return String.fromCodePoint(locked !== ((mods & SHIFT) !== 0) ? upper : plain);
}

/** `CSI key:shifted:base ; modifiers:event ; text u`, with only the fields that say something. */
function kittySequence({ type, mods }: KeyEvent, stroke: Stroke, flags: number): string {
  // `CSI R` would be taken for a cursor report.
  const form = stroke.code === CODE.F1 + 2 ? [13, "~"] as const : functionForm(stroke.code);
  const [number, final] = form ?? [stroke.code, "u"];
  let key = `${number}`;
  if (flags & ALTERNATES && isCharacter(stroke.code)) {
    const shifted = mods & SHIFT && stroke.shifted !== stroke.code ? stroke.shifted : undefined;
    if (stroke.base !== undefined) key += `:${shifted ?? ""}:${stroke.base}`;
    else if (shifted !== undefined) key += `:${shifted}`;
  }
  const event = flags & EVENT_TYPES ? EVENT_SUFFIX[type] : "";
  const state = mods || event ? `${mods + 1}${event}` : "";
  const text = flags & WITH_TEXT ? Array.from(stroke.text, (c) => c.codePointAt(0)).join(":") : "";
  const fields = text ? `${key};${state};${text}` : state ? `${key};${state}` : key;
  return `\x1b[${fields === "1" ? "" : fields}${final}`;
}

/** Whether a key that types no text keeps its old bytes under flags without `ALL_KEYS`. */
function staysLegacy({ type, mods }: KeyEvent, code: number, flags: number): boolean {
  // So that one can still type `reset` after a program has crashed with its flags on.
  const essential = code === CODE.ENTER || code === CODE.TAB || code === CODE.BACKSPACE;
  if (essential && !(mods & CHORD_MODS)) return true;
  if (flags & DISAMBIGUATE) return false;
  if (!(flags & EVENT_TYPES)) return true;
  return type === "press" && (isCharacter(code) || (code === CODE.ESC && !(mods & CHORD_MODS)));
}

/** Returns what a program reads for a key event: often nothing. */
export function encodeKey(event: KeyEvent, modes: Modes): string {
  if (!event.stroke) return "";
  const flags = modes.kittyFlags;
  const released = event.type === "release";
  if (released && !(flags & EVENT_TYPES)) return "";
  const stroke = { ...event.stroke, text: released ? "" : textOf(event.stroke, event.mods) };
  if (flags === 0) return legacyKey(stroke, event.mods, modes);
  // Text from an input method has no key, so only the text field or the text itself can carry it.
  if (stroke.code === 0 && (released || !(flags & WITH_TEXT))) return stroke.text;
  if (flags & ALL_KEYS) return kittySequence(event, stroke, flags);

  if (stroke.text || isModifierCode(stroke.code)) return stroke.text;
  if (!(flags & DISAMBIGUATE)) stroke.code = withoutKeypad(stroke.code);
  if (!staysLegacy(event, stroke.code, flags)) return kittySequence(event, stroke, flags);
  return released ? "" : legacyKey(stroke, event.mods, modes);
}
