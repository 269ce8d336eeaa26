import { formatChord, latinChord } from "../../../terminal/keys/chord.ts";
import type { InputEvent, KeyEvent } from "../../../terminal/keys/event.ts";
import { pressedChord } from "./keys.ts";

/** Like `pressedChord`, for modes in which letters are commands: a non-Latin key counts as Latin. */
export function commandChord(event: InputEvent): string | undefined {
  const chord = pressedChord(event);
  const latin = chord === undefined ? undefined : latinChord(event as KeyEvent);
  return latin ? formatChord(latin) : chord;
}
