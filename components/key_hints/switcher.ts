import { textWidth } from "../../terminal/cells/width.ts";
import { clamp, type Rect } from "../base/geometry.ts";
import type { Overview } from "../base/reports/overview.ts";
import type { ListedWindow } from "../base/reports/window_stack.ts";
import type { Theme } from "../base/theme.ts";
import { drawBox } from "../base/widgets/box.ts";
import { List } from "../base/widgets/list.ts";
import type { Popup } from "./overlays.ts";

const [NARROWEST, WIDEST] = [24, 60];
const MOST_ROWS = 12;

/** Lists the windows that Tab goes through, the focused one chosen. */
export function switcher(
  { history, windows: placed, focus }: Overview,
  { windows, area, theme }: Readonly<
    { windows: readonly ListedWindow[]; area: Rect; theme: Theme }
  >,
): Popup | undefined {
  const visible = new Set(placed.filter(({ visible }) => visible).map(({ id }) => id));
  const listed = new Map(windows.map((window) => [window.id, window]));
  const items = history.flatMap((id) => {
    const window = visible.has(id) && listed.get(id);
    return window ? [{ id, text: window.label, detail: window.title, note: window.note }] : [];
  });
  if (items.length < 2) return;
  const list = new List(items);
  list.select(items.findIndex(({ id }) => id === focus));
  const widest = (part: "text" | "detail" | "note"): number =>
    Math.max(...items.map((item) => textWidth(item[part] ?? "")));
  const wanted = widest("text") + widest("detail") + widest("note") + 11;
  const width = Math.min(area.width, clamp(wanted, NARROWEST, WIDEST));
  const height = Math.min(area.height, Math.min(items.length, MOST_ROWS) + 2);
  return {
    rect: {
      x: area.x + (area.width - width >> 1),
      y: area.y + (area.height - height >> 1),
      width,
      height,
    },
    paint: (grid) =>
      list.draw(grid, drawBox(grid, { x: 0, y: 0, width, height }, { theme }), theme),
  };
}
