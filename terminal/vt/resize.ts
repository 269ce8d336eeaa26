/** Changing a screen's size. The main screen is wrapped anew; the alternate one is cut or padded. */
import { WORDS } from "../cells/cell.ts";
import type { Position } from "./history/history.ts";
import { Rows, WRAPPED } from "./rows.ts";
import { type Screen, tabStops } from "./screen.ts";

interface Caret {
  x: number;
  y: number;
  pendingWrap: boolean;
}

/** Resizes `screen`, and moves each of `anchors` along with its cell. */
export function resize(screen: Screen, width: number, height: number, anchors: Position[]): void {
  const { history, alternate, modes: { altScreen } } = screen;
  const [{ saved }, { saved: savedAlternate }] = screen.pages;
  const oldTop = history.end;
  const onAlternate = anchors.filter(({ row }) => altScreen && row >= oldTop);
  const carets: Caret[] = [...altScreen ? [] : [screen], ...saved ? [saved] : []];
  reflow(screen, width, height, carets, anchors.filter((anchor) => !onAlternate.includes(anchor)));

  const dropped = altScreen ? Math.max(0, screen.y + 1 - height) : 0;
  if (alternate) screen.alternate = crop(alternate, width, height, dropped);
  for (const caret of [altScreen ? screen : undefined, savedAlternate]) {
    if (!caret) continue;
    caret.pendingWrap &&= caret.x === width - 1;
    caret.x = Math.min(caret.x, width - 1);
    caret.y = Math.max(0, Math.min(caret.y - dropped, height - 1));
  }
  for (const anchor of onAlternate) {
    anchor.row = history.end + Math.max(0, anchor.row - oldTop - dropped);
  }
  for (const anchor of anchors) {
    anchor.row = history.reach(Math.min(anchor.row, history.end + height - 1));
    anchor.x = Math.min(anchor.x, width - 1);
  }
  screen.useAlternate(altScreen);
  screen.tabs = tabStops(width, screen.tabs);
  screen.resetMargins();
  screen.dirtyBottom = height;
}

/**
 * The screen's rows join the history, which knows how to wrap, and the last of them come back.
 * The first of `carets` stays on the screen.
 */
function reflow(
  screen: Screen,
  width: number,
  height: number,
  carets: Caret[],
  anchors: Position[],
): void {
  const { history, main: old } = screen;
  const oldTop = history.end;
  const cursor = carets.at(0);
  let count = old.height;
  while (count > (cursor?.y ?? 0) + 1 && old.used[old.slot(count - 1)] === 0) count--;
  old.flags[old.slot(count - 1)] &= ~WRAPPED;
  for (let y = 0; y < count; y++) history.push(old, y, y === cursor?.y ? cursor.x + 1 : 0);

  const oldEnd = history.end;
  const points: Position[] = [
    { row: oldTop, x: 0 },
    ...carets.map(({ x, y, pendingWrap }) => ({ row: oldTop + y, x: pendingWrap ? x + 1 : x })),
    ...anchors,
  ];
  if (width !== old.width) {
    const places = points.map(({ row, x }) =>
      row < oldEnd ? history.placeOf({ row: history.reach(row), x }) : undefined
    );
    history.setWidth(width);
    for (const [i, place] of places.entries()) {
      if (place === undefined) points[i].row += history.end - oldEnd;
      else Object.assign(points[i], history.locate(place));
    }
  }

  // A full screen stays full. One with room below, as after `clear`, keeps its first row on top.
  let top = history.end - height;
  if (count < old.height) top = Math.max(top, points[0].row);
  top = history.reach(cursor ? Math.min(top, points[1].row) : top);
  const rows = screen.main = new Rows(width, height);
  for (let y = 0; y < Math.min(height, history.end - top); y++) {
    rows.used[y] = history.unpack(top + y, rows.cells, y * rows.stride);
    rows.flags[y] = history.flags(top + y);
  }
  rows.flags[height - 1] &= ~WRAPPED;
  history.truncate(top);
  history.trim();

  for (const [i, caret] of carets.entries()) {
    const { row, x } = points[i + 1];
    caret.y = Math.max(0, Math.min(row - top, height - 1));
    caret.x = Math.min(x, width - 1);
    caret.pendingWrap = x === width && rows.used[caret.y] === width;
  }
}

function crop(old: Rows, width: number, height: number, dropped: number): Rows {
  const rows = new Rows(width, height);
  for (let y = 0; y < Math.min(height, old.height - dropped); y++) {
    const slot = old.slot(y + dropped);
    old.split(width, y + dropped);
    rows.used[y] = Math.min(width, old.used[slot]);
    rows.flags[y] = width === old.width ? old.flags[slot] : old.flags[slot] & ~WRAPPED;
    const from = slot * old.stride;
    rows.cells.set(old.cells.subarray(from, from + rows.used[y] * WORDS), y * rows.stride);
  }
  return rows;
}
