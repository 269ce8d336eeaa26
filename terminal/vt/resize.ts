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

/** What must be kept through a resize. */
export interface ResizeOptions {
  /** Each is changed to where its cell then lies. */
  readonly anchors?: Position[];
  /**
   * A line editor will go up as many rows as its line had before, and draw it again from there.
   * So the cursor stays that far below the line's start, however the line wraps now.
   */
  readonly editing?: boolean;
}

/** Resizes `screen`. */
export function resize(
  screen: Screen,
  width: number,
  height: number,
  options: ResizeOptions,
): void {
  const { anchors = [], editing } = options;
  const { history, alternate, modes: { altScreen } } = screen;
  const [{ saved }, { saved: savedAlternate }] = screen.pages;
  const oldTop = history.end;
  const onAlternate = anchors.filter(({ row }) => altScreen && row >= oldTop);
  const carets: Caret[] = [...altScreen ? [] : [screen], ...saved ? [saved] : []];
  reflow(screen, width, height, carets, {
    anchors: anchors.filter((anchor) => !onAlternate.includes(anchor)),
    editing: editing && !altScreen,
  });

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
  { anchors = [], editing }: ResizeOptions,
): void {
  const { history, main: old } = screen;
  const oldTop = history.end;
  const cursor = carets.at(0);
  let depth = 0;
  while (editing && depth < screen.y && old.flags[old.slot(screen.y - depth - 1)] & WRAPPED) {
    depth++;
  }
  const lineStart = { row: oldTop + screen.y - depth, x: 0 };
  let count = old.height;
  while (count > (cursor?.y ?? 0) + 1 && old.used[old.slot(count - 1)] === 0) count--;
  old.flags[old.slot(count - 1)] &= ~WRAPPED;
  for (let y = 0; y < count; y++) history.push(old, y, y === cursor?.y ? cursor.x + 1 : 0);

  const oldEnd = history.end;
  const points: Position[] = [
    { row: oldTop, x: 0 },
    ...carets.map(({ x, y, pendingWrap }) => ({ row: oldTop + y, x: pendingWrap ? x + 1 : x })),
    ...anchors,
    ...editing ? [lineStart] : [],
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

  const pinned = editing && depth < height && points[1].row !== lineStart.row + depth;
  if (pinned) points[1] = { row: lineStart.row + depth, x: 0 };

  // A full screen stays full. One with room below, as after `clear`, keeps its first row on top.
  let top = history.end - height;
  if (count < old.height) top = Math.max(top, points[0].row);
  if (pinned) top = Math.max(Math.min(top, lineStart.row), points[1].row + 1 - height);
  top = history.reach(cursor ? Math.min(top, points[1].row) : top);
  const rows = screen.main = new Rows(width, height);
  for (let y = 0; y < Math.min(height, history.end - top); y++) {
    rows.used[y] = history.unpack(top + y, rows.cells, y * rows.stride);
    rows.flags[y] = history.flags(top + y);
  }
  // The line reaches down to the cursor, in case another resize comes before the editor draws.
  for (let row = lineStart.row; pinned && row < points[1].row; row++) {
    rows.flags[row - top] |= WRAPPED;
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
