/** Driving an emulator and reading it back, through its public interface. */
import assert from "node:assert/strict";
import { ATTRS, BG, FG, GLYPH, TAIL, WIDE, WORDS } from "../../terminal/cells/cell.ts";
import { glyphText } from "../../terminal/cells/cluster.ts";
import { type Extra, extraOf, FLAGS_MASK } from "../../terminal/cells/extra.ts";
import { cellsText, surfaceLines, trimSpaces } from "../../terminal/cells/text.ts";
import { Emulator, type EmulatorOptions } from "../../terminal/vt/emulator.ts";

/** An emulator that takes strings and keeps its replies. */
export class Probe extends Emulator {
  readonly #replies: string[];

  constructor(width: number, height: number, options: EmulatorOptions = {}) {
    const replies: string[] = [];
    const events = { reply: (text: string) => void replies.push(text), ...options.events };
    super({ ...options, width, height, events });
    this.#replies = replies;
  }

  get lines(): string[] {
    return surfaceLines(this);
  }

  get history(): string[] {
    return allRows(this).filter((row) => row < this.topRow).map((row) => this.rowText(row));
  }

  print(text: string): this {
    this.write(new TextEncoder().encode(text));
    return this;
  }

  /** Prints `text`, and returns the replies since the last call. */
  ask(text = ""): string {
    return this.print(text).#replies.splice(0).join("");
  }
}

export function allRows(emulator: Emulator): number[] {
  const { firstRow, topRow, height } = emulator;
  return Array.from({ length: topRow + height - firstRow }, (_, i) => firstRow + i);
}

function rowCells(emulator: Emulator, row: number): Uint32Array {
  const cells = new Uint32Array(emulator.width * WORDS);
  emulator.copyCells(row, 0, emulator.width, cells, 0);
  return cells;
}

/** A cell by value. */
export interface Cell extends Extra {
  readonly text: string;
  readonly fg: number;
  readonly bg: number;
  readonly flags: number;
}

/** Returns a cell; a negative `y` is in the history. */
export function cellAt(emulator: Emulator, x: number, y: number): Cell {
  const cell = new Uint32Array(WORDS);
  emulator.copyCells(emulator.topRow + y, x, 1, cell, 0);
  const attrs = cell[ATTRS];
  return {
    text: glyphText(cell[GLYPH]),
    fg: cell[FG],
    bg: cell[BG],
    flags: attrs & FLAGS_MASK,
    ...extraOf(attrs),
  };
}

/** Returns the lines of history and screen with wrapped rows joined, less the blank ones at the end. */
export function logicalLines(emulator: Emulator): string[] {
  return allRows(emulator)
    .map((row) => emulator.rowText(row) + (emulator.isWrapped(row) ? "" : "\n"))
    .join("").trimEnd().split("\n").map(trimSpaces);
}

/** Returns all that can be seen of an emulator, a string to a row, fit for comparing two. */
export function describe(emulator: Emulator): string[] {
  const rows = allRows(emulator).map((row) => {
    const cells = rowCells(emulator, row);
    let text = `${emulator.isWrapped(row)} ${emulator.isPrompt(row)} ${emulator.isOutput(row)} `;
    for (let at = 0, last = ""; at < cells.length; at += WORDS) {
      const { underlineColor, link } = extraOf(cells[at + ATTRS]);
      const glyph = cells[at + GLYPH];
      const flags = cells[at + ATTRS] & FLAGS_MASK;
      // The foreground of a plain blank does not show, and is not kept at the end of a row.
      const fg = (glyph & ~0x20 | flags) === 0 ? 0 : cells[at + FG];
      const style = `<${fg} ${cells[at + BG]} ${flags} ${underlineColor} ${link?.uri}>`;
      text += (style === last ? "" : style) + (glyphText(glyph) || "_");
      last = style;
    }
    return text;
  });
  const { modes, title, topRow, position: { row, x } } = emulator;
  return [...rows, JSON.stringify({ modes, title, x, y: row - topRow })];
}

/** Asserts what must hold after any output: checks the screen and the last `depth` rows of history. */
export function assertSound(emulator: Emulator, depth: number): void {
  const { width, height, topRow, firstRow, position } = emulator;
  assert.ok(firstRow >= 0 && firstRow <= topRow, "row numbers");
  assert.ok(position.x >= 0 && position.x < width, "cursor column");
  assert.ok(position.row >= topRow && position.row < topRow + height, "cursor row");
  for (let row = Math.max(firstRow, topRow - depth); row < topRow + height; row++) {
    const cells = rowCells(emulator, row);
    for (let x = 0; x <= width; x++) {
      const head = x > 0 && (cells[(x - 1) * WORDS + GLYPH] & WIDE) !== 0;
      const tail = x < width && (cells[x * WORDS + GLYPH] & TAIL) !== 0;
      if (head !== tail) assert.fail(`half a wide character at ${x},${row - topRow}`);
    }
    const text = trimSpaces(cellsText(cells, 0, width));
    assert.equal(trimSpaces(emulator.rowText(row)), text);
    assert.doesNotMatch(text, /[\x00-\x1f\x7f-\x9f]/);
  }
}
