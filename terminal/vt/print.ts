/** Putting characters on a screen. Floods spend their time here, so nothing allocates per cell. */
import * as cell from "../cells/cell.ts";
import { extendGlyph, glyphText } from "../cells/cluster.ts";
import * as widths from "../cells/width.ts";
import { ASCII, translate } from "./charsets.ts";
import { RICH, STYLED, UNICODE, WRAPPED } from "./rows.ts";
import type { Screen } from "./screen.ts";

// V8 folds local constants into hot loops, but loads imported ones at each use.
const { ATTRS, BG, CLUSTER, CODE_MASK, FG, GLYPH, TAIL, WIDE, WORDS } = cell;
const { joinedWidth, MAY_JOIN, PICTOGRAPH, traitsOf, WIDTH_BITS } = widths;

/** REP prints about this many characters at most, or a screenful if that is more. */
const MAX_REPEAT = 4096;

/** Tells whether characters are translated or inserted, and so go one by one. */
function isIndirect(screen: Screen): boolean {
  return screen.modes.insert || screen.singleShift !== 0 || screen.charsets[screen.shift] !== ASCII;
}

function printIndirectly(screen: Screen, code: number): void {
  const charset = screen.charsets[screen.singleShift || screen.shift];
  screen.singleShift = 0;
  print(screen, code < 0x80 ? translate(charset, code) : code);
}

/** Prints ASCII from `start` on, up to the end of the row, and returns where it stopped. */
export function printAscii(screen: Screen, bytes: Uint8Array, start: number): number {
  if (isIndirect(screen)) {
    printIndirectly(screen, bytes[start]);
    return start + 1;
  }
  if (screen.pendingWrap) wrap(screen);
  const { rows, x, lineEnd, pen: { fg, bg, attrs } } = screen;
  const cells = rows.words;
  const slot = rows.slot(screen.y);
  const stop = Math.min(bytes.length, start + lineEnd - x) | 0;
  const flags = rows.flags[slot] |= (fg | bg | attrs) === 0 ? 0 : STYLED;
  let at = slot * rows.stride + x * WORDS | 0;
  let i = start | 0;
  if (cells[at + GLYPH] & TAIL) cells[at - WORDS + GLYPH] = 0;
  if (flags & STYLED) {
    for (; i < stop; i++, at = at + WORDS | 0) {
      const byte = bytes[i];
      if (byte - 0x20 >>> 0 > 0x5e) break;
      cells[at + GLYPH] = byte;
      cells[at + FG | 0] = fg;
      cells[at + BG | 0] = bg;
      cells[at + ATTRS | 0] = attrs;
    }
  } else {
    for (; i < stop; i++, at = at + WORDS | 0) {
      const byte = bytes[i];
      if (byte - 0x20 >>> 0 > 0x5e) break;
      cells[at + GLYPH] = byte;
    }
  }
  screen.lastCode = bytes[i - 1];
  advance(screen, slot, x + i - start, lineEnd);
  return i;
}

/** Prints the first `count` of `codes`. */
export function printText(screen: Screen, codes: Int32Array, count: number): void {
  for (let i = 0; i < count;) {
    if (isIndirect(screen)) printIndirectly(screen, codes[i++]);
    else {
      if (!screen.pendingWrap) i = printRun(screen, codes, i, count);
      if (i < count) print(screen, codes[i++]);
    }
  }
}

/** Prints code points for as long as each is a character of its own and fits in the row. */
function printRun(screen: Screen, codes: Int32Array, start: number, count: number): number {
  const { rows, x, lineEnd, pen: { fg, bg, attrs } } = screen;
  const cells = rows.words;
  const slot = rows.slot(screen.y);
  const first = slot * rows.stride + x * WORDS | 0;
  const stop = first + (lineEnd - x) * WORDS | 0;
  count |= 0;
  const startsOnTail = (cells[first + GLYPH] & TAIL) !== 0;
  let at = first;
  let i = start | 0;
  for (; i < count && at < stop; i++, at = at + WORDS | 0) {
    const code = codes[i];
    if (code < 0x80) {
      cells[at + GLYPH] = code;
      continue;
    }
    const traits = traitsOf(code);
    // A joiner would have ended the run, so within it a pictograph stands alone.
    if (traits & MAY_JOIN && (i === start || !(traits & PICTOGRAPH))) break;
    if ((traits & WIDTH_BITS) === 1) cells[at + GLYPH] = code;
    else if (at + WORDS === stop) break;
    else {
      cells[at + GLYPH] = code | WIDE;
      cells[(at = at + WORDS | 0) + GLYPH] = TAIL;
    }
  }
  if (i === start) return i;
  if (startsOnTail) cells[first - WORDS + GLYPH] = 0;
  if ((rows.flags[slot] |= (fg | bg | attrs) === 0 ? UNICODE : RICH) & STYLED) {
    for (let styled = first; styled < at; styled += WORDS) {
      cells[styled + FG] = fg;
      cells[styled + BG] = bg;
      cells[styled + ATTRS] = attrs;
    }
  }
  screen.lastCode = codes[i - 1];
  advance(screen, slot, x + ((at - first) / WORDS | 0), lineEnd);
  return i;
}

/** Prints any printable code point. */
function print(screen: Screen, code: number): void {
  const traits = traitsOf(code);
  if (traits & MAY_JOIN && join(screen, code)) return;
  const width = traits & WIDTH_BITS;
  if (width === 0) return;
  screen.lastCode = code;
  const { fg, bg, attrs } = screen.pen;
  put(screen, code, width, fg, bg, attrs);
}

/** Prints the last character `count` more times (REP). */
export function repeat(screen: Screen, count: number): void {
  const code = screen.lastCode;
  if (code === 0) return;
  const most = Math.max(MAX_REPEAT, screen.rows.width * screen.rows.height * 2);
  // Leaving out whole rows leaves the screen and the cursor as they would have been.
  const perRow = Math.max(
    1,
    Math.floor((screen.right - screen.left) / (traitsOf(code) & WIDTH_BITS)),
  );
  if (count > most) count = most + (count - most) % perRow;
  while (count-- > 0) print(screen, code);
}

/** Leaves the cursor after cells that were written up to column `end`, and no half character. */
function advance(screen: Screen, slot: number, end: number, lineEnd: number): void {
  const { used, words, stride } = screen.rows;
  const next = slot * stride + end * WORDS + GLYPH;
  if (end >= used[slot]) used[slot] = end;
  else if (words[next] & TAIL) words[next] = 0;
  screen.pendingWrap = end === lineEnd;
  screen.x = end === lineEnd ? end - 1 : end;
  screen.touch(screen.y, screen.y + 1);
}

function wrap(screen: Screen): void {
  screen.pendingWrap = false;
  if (!screen.modes.autowrap) return;
  const { rows, y } = screen;
  const movesOn = y === screen.bottom - 1 || y < rows.height - 1;
  if (movesOn && screen.right - screen.left === rows.width) rows.flags[rows.slot(y)] |= WRAPPED;
  screen.index();
  screen.x = screen.left;
}

/** Wraps before the last column, which a wide character cannot use. That cell is not content. */
function wrapEarly(screen: Screen): void {
  const { rows, x, y } = screen;
  if (x === rows.width - 1) {
    rows.erase(y, x, rows.width, 0);
    rows.used[rows.slot(y)] = x;
    screen.touch(y, y + 1);
  }
  wrap(screen);
}

function put(
  screen: Screen,
  glyph: number,
  width: number,
  fg: number,
  bg: number,
  attrs: number,
): void {
  if (screen.pendingWrap) wrap(screen);
  if (screen.x + width > screen.lineEnd) {
    if (!screen.modes.autowrap) return;
    wrapEarly(screen);
  }
  const { rows, x, y, lineEnd } = screen;
  if (screen.modes.insert) rows.shift(y, x, lineEnd, width, 0);
  const cells = rows.words;
  const slot = rows.slot(y);
  let at = slot * rows.stride + x * WORDS;
  if (cells[at + GLYPH] & TAIL) cells[at - WORDS + GLYPH] = 0;
  for (let i = 0; i < width; i++, at += WORDS) {
    cells[at + GLYPH] = i === 1 ? TAIL : width === 2 ? glyph | WIDE : glyph;
    cells[at + FG] = fg;
    cells[at + BG] = bg;
    cells[at + ATTRS] = attrs;
  }
  rows.flags[slot] |= (fg | bg | attrs) === 0 ? UNICODE : RICH;
  advance(screen, slot, x + width, lineEnd);
}

/**
 * Adds `code` to the character before the cursor if it belongs to that cluster. The cell itself is
 * the only state, so a cluster may arrive in any number of writes.
 */
function join(screen: Screen, code: number): boolean {
  const { rows, y } = screen;
  const cells = rows.words;
  let x = screen.pendingWrap ? screen.x : screen.x - 1;
  if (x < 0) return false;
  if (cells[rows.offset(x, y) + GLYPH] & TAIL) x--;
  const at = rows.offset(x, y);
  const glyph = cells[at + GLYPH];
  if (glyph === 0) return false;
  let first = glyph & CODE_MASK, last = first;
  if (glyph & CLUSTER) {
    const text = glyphText(glyph);
    first = text.codePointAt(0)!;
    last = text.codePointAt(text.length - (/[\udc00-\udfff]$/.test(text) ? 2 : 1))!;
  }
  const width = glyph & WIDE ? 2 : 1;
  const joined = joinedWidth(first, last, width, code);
  if (joined === 0) return false;
  const extended = extendGlyph(glyph, code);
  if (joined === width || screen.pendingWrap && !screen.modes.autowrap) {
    cells[at + GLYPH] = extended | glyph & WIDE;
    rows.flags[rows.slot(y)] |= UNICODE;
    screen.touch(y, y + 1);
    return true;
  }
  // The character grew, so it is printed again: it may no longer fit on this row.
  const fg = cells[at + FG], bg = cells[at + BG], attrs = cells[at + ATTRS];
  screen.x = x;
  screen.pendingWrap = false;
  if (screen.modes.insert) rows.shift(y, x, screen.lineEnd, -1, 0);
  else if (x + 1 === screen.lineEnd && screen.modes.autowrap) cells[at + GLYPH] = 0;
  screen.touch(y, y + 1);
  put(screen, extended, joined, fg, bg, attrs);
  return true;
}
