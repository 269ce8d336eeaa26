import { cutToWidth, textWidth } from "../../terminal/cells/width.ts";
import type { Rect } from "../base/geometry.ts";
import { boundNext, legendOf, shortestKey } from "../base/keys/legend.ts";
import type { NextChord } from "../base/reports/keys.ts";
import type { Theme } from "../base/theme.ts";
import { drawBox } from "../base/widgets/box.ts";
import type { Popup } from "./overlays.ts";

const GAP = 2;
/** Rather than leave fewer cells of the windows beside it, the box takes the whole width. */
const SLIVER = 24;
const LONGEST_MEANING = 24;
/** The box spreads sideways until it is no higher than this. */
const COMFORTABLE_ROWS = 8;

type Row = readonly [key: string, does: string];
type Column = Readonly<{ rows: readonly Row[]; keys: number; width: number }>;

function columnsOf(rows: readonly Row[], height: number): Column[] {
  return Array.from({ length: Math.ceil(rows.length / height) }, (_, i) => {
    const some = rows.slice(i * height, (i + 1) * height);
    const [keys, words] = [0, 1].map((part) =>
      Math.max(...some.map((row) => textWidth(row[part])))
    );
    return { rows: some, keys, width: keys + 1 + words };
  });
}

function widthOf(columns: readonly Column[]): number {
  return columns.reduce((sum, { width }) => sum + width + GAP, -GAP);
}

/** Lists what the next key can do, in a box at the panel's right end. */
export function keyBox(
  next: readonly NextChord[],
  { area, theme, atTop }: Readonly<{ area: Rect; theme: Theme; atTop: boolean }>,
): Popup | undefined {
  const { arrows, ellipsis } = theme.glyphs;
  const rows = legendOf(boundNext(next), arrows)
    .map((entry): Row => [shortestKey(entry), cutToWidth(entry.does, LONGEST_MEANING, ellipsis)]);
  const room = { width: area.width - 4, height: area.height - 2 };
  if (!rows.length || room.height < 1 || room.width < 8) return;
  let height = Math.min(rows.length, COMFORTABLE_ROWS, room.height);
  const tallest = Math.min(rows.length, room.height);
  while (height < tallest && widthOf(columnsOf(rows, height)) > room.width) height++;
  const columns = columnsOf(rows, height);
  while (columns.length > 1 && widthOf(columns) > room.width) columns.pop();
  const lost = rows.length - columns.length * height;
  const spare = room.width - widthOf(columns);
  const fills = spare < SLIVER;
  const gap = GAP + (fills ? Math.max(0, Math.floor(spare / columns.length)) : 0);
  const size = { width: fills ? area.width : area.width - spare, height: height + 2 };
  const y = atTop ? area.y : area.y + area.height - size.height;
  return {
    rect: { ...size, x: area.x + area.width - size.width, y },
    paint(grid): void {
      const footer = lost > 0 ? [[`${lost} more`, theme.muted] as const] : [];
      const inside = drawBox(grid, { ...size, x: 0, y: 0 }, { theme, footer });
      let x = inside.x;
      for (const { rows, keys, width } of columns) {
        rows.forEach(([key, does], i) => {
          grid.text(x + keys - textWidth(key), inside.y + i, key, theme.accent, inside.width);
          grid.text(x + keys + 1, inside.y + i, does, {}, inside.width - keys - 1);
        });
        x += width + gap;
      }
    },
  };
}
