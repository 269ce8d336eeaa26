/** Works out which sheet shows where, so that covered cells are never read. */
import type { Rect } from "../base/geometry.ts";
import type { Sheet } from "./sheets.ts";

/** The part of a row that a sheet fills, in panorama columns; `right` is exclusive. */
export type Span = Readonly<{ sheet: Sheet; left: number; right: number }>;

/** Neighbouring rows that are made of the same spans. */
export interface Band {
  readonly top: number;
  readonly bottom: number;
  /** In the order of painting: the solid ones, which fill the row, then the others back to front. */
  readonly spans: readonly Span[];
}

function spansOf(sheets: readonly Sheet[], area: Rect, y: number): Span[] {
  const solid: Span[] = [];
  const veils: Span[] = [];
  /** The edges of the stretches that nothing hides yet, in pairs from left to right. */
  const free = [area.x, area.x + area.width];
  for (const sheet of sheets) {
    const { rect } = sheet;
    if (y < rect.y || y >= rect.y + rect.height) continue;
    for (let i = free.length - 2; i >= 0; i -= 2) {
      const left = Math.max(free[i], rect.x);
      const right = Math.min(free[i + 1], rect.x + rect.width);
      if (left >= right) continue;
      if (sheet.alpha !== undefined) {
        veils.push({ sheet, left, right });
        continue;
      }
      solid.push({ sheet, left, right });
      if (left > free[i] && right < free[i + 1]) free.splice(i + 1, 0, left, right);
      else if (left > free[i]) free[i + 1] = left;
      else if (right < free[i + 1]) free[i] = right;
      else free.splice(i, 2);
    }
    if (!free.length) break;
  }
  return solid.concat(veils.reverse());
}

/** Cuts `area` into bands, top first. The last of `sheets` must fill the area. */
export function bandsOf(sheets: readonly Sheet[], area: Rect): Band[] {
  const bottom = area.y + area.height;
  const edges = new Set([area.y, bottom]);
  for (const { rect } of sheets) edges.add(rect.y).add(rect.y + rect.height);
  const rows = [...edges].filter((y) => y >= area.y && y <= bottom).sort((a, b) => a - b);
  return rows.slice(0, -1).map((top, index) => ({
    top,
    bottom: rows[index + 1],
    spans: spansOf(sheets, area, top),
  }));
}

/** Whether two rows would be painted alike from unchanged buffers. */
export function sameSpans(these: readonly Span[], those: readonly Span[]): boolean {
  return these.length === those.length && these.every(({ left, right, sheet: a }, index) => {
    const other = those[index];
    const b = other.sheet;
    return left === other.left && right === other.right && a.buffer === b.buffer && a.x === b.x &&
      a.y === b.y && a.alpha === b.alpha && a.tint === b.tint && a.ink === b.ink &&
      a.heavy === b.heavy;
  });
}
