import { FG, INDEXED, RGB } from "../../terminal/cells/cell.ts";
import type { Emulator } from "../../terminal/vt/emulator.ts";
import { Passage } from "../base/lines.ts";
import { LiveScrollback, textOf } from "./scrollback.ts";

/** A foreground that no program can set. */
const OLD = INDEXED | RGB;
/** The rows that a match may reach back into text that has been searched already. */
const CONTEXT_ROWS = 32;
/** The most bytes between two looks, and so about the most rows. */
const SLICE = 4096;
/** The looks in one chunk that are taken because text is about to be wiped out. */
const MOST_EXTRA_LOOKS = 16;

const [LF, CR, ESC] = [0x0a, 0x0d, 0x1b];

/** Whether the output at `at` may wipe text out: a lone CR, an erase, or a change of screens. */
function wipes(bytes: Uint8Array, at: number): boolean {
  if (bytes[at] === CR) return bytes[at + 1] !== LF && bytes[at + 1] !== CR;
  return bytes[at] === ESC &&
    /^(c|\[([0-3]?J|[12]K|\?(47|104[79])[hl]))/.test(
      String.fromCharCode(...bytes.subarray(at + 1, at + 8)),
    );
}

/**
 * Looks for new text in a copy of the terminal, in which all that was there before has the colour
 * `OLD`. However a program scrolls or redraws, a cell is new exactly if it has another colour.
 */
export class NewText {
  readonly #emulator: Emulator;
  readonly #rows: LiveScrollback;
  readonly #pattern: RegExp;
  /** The rows above this one have been searched in their final state. */
  #searched: number;
  found = false;

  constructor(original: Emulator, pattern: RegExp) {
    this.#emulator = original.fork(OLD);
    this.#emulator.setHistoryLimit(SLICE + CONTEXT_ROWS);
    this.#rows = new LiveScrollback(this.#emulator);
    // Rows have their trailing spaces cut, but a prompt such as "$ " ends in one.
    const source = pattern.source.replace(/(?<!\\) $/, "(?: |(?=\\n)|$$)");
    this.#pattern = new RegExp(source, pattern.flags.replace(/[gy]/g, "") + "g");
    this.#searched = this.#emulator.topRow;
  }

  write(bytes: Uint8Array): void {
    const emulator = this.#emulator;
    let looks = MOST_EXTRA_LOOKS;
    for (let start = 0, end = 1; start < bytes.length && !this.found; start = end++) {
      // What scrolls off the alternate screen is gone, so it gets one screen of lines at a time.
      let lines = emulator.modes.altScreen ? emulator.height - 1 : Infinity;
      for (; end < bytes.length && end - start < SLICE; end++) {
        if (bytes[end] === LF ? --lines <= 0 : looks > 0 && wipes(bytes, end) && looks--) break;
      }
      emulator.write(bytes.subarray(start, end));
      this.#look();
    }
  }

  resize(width: number, height: number): void {
    this.#emulator.resize(width, height);
    this.#searched = this.#emulator.topRow;
  }

  #look(): void {
    const rows = this.#rows;
    const pattern = this.#pattern;
    const top = rows.reach(Math.min(this.#searched, rows.screenTop) - CONTEXT_ROWS);
    this.#searched = rows.screenTop;
    if (textOf(rows, top, rows.end).search(pattern) < 0) return;
    const passage = new Passage(rows, top, rows.end);
    const { text } = passage;
    let fresh = -1;
    pattern.lastIndex = 0;
    for (let match; !this.found && (match = pattern.exec(text));) {
      // Erased cells have no colour either, so only a character that can be seen counts as new.
      if (fresh < match.index) {
        fresh = match.index;
        while (fresh < text.length && (text[fresh] <= " " || passage.word(fresh, FG) === OLD)) {
          fresh++;
        }
      }
      if (fresh === text.length) return;
      this.found = fresh < match.index + Math.max(1, match[0].length);
      pattern.lastIndex = match.index + (text.codePointAt(match.index)! > 0xffff ? 2 : 1);
    }
  }
}
