/** Putting characters on a screen. Floods spend their time here, so nothing allocates per cell. */
import { ATTRS, BG, CLUSTER, CODE_MASK, FG, GLYPH, TAIL, WIDE, WORDS } from "../cells/cell.ts";
import { extendGlyph, glyphText } from "../cells/cluster.ts";
import { joinedWidth, MAY_JOIN, traitsOf, WIDTH_BITS } from "../cells/width.ts";
import { ASCII, translate } from "./charsets.ts";
import { RICH, WRAPPED } from "./rows.ts";
import type { Screen } from "./screen.ts";

/** REP prints about this many characters at most, or a screenful if that is more. */
const MAX_REPEAT = 4096;

/** Prints ASCII from `start` on, up to the end of the row, and returns where it stopped. */
export function printAscii(screen: Screen, bytes: Uint8Array, start: number): number {
  if (screen.modes.insert || screen.singleShift !== 0 || screen.charsets[screen.shift] !== ASCII) {
    const charset = screen.charsets[screen.singleShift || screen.shift];
    screen.singleShift = 0;
    print(screen, translate(charset, bytes[start]));
    return start + 1;
  }
  if (screen.pendingWrap) wrap(screen);
  const { rows, x, y, lineEnd, pen: { fg, bg, attrs } } = screen;
  const cells = rows.cells;
  const slot = rows.slot(y);
  const stop = Math.min(bytes.length, start + lineEnd - x);
  let at = slot * rows.stride + x * WORDS;
  let i = start;
  if ((fg | bg | attrs | rows.flags[slot] & RICH) === 0) {
    for (; i < stop; i++, at += WORDS) {
      const byte = bytes[i];
      if (byte < 0x20 || byte > 0x7e) break;
      cells[at + GLYPH] = byte;
    }
  } else {
    rows.flags[slot] |= RICH;
    if (cells[at + GLYPH] & TAIL) cells[at - WORDS + GLYPH] = 0;
    for (; i < stop; i++, at += WORDS) {
      const byte = bytes[i];
      if (byte < 0x20 || byte > 0x7e) break;
      cells[at + GLYPH] = byte;
      cells[at + FG] = fg;
      cells[at + BG] = bg;
      cells[at + ATTRS] = attrs;
    }
    if (x + i - start < rows.width && cells[at + GLYPH] & TAIL) cells[at + GLYPH] = 0;
  }
  screen.lastCode = bytes[i - 1];
  advance(screen, slot, x + i - start, lineEnd);
  return i;
}

/** Prints any printable code point. */
export function print(screen: Screen, code: number): void {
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

/** Leaves the cursor after cells that were written up to column `end`, exclusive. */
function advance(screen: Screen, slot: number, end: number, lineEnd: number): void {
  const used = screen.rows.used;
  if (end > used[slot]) used[slot] = end;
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
  const cells = rows.cells;
  const slot = rows.slot(y);
  let at = slot * rows.stride + x * WORDS;
  if (cells[at + GLYPH] & TAIL) cells[at - WORDS + GLYPH] = 0;
  for (let i = 0; i < width; i++, at += WORDS) {
    cells[at + GLYPH] = i === 1 ? TAIL : width === 2 ? glyph | WIDE : glyph;
    cells[at + FG] = fg;
    cells[at + BG] = bg;
    cells[at + ATTRS] = attrs;
  }
  if (x + width < rows.width && cells[at + GLYPH] & TAIL) cells[at + GLYPH] = 0;
  rows.flags[slot] |= RICH;
  advance(screen, slot, x + width, lineEnd);
}

/**
 * Adds `code` to the character before the cursor if it belongs to that cluster. The cell itself is
 * the only state, so a cluster may arrive in any number of writes.
 */
function join(screen: Screen, code: number): boolean {
  const { rows, y } = screen;
  const cells = rows.cells;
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
    rows.flags[rows.slot(y)] |= RICH;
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
