/** Erasing, inserting and deleting. Blanks take the pen's background. */
import { ATTRS, GLYPH, PROTECTED } from "../cells/cell.ts";
import { RICH } from "./rows.ts";
import type { Screen } from "./screen.ts";

/** A selective erase spares protected cells. */
function erase(screen: Screen, y: number, left: number, right: number, selective: boolean): void {
  const { rows, pen: { bg } } = screen;
  if (selective && rows.flags[rows.slot(y)] & RICH) {
    for (let x = left; x < right; x++) {
      if (!(rows.cells[rows.offset(x, y) + ATTRS] & PROTECTED)) rows.erase(y, x, x + 1, bg);
    }
  } else rows.erase(y, left, right, bg);
  screen.touch(y, y + 1);
  screen.pendingWrap = false;
}

/** EL. `part` is 0 from the cursor on, 1 up to it, 2 all. */
export function eraseInLine(screen: Screen, part: number, selective: boolean): void {
  if (part > 2) return;
  const { x, y, rows } = screen;
  erase(screen, y, part === 0 ? x : 0, part === 1 ? x + 1 : rows.width, selective);
}

/** ED. `part` is as for EL, or 3 for the history. */
export function eraseInDisplay(screen: Screen, part: number, selective: boolean): void {
  const { x, y, rows } = screen;
  if (part === 3) screen.history.clear();
  if (part > 2) return;
  const top = part === 0 ? y + 1 : 0;
  const bottom = part === 1 ? y : rows.height;
  for (let row = top; row < bottom; row++) {
    if (selective) erase(screen, row, 0, rows.width, true);
    else rows.clear(row, screen.pen.bg);
  }
  screen.touch(top, bottom);
  eraseInLine(screen, part, selective);
  if (part !== 0) screen.unwrap(-1);
  else if (x === 0) screen.unwrap(y - 1);
}

/** ECH. */
export function eraseCharacters(screen: Screen, count: number): void {
  erase(screen, screen.y, screen.x, Math.min(screen.rows.width, screen.x + count), false);
}

/** ICH, or DCH if `count` is negative. */
export function shiftCharacters(screen: Screen, count: number): void {
  if (!screen.betweenSides) return;
  screen.rows.shift(screen.y, screen.x, screen.right, count, screen.pen.bg);
  screen.touch(screen.y, screen.y + 1);
  screen.pendingWrap = false;
}

/** IL, or DL if `count` is negative. */
export function shiftLines(screen: Screen, count: number): void {
  if (!screen.withinMargins) return;
  if (count > 0) screen.scrollDown(screen.y, count);
  else screen.scrollUp(screen.y, -count, false);
  screen.carriageReturn();
}

/** Inserts columns at `left` within the margins, or deletes them if `count` is negative. */
export function shiftColumns(screen: Screen, left: number, count: number): void {
  if (!screen.withinMargins) return;
  for (let y = screen.top; y < screen.bottom; y++) {
    screen.rows.shift(y, left, screen.right, count, screen.pen.bg);
  }
  screen.touch(screen.top, screen.bottom);
}

/** DECALN: fills the screen with E. */
export function showAlignment(screen: Screen): void {
  const { rows } = screen;
  for (let y = 0; y < rows.height; y++) {
    rows.clear(y, 0);
    for (let x = 0; x < rows.width; x++) rows.cells[rows.offset(x, y) + GLYPH] = 0x45;
  }
  rows.used.fill(rows.width);
  screen.touch();
  screen.resetMargins();
  screen.moveTo(0, 0);
}
