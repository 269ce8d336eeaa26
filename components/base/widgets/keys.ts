import { chordOf } from "../../../terminal/keys/chord.ts";
import {
  ALT,
  CTRL,
  HYPER,
  type InputEvent,
  type KeyEvent,
  META,
  SUPER,
} from "../../../terminal/keys/event.ts";
import { isButton, isModifierCode } from "../../../terminal/keys/names.ts";

/** Returns the chord of a key that goes down or repeats, and nothing for any other event. */
export function pressedChord(event: InputEvent): string | undefined {
  if (event.type !== "press" && event.type !== "repeat") return;
  if (isButton(event.key) || !event.stroke || isModifierCode(event.stroke.code)) return;
  return chordOf(event);
}

/** Returns the text that a key types: empty for a shortcut, and for any other event. */
export function typedText(event: InputEvent): string {
  if (event.type !== "press" && event.type !== "repeat") return "";
  return event.mods & (CTRL | ALT | SUPER | HYPER | META) ? "" : event.stroke?.text ?? "";
}

/** Whether a chord ends a line of input. A typed line feed arrives as Ctrl+J. */
export function isEnter(chord: string | undefined): boolean {
  return chord === "enter" || chord === "ctrl+j";
}

/** Whether the left button goes down. */
export function isClick(event: InputEvent): event is KeyEvent & { readonly key: "BTN_LEFT" } {
  return event.type === "press" && event.key === "BTN_LEFT";
}
