import type { Style } from "../../../terminal/cells/cell.ts";
import type { Area, Grid } from "../../../terminal/cells/grid.ts";
import { cleanText } from "../../../terminal/cells/text.ts";
import { Clusters, textWidth } from "../../../terminal/cells/width.ts";
import type { InputEvent } from "../../../terminal/keys/event.ts";
import { pressedChord, typedText } from "./keys.ts";

/** The most that a line holds, in UTF-16 units. */
export const MAX_INPUT = 4096;
const BAR_CURSOR = 5;

/** One line of editable text, with readline's keys. */
export class TextInput {
  #text = "";
  /** An offset into the text, between two clusters. */
  #at = 0;
  /** The cells scrolled out at the left. */
  #scroll = 0;
  #killed = "";
  readonly #secret: boolean;

  /** A `secret` text is drawn as stars. */
  constructor(text = "", { secret = false }: { readonly secret?: boolean } = {}) {
    this.#secret = secret;
    this.text = text;
  }

  get text(): string {
    return this.#text;
  }

  /** Replaces the text, and puts the cursor at its end. */
  set text(text: string) {
    this.#text = cleanText(text, MAX_INPUT);
    this.#at = this.#text.length;
  }

  /** Returns whether the event was one for editing. Enter, Escape, Tab, Up and Down are not. */
  handle(event: InputEvent): boolean {
    if (event.type === "paste") {
      const pasted = new TextDecoder().decode(event.bytes.subarray(0, MAX_INPUT * 4));
      this.#insert(
        pasted.replace(/[\r\n\t]+/g, (gap, at) => at + gap.length < pasted.length ? " " : ""),
      );
      return true;
    }
    const chord = pressedChord(event);
    if (chord === undefined) return false;
    const place = this.#moved(chord);
    if (place !== undefined) {
      this.#at = place;
      return true;
    }
    const far = this.#deleted(chord);
    if (far !== undefined) {
      const [from, to] = [Math.min(far, this.#at), Math.max(far, this.#at)];
      if (from < to && /^(alt\+|ctrl\+[ukw])/.test(chord)) {
        this.#killed = this.#text.slice(from, to);
      }
      this.#text = this.#text.slice(0, from) + this.#text.slice(to);
      this.#at = from;
      return true;
    }
    const typed = chord === "ctrl+y" ? this.#killed : cleanText(typedText(event));
    this.#insert(typed);
    return typed !== "";
  }

  /** Draws the line into the first row of `area`, and puts the grid's cursor in it. */
  draw(grid: Grid, { x, y, width }: Area, style?: Style): void {
    if (width < 1) return;
    const shown = this.#shown(this.#text);
    const column = textWidth(this.#shown(this.#text.slice(0, this.#at)));
    const most = Math.min(column, Math.max(0, textWidth(shown) - width + 1));
    this.#scroll = Math.max(column - width + 1, Math.min(this.#scroll, most));
    const clusters = new Clusters(shown);
    let skipped = 0;
    while (skipped < this.#scroll && clusters.next()) skipped += clusters.width;
    const gap = skipped - this.#scroll;
    grid.fill({ x, y, width, height: 1 }, style);
    grid.text(x + gap, y, shown.slice(clusters.end), style, width - gap);
    grid.cursor = { x: x + column - this.#scroll, y, shape: BAR_CURSOR };
  }

  /** Moves the cursor to a column of the area that was last drawn. */
  click(column: number): void {
    let left = column + this.#scroll;
    const clusters = new Clusters(this.#text);
    while (clusters.next() && (left -= this.#secret ? 1 : clusters.width) >= 0);
    this.#at = clusters.start;
  }

  #shown(text: string): string {
    if (!this.#secret) return text;
    let stars = "";
    for (const clusters = new Clusters(text); clusters.next();) stars += "*";
    return stars;
  }

  #insert(text: string): void {
    const added = cleanText(text, MAX_INPUT - this.#text.length);
    this.#text = this.#text.slice(0, this.#at) + added + this.#text.slice(this.#at);
    this.#at += added.length;
  }

  /** Where a chord moves the cursor to. */
  #moved(chord: string): number | undefined {
    switch (chord) {
      case "left":
      case "ctrl+b":
        return this.#previous();
      case "right":
      case "ctrl+f":
        return this.#next();
      case "home":
      case "ctrl+a":
        return 0;
      case "end":
      case "ctrl+e":
        return this.#text.length;
      case "ctrl+left":
      case "alt+left":
      case "alt+b":
        return this.#wordStart(isWordCharacter);
      case "ctrl+right":
      case "alt+right":
      case "alt+f":
        return this.#wordEnd();
    }
  }

  /** How far from the cursor a chord deletes. */
  #deleted(chord: string): number | undefined {
    switch (chord) {
      case "backspace":
      case "shift+backspace":
      case "ctrl+h":
        return this.#previous();
      case "delete":
      case "ctrl+d":
        return this.#next();
      case "ctrl+u":
        return 0;
      case "ctrl+k":
        return this.#text.length;
      case "ctrl+w":
        return this.#wordStart((unit) => unit !== " ");
      case "alt+backspace":
      case "ctrl+backspace":
        return this.#wordStart(isWordCharacter);
      case "alt+d":
      case "ctrl+delete":
        return this.#wordEnd();
    }
  }

  #previous(): number {
    const clusters = new Clusters(this.#text);
    while (clusters.next() && clusters.end < this.#at);
    return clusters.start;
  }

  #next(): number {
    const clusters = new Clusters(this.#text.slice(this.#at));
    clusters.next();
    return this.#at + clusters.end;
  }

  #wordStart(inWord: (unit: string) => boolean): number {
    let at = this.#at;
    while (at > 0 && !inWord(this.#text[at - 1])) at--;
    while (at > 0 && inWord(this.#text[at - 1])) at--;
    return at;
  }

  #wordEnd(): number {
    let at = this.#at;
    while (at < this.#text.length && !isWordCharacter(this.#text[at])) at++;
    while (at < this.#text.length && isWordCharacter(this.#text[at])) at++;
    return at;
  }
}

/** All beyond ASCII counts, so that a word never ends inside a pair of surrogates. */
function isWordCharacter(unit: string): boolean {
  return /[^\0-/:-@[-`{-\x7f]/.test(unit);
}
