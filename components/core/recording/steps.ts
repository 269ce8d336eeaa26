/** Input events as the lines of a script that a person would write. */
import { formatChord, parseChord, typedChord } from "../../../terminal/keys/chord.ts";
import {
  ALT,
  CTRL,
  type InputEvent,
  type KeyEvent,
  SHIFT,
  SUPER,
} from "../../../terminal/keys/event.ts";
import { isButton, isModifierCode, modOfKey } from "../../../terminal/keys/names.ts";
import { decodeText } from "../../base/bytes.ts";
import { quoteWord } from "../../control/words.ts";

/** A longer text or list of keys goes on in another line. */
const LONGEST_TEXT = 200;
const MOST_CHORDS = 16;
/** A longer paste is cut into several, since a script's line has a limit. */
const LONGEST_PASTE = 512 << 10;

/** The line that further events may still add to. */
type Pending =
  | { verb: "type"; text: string }
  | { verb: "key"; chords: string[] }
  | { verb: "mouse"; from: string; button: string; mods: string };

function withMods(mods: number): string {
  const names = Object.entries({ ctrl: CTRL, alt: ALT, shift: SHIFT, super: SUPER })
    .filter(([, bit]) => mods & bit).map(([name]) => name);
  return names.length ? ` --with ${names.join("+")}` : "";
}

/** Merges events into `type`, `key`, `mouse` and `paste` lines. */
export class Steps {
  #pending?: Pending;
  #pointer = "0 0";
  /** The place that the lines so far have left the pointer at. */
  #written = "0 0";
  #buttons = 0;
  /** The key that holds Super down, which in a script `press` does. */
  #superKey?: string;

  constructor(private readonly write: (line: string) => void) {}

  /** Takes an event. A key of a `binding` is written as a chord, even if it has a character. */
  take(event: InputEvent, binding: boolean): void {
    if (event.type === "motion") this.#pointer = `${event.x} ${event.y}`;
    else if (event.type === "wheel") {
      const way = event.dy ? event.dy < 0 ? "up" : "down" : event.dx < 0 ? "left" : "right";
      this.line(`mouse wheel ${this.#written = this.#pointer} ${way}${withMods(event.mods)}`);
    } else if (event.type === "paste") {
      for (let at = 0; at < event.bytes.length; at += LONGEST_PASTE) {
        const text = decodeText(event.bytes.subarray(at, at + LONGEST_PASTE));
        // A lone dash would stand for standard input.
        this.line(text === "-" ? 'input "\\e[200~-\\e[201~"' : `paste ${quoteWord(text)}`);
      }
    } else if ("key" in event) {
      if (isButton(event.key)) this.#button(event);
      else this.#key(event, binding);
    }
  }

  /** Writes a line after all that came before it. */
  line(text: string): void {
    this.flush();
    this.write(text);
  }

  /** Forgets the last chords, if they are these. */
  dropTrailing(chords: readonly string[]): void {
    const pending = this.#pending;
    if (pending?.verb !== "key" || `${pending.chords.slice(-chords.length)}` !== `${chords}`) {
      return;
    }
    pending.chords.length -= chords.length;
  }

  flush(): void {
    const pending = this.#pending;
    this.#pending = undefined;
    if (pending?.verb === "type") this.write(`type ${quoteWord(pending.text)}`);
    if (pending?.verb === "key" && pending.chords.length) {
      this.write(`key ${pending.chords.map(quoteWord).join(" ")}`);
    }
    if (pending?.verb === "mouse") {
      this.write(`mouse down ${pending.from}${pending.button}${pending.mods}`);
    }
    if (this.#buttons > 0 && this.#written !== this.#pointer) {
      this.write(`mouse move ${this.#written = this.#pointer}`);
    }
  }

  #button({ type, key, mods }: KeyEvent): void {
    const name = key.slice("BTN_".length).toLowerCase();
    if (!["left", "middle", "right"].includes(name)) return this.line(`${type} ${key}`);
    const button = name === "left" ? "" : ` ${name}`;
    const [pending, at] = [this.#pending, this.#pointer];
    if (type === "press") {
      this.flush();
      this.#pending = { verb: "mouse", from: at, button, mods: withMods(mods) };
    } else if (pending?.verb === "mouse" && pending.button === button) {
      this.#pending = undefined;
      const gesture = pending.from === at ? `click ${at}` : `drag ${pending.from} ${at}`;
      this.write(`mouse ${gesture}${button}${pending.mods}`);
    } else {
      this.#written = at;
      this.line(`mouse up ${at}${button}${withMods(mods)}`);
    }
    this.#buttons = Math.max(0, this.#buttons + (type === "press" ? 1 : -1));
    this.#written = at;
  }

  #key(event: KeyEvent, binding: boolean): void {
    const { type, key, stroke } = event;
    if (
      modOfKey(key) === SUPER &&
      (type === "press" ? !this.#superKey : type === "release" && this.#superKey === key)
    ) {
      this.#superKey = type === "press" ? key : undefined;
      return this.line(`${type} ${key}`);
    }
    if (type === "release" || stroke && isModifierCode(stroke.code)) return;
    const { code, mods } = typedChord(event);
    const chord = formatChord({ code, mods: this.#superKey ? mods & ~SUPER : mods });
    const known = parseChord(chord) !== undefined;
    if (stroke?.text && (!known || !binding && !(mods & ~SHIFT))) return this.#type(stroke.text);
    if (!known) return ["press", "release"].forEach((half) => this.line(`${half} ${key}`));
    const pending = this.#pending;
    if (pending?.verb === "key" && (binding || pending.chords.length < MOST_CHORDS)) {
      return void pending.chords.push(chord);
    }
    this.flush();
    this.#pending = { verb: "key", chords: [chord] };
  }

  #type(text: string): void {
    const pending = this.#pending;
    if (pending?.verb === "type" && pending.text.length < LONGEST_TEXT) pending.text += text;
    else {
      this.flush();
      this.#pending = { verb: "type", text };
    }
  }
}
