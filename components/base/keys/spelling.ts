import { readWord } from "../../../config/values.ts";
import type { XmlNode } from "../../../config/xml.ts";
import { formatChord, parseChord } from "../../../terminal/keys/chord.ts";

/** Returns what to call the global key: the prefix that the settings give, or else `super`. */
export function globalKeyName({ attrs: { prefix } }: XmlNode): string {
  if (readWord(prefix) === "none") return "super";
  const chord = parseChord(prefix ?? "");
  return chord ? formatChord(chord) : prefix?.match(/^\s*(KEY_\w+)\s*$/i)?.[1] ?? "ctrl+b";
}

/** Spells a key sequence, such as `ctrl+b m 1`. */
export function spellKeys(chords: readonly string[], global: string): string {
  return chords.map((chord) => chord === "KEY_SCREEN" ? global : chord).join(" ");
}
