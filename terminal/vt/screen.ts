import { FLAGS_MASK } from "../cells/extra.ts";
import { ASCII } from "./charsets.ts";
import { History } from "./history/history.ts";
import { initialModes, type Modes } from "./modes.ts";
import { Pen } from "./pen.ts";
import { Rows, WRAPPED } from "./rows.ts";

/** What DECSC keeps. */
export interface SavedCursor {
  x: number;
  y: number;
  pendingWrap: boolean;
  readonly origin: boolean;
  readonly fg: number;
  readonly bg: number;
  readonly flags: number;
  readonly underlineColor: number;
  readonly charsets: readonly number[];
  readonly shift: number;
}

/** What the main and the alternate screen each have of their own. */
export interface Page {
  saved: SavedCursor | undefined;
  /** The stack of kitty keyboard flags; the last is in force. */
  keyFlags: number[];
}

const TAB_WIDTH = 8;

/** Returns the tab stops for `width` columns: those of `old`, then every eighth column. */
export function tabStops(width: number, old?: Uint8Array): Uint8Array {
  return Uint8Array.from({ length: width }, (_, x) => old?.[x] ?? (x % TAB_WIDTH === 0 ? 1 : 0));
}

/** The cells, cursor and margins of a terminal, and the movements that everything else builds on. */
export class Screen {
  readonly history: History;
  readonly modes: Modes = initialModes();
  readonly pen = new Pen();
  /** Of the main and the alternate screen. */
  pages: Page[] = [{ saved: undefined, keyFlags: [] }, { saved: undefined, keyFlags: [] }];
  main: Rows;
  /** Absent while it is blank and not in use. */
  alternate: Rows | undefined = undefined;
  /** The one in use. */
  rows: Rows;
  x = 0;
  y = 0;
  /** The cell under the cursor has been written, so the next character starts a new row. */
  pendingWrap = false;
  /** The margins. `bottom` and `right` are exclusive. */
  top = 0;
  bottom: number;
  left = 0;
  right: number;
  tabs: Uint8Array;
  /** G0 to G3, which of them is in use, and which is for the next character only (or 0). */
  charsets = [ASCII, ASCII, ASCII, ASCII];
  shift = 0;
  singleShift = 0;
  /** For REP: the character just printed, or 0 if anything else came after it. */
  lastCode = 0;
  /** The rows that changed; `dirtyBottom` is exclusive. */
  dirtyTop = 0;
  dirtyBottom: number;

  constructor(width: number, height: number, historyLimit: number) {
    this.history = new History(width, historyLimit);
    this.rows = this.main = new Rows(width, height);
    this.dirtyBottom = this.bottom = height;
    this.right = width;
    this.tabs = tabStops(width);
  }

  get page(): Page {
    return this.pages[this.modes.altScreen ? 1 : 0];
  }

  get betweenSides(): boolean {
    return this.x >= this.left && this.x < this.right;
  }

  get withinMargins(): boolean {
    return this.betweenSides && this.y >= this.top && this.y < this.bottom;
  }

  /** The column before which the cursor stops or wraps. */
  get lineEnd(): number {
    return this.x < this.right ? this.right : this.rows.width;
  }

  /** The column at which the cursor stops on its way left. */
  get lineStart(): number {
    return this.x >= this.left ? this.left : 0;
  }

  /** Notes a change in rows `top` to `bottom`, exclusive. */
  touch(top = 0, bottom = this.rows.height): void {
    if (top < this.dirtyTop) this.dirtyTop = top;
    if (bottom > this.dirtyBottom) this.dirtyBottom = bottom;
  }

  resetMargins(): void {
    this.top = this.left = 0;
    this.bottom = this.rows.height;
    this.right = this.rows.width;
  }

  /** Moves the cursor to a cell of the screen, or as near as origin mode lets it. */
  moveTo(x: number, y: number): void {
    const { origin } = this.modes;
    this.x = Math.max(
      origin ? this.left : 0,
      Math.min(x, (origin ? this.right : this.rows.width) - 1),
    );
    this.y = Math.max(
      origin ? this.top : 0,
      Math.min(y, (origin ? this.bottom : this.rows.height) - 1),
    );
    this.pendingWrap = false;
  }

  /** Moves the cursor to a position as programs count it, but from 0. */
  address(x: number, y: number): void {
    if (this.modes.origin) this.moveTo(x + this.left, y + this.top);
    else this.moveTo(x, y);
  }

  moveUp(count: number): void {
    this.moveTo(this.x, Math.max(this.y - count, this.y >= this.top ? this.top : 0));
  }

  moveDown(count: number): void {
    const end = this.y < this.bottom ? this.bottom : this.rows.height;
    this.moveTo(this.x, Math.min(this.y + count, end - 1));
  }

  moveRight(count: number): void {
    this.moveTo(Math.min(this.x + count, this.lineEnd - 1), this.y);
  }

  moveLeft(count: number): void {
    const start = this.lineStart;
    if (!this.modes.reverseWrap || !this.modes.autowrap) {
      return this.moveTo(Math.max(this.x - count, start), this.y);
    }
    // The rows form a ring, and a pending wrap counts as a column.
    const width = this.lineEnd - start;
    const area = width * this.rows.height;
    const index = this.y * width + this.x - start + (this.pendingWrap ? 1 : 0) - count;
    const wrapped = (index % area + area) % area;
    this.moveTo(start + wrapped % width, Math.floor(wrapped / width));
  }

  /** Moves over `count` tab stops, backwards if negative. As in xterm, a pending wrap stays. */
  tab(count: number): void {
    const step = Math.sign(count);
    const limit = count > 0 ? this.lineEnd - 1 : this.modes.origin ? this.lineStart : 0;
    while (count !== 0 && this.x !== limit) {
      this.x += step;
      if (this.tabs[this.x]) count -= step;
    }
  }

  carriageReturn(): void {
    this.x = this.modes.origin ? this.left : this.lineStart;
    this.pendingWrap = false;
  }

  /** Moves down a row, scrolling at the bottom margin. */
  index(): void {
    this.pendingWrap = false;
    if (this.y === this.bottom - 1) {
      if (this.betweenSides) this.scrollUp(this.top, 1, true);
    } else if (this.y < this.rows.height - 1) this.y++;
  }

  /** Moves up a row, scrolling at the top margin. */
  reverseIndex(): void {
    this.pendingWrap = false;
    if (this.y === this.top) {
      if (this.betweenSides) this.scrollDown(this.top, 1);
    } else if (this.y > 0) this.y--;
  }

  /** Scrolls from row `top` to the bottom margin. With `keep`, what leaves the main screen is history. */
  scrollUp(top: number, count: number, keep: boolean): void {
    const { rows, bottom } = this;
    count = Math.min(count, bottom - top);
    this.touch(top, bottom);
    if (this.right - this.left < rows.width) return this.#scrollBetweenSides(top, count);
    if (keep && top === 0 && rows === this.main) {
      for (let y = 0; y < count; y++) this.history.push(rows, y, 0);
      this.history.trim();
    } else this.unwrap(top - 1);
    for (let y = top; y < top + count; y++) rows.clear(y, this.pen.bg);
    if (count === 1 && bottom - top === rows.height) rows.advance();
    else rows.rotate(top, bottom, count);
  }

  /** Scrolls from row `top` to the bottom margin. */
  scrollDown(top: number, count: number): void {
    const { rows, bottom } = this;
    count = Math.min(count, bottom - top);
    this.touch(top, bottom);
    if (this.right - this.left < rows.width) return this.#scrollBetweenSides(top, -count);
    for (let y = bottom - count; y < bottom; y++) rows.clear(y, this.pen.bg);
    rows.rotate(top, bottom, bottom - top - count);
    this.unwrap(top - 1);
    this.unwrap(bottom - 1);
  }

  /** Ends the line at row `y`, whose continuation is gone. Row -1 is the newest of the history. */
  unwrap(y: number): void {
    if (y >= 0) this.rows.flags[this.rows.slot(y)] &= ~WRAPPED;
    else if (this.rows === this.main) this.history.unwrapLast();
  }

  saveCursor(): void {
    const { x, y, pendingWrap, shift, pen: { fg, bg, attrs, underlineColor } } = this;
    const { origin } = this.modes;
    const flags = attrs & FLAGS_MASK;
    const charsets = [...this.charsets];
    this.page.saved = { x, y, pendingWrap, origin, fg, bg, flags, underlineColor, charsets, shift };
  }

  /** With nothing saved, the cursor goes home in the default style. */
  restoreCursor(): void {
    const { pen, page: { saved } } = this;
    this.modes.origin = saved?.origin ?? false;
    this.moveTo(saved?.x ?? 0, saved?.y ?? 0);
    this.charsets = saved ? [...saved.charsets] : [ASCII, ASCII, ASCII, ASCII];
    this.shift = saved?.shift ?? 0;
    pen.fg = saved?.fg ?? 0;
    pen.bg = saved?.bg ?? 0;
    pen.attrs = saved?.flags ?? 0;
    pen.setExtra(saved?.underlineColor ?? 0, pen.link);
  }

  /** Switches between the main and the alternate screen. The cursor stays where it is. */
  useAlternate(on: boolean): void {
    this.modes.altScreen = on;
    this.rows = on ? this.alternate ??= new Rows(this.main.width, this.main.height) : this.main;
    this.modes.kittyFlags = this.page.keyFlags.at(-1) ?? 0;
    this.touch();
  }

  /** Up if `count` is positive. */
  #scrollBetweenSides(top: number, count: number): void {
    const { rows, left, right, bottom } = this;
    for (let i = 0; i < bottom - top; i++) {
      const y = count > 0 ? top + i : bottom - 1 - i;
      if (y + count >= top && y + count < bottom) rows.copySpan(y + count, y, left, right);
      else rows.erase(y, left, right, this.pen.bg);
    }
  }
}
