/** The terminal that a program talks to. */
import { ATTRS, type Color, FG, GLYPH, INVERSE, WORDS } from "../cells/cell.ts";
import { allocateCells } from "../cells/intern.ts";
import type { Cursor, Surface } from "../cells/surface.ts";
import { cellsText, trimSpaces } from "../cells/text.ts";
import type { Events, HostInfo } from "./events.ts";
import type { Position } from "./history/history.ts";
import { Interpreter } from "./interpreter.ts";
import type { Modes } from "./modes.ts";
import { Parser } from "./parser.ts";
import { reportScheme, reportSize } from "./queries.ts";
import { resize, type ResizeOptions } from "./resize.ts";
import { MAX_SIZE, OUTPUT, PROMPT, RICH, WRAPPED } from "./rows.ts";
import { Screen } from "./screen.ts";
import { load, save, type Snapshot } from "./snapshot.ts";
import { State } from "./state.ts";

export type { Events, HostInfo, Position, Snapshot };
export { BadSnapshot } from "./snapshot.ts";

/** Rows of history unless the owner says otherwise. */
export const DEFAULT_HISTORY = 10_000;

export interface EmulatorOptions {
  readonly historyLimit?: number;
  readonly events?: Events;
}

/** A screen narrower than a wide character could not keep its text. */
const MIN_WIDTH = 2;

function fit(size: number, least: number): number {
  return Math.max(least, Math.min(MAX_SIZE, Math.trunc(size) || 0));
}

/** A history row on its way to a reader. */
let scratch: Uint32Array = new Uint32Array(0);

/**
 * As a `Surface` it is the live screen. Rows of the history and the screen also have absolute
 * numbers, from `firstRow` to `topRow + height - 1`, which change only when the width does.
 * Any other row reads as blank.
 */
export class Emulator implements Surface {
  #state!: State;
  #screen!: Screen;
  #parser!: Parser;

  /** The size is kept within 2x1 and 4000x4000. */
  constructor(options: EmulatorOptions & { readonly width: number; readonly height: number }) {
    const { width, height, historyLimit = DEFAULT_HISTORY, events = {} } = options;
    const screen = new Screen(fit(width, MIN_WIDTH), fit(height, 1), Math.max(0, historyLimit));
    this.#adopt(new State(screen, events));
  }

  /** Returns the terminal of a snapshot, at the size it had then. Throws `BadSnapshot`. */
  static restore(snapshot: Snapshot, options: EmulatorOptions = {}): Emulator {
    const { historyLimit = DEFAULT_HISTORY, events = {} } = options;
    const { state, unfinished } = load(snapshot, Math.max(0, historyLimit), events);
    const emulator = new Emulator({ width: 0, height: 0 });
    emulator.#adopt(state);
    emulator.write(unfinished);
    return emulator;
  }

  get width(): number {
    return this.#screen.rows.width;
  }

  get height(): number {
    return this.#screen.rows.height;
  }

  get cursor(): Cursor | undefined {
    const { x, y, modes } = this.#screen;
    return modes.cursorVisible ? { x, y, shape: modes.cursorShape } : undefined;
  }

  /** Where the cursor is, shown or not. */
  get position(): Position {
    return { row: this.topRow + this.#screen.y, x: this.#screen.x };
  }

  /** One object for the emulator's lifetime. */
  get modes(): Readonly<Modes> {
    return this.#screen.modes;
  }

  get title(): string {
    return this.#state.title;
  }

  /** The oldest row. The first reading after a change of width lays out the whole history. */
  get firstRow(): number {
    return this.#screen.history.first;
  }

  /** Returns `row`, or the oldest row if that is newer. It lays out no more than it must. */
  reach(row: number): number {
    return this.#screen.history.reach(row);
  }

  /** The rows of history. Lines not yet laid out at this width count as they were written. */
  get historyRows(): number {
    return this.#screen.history.depth;
  }

  /** The screen's first row. */
  get topRow(): number {
    return this.#screen.history.end;
  }

  /** The memory that the history takes. */
  get historyBytes(): number {
    return this.#screen.history.byteLength;
  }

  /** Takes a program's output, cut anywhere. It keeps no reference to `bytes`. */
  write(bytes: Uint8Array): void {
    this.#parser.write(bytes);
    // Freed only now, so that output which switches back and forth allocates it once.
    const screen = this.#screen;
    if (!screen.modes.altScreen && screen.alternate?.isBlank) screen.alternate = undefined;
  }

  /** Wraps the text anew. */
  resize(width: number, height: number, options: ResizeOptions = {}): void {
    width = fit(width, MIN_WIDTH);
    height = fit(height, 1);
    if (width === this.width && height === this.height) return;
    resize(this.#screen, width, height, options);
    if (this.modes.resizeReports) reportSize(this.#state, 48);
  }

  /** Returns the screen rows whose cells changed since the last call; `bottom` is exclusive. */
  takeDirty(): { readonly top: number; readonly bottom: number } | undefined {
    const screen = this.#screen;
    const { dirtyTop: top, dirtyBottom: bottom } = screen;
    screen.dirtyTop = MAX_SIZE;
    screen.dirtyBottom = 0;
    return top < bottom ? { top, bottom } : undefined;
  }

  copyRow(y: number, x: number, count: number, target: Uint32Array, at: number): void {
    this.copyCells(this.topRow + y, x, count, target, at);
  }

  /** Like `copyRow`, by absolute row. Columns past the width are blank. */
  copyCells(row: number, x: number, count: number, target: Uint32Array, at: number): void {
    const { rows, history, modes } = this.#screen;
    const y = row - history.end;
    let cells = rows.cells, from = 0, used = 0;
    if (y >= 0 && y < rows.height) {
      from = rows.offset(0, y);
      used = rows.used[rows.slot(y)];
    } else if (this.#inHistory(row)) {
      if (scratch.length < rows.stride) scratch = allocateCells(rows.width);
      used = history.unpack(row, cells = scratch, 0);
    }
    const words = Math.max(0, Math.min(count, used - x)) * WORDS;
    if (words > 0) target.set(cells.subarray(from + x * WORDS, from + x * WORDS + words), at);
    target.fill(0, at + words, at + count * WORDS);
    this.#state.colors.apply(target, at, count);
    if (modes.reverseVideo) {
      for (let i = 0; i < count; i++) target[at + i * WORDS + ATTRS] ^= INVERSE;
    }
  }

  /**
   * Returns a row's text without unpacking its cells. Trailing spaces are cut unless the row is
   * wrapped, so that joining wrapped rows gives the line as it was printed.
   */
  rowText(row: number): string {
    const { rows, history } = this.#screen;
    const text = this.#inHistory(row)
      ? history.text(row)
      : this.#onScreen(row)
      ? cellsText(rows.cells, rows.offset(0, row - history.end), this.rowLength(row))
      : "";
    return text.endsWith(" ") && !this.isWrapped(row) ? trimSpaces(text) : text;
  }

  /** Returns the cells of a row that hold content. In a wrapped row the rest is padding. */
  rowLength(row: number): number {
    const { rows, history } = this.#screen;
    if (this.#inHistory(row)) return history.length(row);
    if (!this.#onScreen(row)) return 0;
    const y = row - history.end;
    let length = rows.used[rows.slot(y)];
    if (this.isWrapped(row)) return length;
    while (length > 0 && (rows.cells[rows.offset(length - 1, y) + GLYPH] & ~0x20) === 0) length--;
    return length;
  }

  /** Tells whether the row's line goes on in the next row. */
  isWrapped(row: number): boolean {
    if (this.modes.altScreen && row === this.topRow - 1) return false;
    return (this.#flags(row) & WRAPPED) !== 0;
  }

  /** Tells whether a shell marked a prompt in the row. */
  isPrompt(row: number): boolean {
    return (this.#flags(row) & PROMPT) !== 0;
  }

  /** Tells whether a shell marked the start of a command's output in the row. */
  isOutput(row: number): boolean {
    return (this.#flags(row) & OUTPUT) !== 0;
  }

  clearHistory(): void {
    this.#screen.history.clear();
  }

  setHistoryLimit(rows: number): void {
    this.#screen.history.limit = Math.max(0, rows);
    this.#screen.history.trim();
  }

  /** Sets what queries about colours and pixels are answered with. */
  setHost(host: HostInfo): void {
    const { colors } = this.#state;
    const wasDark = colors.isDark;
    colors.host = host;
    if (this.modes.schemeReports && colors.isDark !== wasDark) reportScheme(this.#state);
  }

  /** Ends a synchronized update that the program has left open for too long. */
  endSync(): void {
    this.#state.setSynchronized(false);
  }

  /** Returns the whole state. The blobs are valid until the next `write` or `resize`. */
  snapshot({ history = true }: { readonly history?: boolean } = {}): Required<Snapshot> {
    return save(this.#state, this.#parser.unfinished(), history);
  }

  /**
   * Returns a silent copy with an empty history, whose present text has the foreground word `fg`.
   * Fed the same output, it tells new text from old.
   */
  fork(fg: Color): Emulator {
    const historyLimit = this.#screen.history.limit;
    const copy = Emulator.restore(this.snapshot({ history: false }), { historyLimit });
    for (const rows of [copy.#screen.main, copy.#screen.alternate]) {
      for (let y = 0; rows && y < rows.height; y++) {
        rows.flags[rows.slot(y)] |= RICH;
        for (let x = 0; x < rows.used[rows.slot(y)]; x++) rows.cells[rows.offset(x, y) + FG] = fg;
      }
    }
    return copy;
  }

  #adopt(state: State): void {
    this.#state = state;
    this.#screen = state.screen;
    this.#parser = new Parser(new Interpreter(state));
  }

  #inHistory(row: number): boolean {
    return row < this.topRow && this.#screen.history.reach(row) === row;
  }

  #onScreen(row: number): boolean {
    return row >= this.topRow && row < this.topRow + this.height;
  }

  #flags(row: number): number {
    const { rows, history } = this.#screen;
    if (this.#inHistory(row)) return history.flags(row);
    return this.#onScreen(row) ? rows.flags[rows.slot(row - history.end)] : 0;
  }
}
