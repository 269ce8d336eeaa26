/** Builds the events that a person would cause on a US keyboard whose terminal reports releases. */
import { type Chord, CHORD_MODS, unfoldShift } from "./chord.ts";
import { CTRL, type KeyEvent, SHIFT, type Stroke } from "./event.ts";
import {
  CODE,
  codeOfKey,
  isCharacter,
  type KeyName,
  keyOfCode,
  MODIFIER_KEYS,
  modOfKey,
  shiftedCode,
  withoutKeypad,
} from "./names.ts";

/** Returns what the key with the unshifted `code` means while `mods` are held. */
export function strokeOf(code: number, mods: number): Stroke {
  const shifted = mods & SHIFT ? shiftedCode(code) : undefined;
  const typed = shifted ?? withoutKeypad(code);
  const types = isCharacter(typed) && !(mods & CHORD_MODS & ~SHIFT);
  const text = types ? String.fromCodePoint(typed) : "";
  return shifted === undefined ? { code, text } : { code, shifted, text };
}

/**
 * Returns one half of a stroke while the modifiers `held` are down. The event's `mods` are those
 * held afterwards.
 */
export function keyEvent(type: KeyEvent["type"], key: KeyName, held = 0): KeyEvent {
  const mods = type === "release" ? held & ~modOfKey(key) : held | modOfKey(key);
  const code = codeOfKey(key);
  if (code === undefined) return { type, key, mods };
  const stroke = strokeOf(code, mods);
  return { type, key, mods, stroke: type === "release" ? { ...stroke, text: "" } : stroke };
}

/** Returns the presses and releases of a chord, with those of its modifiers that are not `held`. */
export function chordEvents(chord: Chord, held = 0): KeyEvent[] {
  const { code, mods: wanted } = unfoldShift(chord);
  const modifiers = MODIFIER_KEYS.filter(([mod]) => wanted & mod & ~held).map(([, key]) => key);
  const events: KeyEvent[] = [];
  let mods = held;
  const add = (type: "press" | "release", key: KeyName): void => {
    const event = keyEvent(type, key, mods);
    mods = event.mods;
    events.push(event);
  };
  for (const modifier of modifiers) add("press", modifier);
  const key = keyOfCode(code);
  const stroke = strokeOf(code, held | wanted);
  events.push(
    { type: "press", key, mods: held | wanted | modOfKey(key), stroke },
    { type: "release", key, mods: held | wanted, stroke: { ...stroke, text: "" } },
  );
  for (const modifier of modifiers.reverse()) add("release", modifier);
  return events;
}

/** Returns the chord for which a plain terminal sends the control character `byte`. */
export function controlChord(byte: number): Chord {
  if (keyOfCode(byte) !== "KEY_UNKNOWN") return { code: byte, mods: 0 };
  return { code: byte === 0 ? CODE.SPACE : byte + (byte <= 26 ? 96 : 64), mods: CTRL };
}

/** Returns the events that type `text`. In a plain terminal they give exactly its bytes again. */
export function textEvents(text: string, held = 0): KeyEvent[] {
  const events: KeyEvent[] = [];
  for (const character of text) {
    const code = character.codePointAt(0)!;
    if (code < 32 || code === 127) {
      events.push(...chordEvents(controlChord(code), held));
    } else if (isCharacter(code)) {
      events.push(...chordEvents({ code, mods: 0 }, held));
    } else {
      // As a code, a private-use character would be mistaken for a function key.
      const key = "KEY_UNKNOWN";
      events.push(
        { type: "press", key, mods: held, stroke: { code: 0, text: character } },
        { type: "release", key, mods: held, stroke: { code: 0, text: "" } },
      );
    }
  }
  return events;
}
