/** Turns frames into the few bytes that bring a terminal from one to the next. */
import { ATTRS, BG, CLUSTER, CODE_MASK, FG, GLYPH, TAIL, WIDE, WORDS } from "../cells/cell.ts";
import { glyphText } from "../cells/cluster.ts";
import { allocateCells } from "../cells/intern.ts";
import type { Cursor, Frame } from "../cells/surface.ts";
import { type Capabilities, MODES } from "./capabilities.ts";
import { Caret } from "./caret.ts";
import { differenceEnd, firstDifference } from "./cell_diff.ts";
import { asciiOf, consoleCode, doubtfulWidth, isBlank } from "./glyphs.ts";
import { OutputBuffer } from "./output_buffer.ts";
import { Pen } from "./pen.ts";
import { type Scroll, ScrollFinder } from "./scroll_finder.ts";

/** The size of a screen, in cells. */
export type Size = Readonly<{ width: number; height: number }>;

/** A smaller frame reaches the terminal in one read, so it cannot be seen half drawn. */
const TEAR_BYTES = 512;
/** Writing up to this many cells again is shorter than moving over them. */
const REWRITE_CELLS = 3;
/** Erasing pays from this many blanks on: twice that if the cursor must then cross them. */
const ERASE_CELLS = 5;
/** Two windows may scroll in one frame. */
const SCROLLS_PER_FRAME = 2;

/**
 * Draws frames of one size on a terminal whose wrapping is off. The first frame clears the screen,
 * so a new renderer is also the way to draw everything again.
 */
export class Renderer {
  readonly #width: number;
  readonly #height: number;
  readonly #can: Capabilities;
  readonly #out = new OutputBuffer();
  readonly #pen: Pen;
  readonly #caret: Caret;
  readonly #shown: Uint32Array;
  readonly #versions: Uint32Array;
  readonly #changed: Int32Array;
  readonly #scrolls: ScrollFinder;
  /** The cells of the latest frame. Row versions mean nothing from one array to another. */
  #cells: Uint32Array;
  #cursorVisible?: boolean;
  #cursorShape: number;

  /** `before` has drawn on the same terminal, and may have left its cursor in another shape. */
  constructor(size: Size, capabilities: Capabilities, before?: Renderer) {
    this.#cursorShape = before ? before.#cursorShape : 0;
    this.#width = size.width;
    this.#height = size.height;
    this.#can = capabilities;
    this.#pen = new Pen(this.#out, capabilities);
    this.#caret = new Caret(this.#out, size);
    this.#shown = this.#cells = allocateCells(size.width * size.height);
    this.#versions = new Uint32Array(size.height);
    this.#changed = new Int32Array(size.height);
    this.#scrolls = new ScrollFinder(this.#shown, size);
    this.#out.ascii(`\x1b[m\x1b[r${capabilities.margins ? `\x1b[?${MODES.margins}h` : ""}\x1b[2J`);
  }

  /** Returns the bytes that show `frame`, valid until the next call. There may be none. */
  render(frame: Frame): Uint8Array {
    let count = this.#findChanges(frame);
    for (let i = 0; i < SCROLLS_PER_FRAME && count > 2 && this.#cursorVisible !== undefined; i++) {
      const changed = this.#changed.subarray(0, count);
      const scroll = this.#scrolls.find(frame.cells, changed, this.#can.margins);
      if (!scroll) break;
      this.#scroll(scroll);
      count = this.#findChanges(frame, Math.min(scroll.top, changed[0]));
    }
    for (let i = 0; i < count; i++) this.#drawRow(this.#changed[i]);

    const large = this.#out.length > TEAR_BYTES;
    const synchronized = large && this.#can.synchronizedOutput;
    if (large && !synchronized && this.#cursorVisible !== false) {
      // Otherwise it would be seen darting about.
      this.#out.prepend("\x1b[?25l");
      this.#cursorVisible = false;
    }
    this.#placeCursor(frame.cursor);
    if (synchronized) {
      this.#out.prepend(`\x1b[?${MODES.synchronizedOutput}h`);
      this.#out.ascii(`\x1b[?${MODES.synchronizedOutput}l`);
    }
    return this.#out.take();
  }

  /** Lists the rows that differ. From row `distrust` on, their versions are not believed. */
  #findChanges({ cells, rowVersions }: Frame, distrust = this.#height): number {
    const from = cells === this.#cells ? distrust : 0;
    const stride = this.#width * WORDS;
    const versions = this.#versions;
    this.#cells = cells;
    let count = 0;
    for (let y = 0; y < versions.length; y++) {
      if (y < from && versions[y] === rowVersions[y]) continue;
      versions[y] = rowVersions[y];
      const end = (y + 1) * stride;
      if (firstDifference(cells, this.#shown, end - stride, end) < end) this.#changed[count++] = y;
    }
    return count;
  }

  #scroll({ top, bottom, left, right, rows }: Scroll): void {
    const out = this.#out;
    const distance = Math.abs(rows);
    this.#pen.setBlank(0);
    this.#caret.setRegion(top, bottom);
    if (right - left + 1 < this.#width) {
      out.csi(left + 1, ";");
      out.number(right + 1);
      out.ascii("s");
      out.csi(distance, rows > 0 ? "S" : "T");
      out.ascii("\x1b[s");
      this.#caret.forget();
    } else {
      // Every terminal has these two, while the Linux console lacks SU and SD.
      this.#caret.moveTo(0, rows > 0 ? bottom : top);
      for (let i = 0; i < distance; i++) out.ascii(rows > 0 ? "\n" : "\x1bM");
    }
    const stride = this.#width * WORDS;
    for (let i = 0; i <= bottom - top; i++) {
      const row = (rows > 0 ? top + i : bottom - i) * stride;
      const from = row + left * WORDS;
      const to = row + (right + 1) * WORDS;
      if (i + distance > bottom - top) this.#shown.fill(0, from, to);
      else this.#shown.copyWithin(from, from + rows * stride, to + rows * stride);
    }
  }

  #drawRow(y: number): void {
    const cells = this.#cells;
    const shown = this.#shown;
    const row = y * this.#width * WORDS;
    const rowEnd = row + this.#width * WORDS;
    const first = firstDifference(cells, shown, row, rowEnd);
    const end = differenceEnd(cells, shown, first, rowEnd);
    // Up to here, a terminal that found a glyph wider than we do may have written over cells.
    let spill = 0;
    for (let at = first; at < end || at < spill;) {
      if (cells[at + GLYPH] & TAIL) at -= WORDS;
      this.#goTo((at - row) / WORDS, y);
      if (isBlank(cells, at)) {
        at = this.#drawBlanks(at, Math.max(end, spill), rowEnd);
      } else {
        const doubt = this.#drawGlyph(at);
        if (doubt > 0) spill = Math.max(spill, Math.min(rowEnd, at + doubt * WORDS));
        at += cells[at + GLYPH] & WIDE ? 2 * WORDS : WORDS;
      }
      if (at >= spill) at = firstDifference(cells, shown, at, end);
    }
    this.#pen.endLink();
    if (end - first > 16 * WORDS) shown.set(cells.subarray(first, end), first);
    else for (let at = first; at < end; at++) shown[at] = cells[at];
  }

  /** Draws the blanks from offset `from` on, as far as `end`. Returns the offset after them. */
  #drawBlanks(from: number, end: number, rowEnd: number): number {
    const cells = this.#cells;
    const bg = cells[from + BG];
    let to = from + WORDS;
    while (to < rowEnd && isBlank(cells, to) && cells[to + BG] === bg) to += WORDS;
    this.#pen.setBlank(bg);
    const erases = bg === 0 || this.#can.backgroundErase;
    const count = (Math.min(to, end) - from) / WORDS;
    if (erases && to === rowEnd && count > 1) {
      this.#out.ascii("\x1b[K");
    } else if (erases && count >= (to < end ? 2 * ERASE_CELLS : ERASE_CELLS)) {
      this.#out.csi(count, "X");
    } else {
      for (let i = 0; i < count; i++) this.#out.byte(0x20);
      this.#caret.advance(count);
    }
    return to;
  }

  /** Draws one glyph. If its width is in doubt, returns the most cells that it may have taken. */
  #drawGlyph(at: number): number {
    const cells = this.#cells;
    const glyph = cells[at + GLYPH];
    const width = glyph & WIDE ? 2 : 1;
    const out = this.#out;
    this.#pen.set(cells[at + FG], cells[at + BG], cells[at + ATTRS]);
    let doubt = 0;
    if (glyph < 0x7f) {
      out.byte(Math.max(glyph, 0x20));
    } else if (!this.#can.unicode) {
      out.ascii(asciiOf(glyph));
    } else {
      doubt = doubtfulWidth(glyph);
      // If the terminal finds it narrower, the rest must not keep what was there before.
      if (doubt > 0) out.csi(width, "X");
      if (glyph & CLUSTER) out.text(glyphText(glyph));
      else if (this.#can.consoleFont) out.codePoint(consoleCode(glyph & CODE_MASK));
      else out.codePoint(glyph & CODE_MASK);
    }
    if (doubt > 0) this.#caret.forgetColumn();
    else this.#caret.advance(width);
    return doubt;
  }

  /** Moves the cursor. All cells of the row before `x` are on show already. */
  #goTo(x: number, y: number): void {
    const caret = this.#caret;
    if (y === caret.y && caret.x >= 0 && x - caret.x <= REWRITE_CELLS) {
      const cells = this.#cells;
      const row = y * this.#width * WORDS;
      const to = row + x * WORDS;
      const from = row + caret.x * WORDS;
      let at = from;
      while (at < to && this.#isOneByte(at)) at += WORDS;
      if (at === to) {
        for (at = from; at < to; at += WORDS) this.#out.byte(Math.max(cells[at + GLYPH], 0x20));
        caret.x = x;
        return;
      }
    }
    caret.moveTo(x, y);
  }

  #isOneByte(at: number): boolean {
    const cells = this.#cells;
    if (isBlank(cells, at)) return this.#pen.blanks(cells[at + BG]);
    return cells[at + GLYPH] < 0x7f &&
      this.#pen.has(cells[at + FG], cells[at + BG], cells[at + ATTRS]);
  }

  #placeCursor(cursor: Cursor | undefined): void {
    const visible = cursor !== undefined && cursor.x >= 0 && cursor.x < this.#width &&
      cursor.y >= 0 && cursor.y < this.#height;
    if (visible) {
      this.#goTo(cursor.x, cursor.y);
      if (cursor.shape !== this.#cursorShape && this.#can.cursorShapes) {
        this.#out.ascii(`\x1b[${cursor.shape} q`);
        this.#cursorShape = cursor.shape;
      }
    }
    if (visible !== this.#cursorVisible) this.#out.ascii(visible ? "\x1b[?25h" : "\x1b[?25l");
    this.#cursorVisible = visible;
  }
}
