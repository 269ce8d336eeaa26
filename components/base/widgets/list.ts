import { type Style, UNDERLINE } from "../../../terminal/cells/cell.ts";
import type { Area, Grid } from "../../../terminal/cells/grid.ts";
import { cleanText } from "../../../terminal/cells/text.ts";
import { Clusters, cutToWidth, textWidth } from "../../../terminal/cells/width.ts";
import type { InputEvent } from "../../../terminal/keys/event.ts";
import { clamp, contains, type Point } from "../geometry.ts";
import type { Item } from "../sessions/dialog.ts";
import { over, type Theme } from "../theme.ts";
import type { Matcher } from "./fuzzy.ts";
import { isClick, pressedChord } from "./keys.ts";
import { cutSpans, drawSpans, type Span } from "./spans.ts";

export interface ListItem extends Item {
  readonly style?: Style;
}

const WHEEL_ROWS = 3;
/** No screen is wider, and it bounds the cost of drawing a huge item. */
const LONGEST_SHOWN = 1024;

/** A scrolling list with a chosen row. Only the rows on show cost anything to draw. */
export class List<T extends ListItem = ListItem> {
  #items: readonly T[] = [];
  /** Indices of the items that match, best first; absent while all do. */
  #rows?: readonly number[];
  #matcher?: Matcher;
  #query = "";
  #row = 0;
  #top = 0;
  #area: Area = { x: 0, y: 0, width: 0, height: 10 };

  constructor(items: readonly T[] = []) {
    this.#items = items;
  }

  get items(): readonly T[] {
    return this.#items;
  }

  /** Replaces the items. The filter and the chosen row's number stay. */
  set items(items: readonly T[]) {
    this.#items = items;
    this.#rows = this.#query ? this.#matcher!.rank(this.#query, items) : undefined;
    this.move(0);
  }

  /** How many items pass the filter. */
  get count(): number {
    return (this.#rows ?? this.#items).length;
  }

  /** The chosen item's index in `items`; nothing if the list shows none. */
  get index(): number | undefined {
    return this.count ? this.#indexAt(this.#row) : undefined;
  }

  get selected(): T | undefined {
    return this.#items[this.index ?? -1];
  }

  /** Chooses the row that is `step` rows further down. */
  move(step: number): void {
    this.#row = clamp(this.#row + step, 0, this.count - 1);
  }

  /** Chooses an item by its index in `items`, if it passes the filter. */
  select(index: number): void {
    const row = this.#rows?.indexOf(index) ?? index;
    if (row >= 0) this.move(row - this.#row);
  }

  /** Shows only what matches `query`, best first. The matcher is from `await import("./fuzzy.ts")`. */
  filter(query: string, matcher: Matcher): void {
    if (query.trim() === this.#query) return;
    this.#matcher = matcher;
    this.#query = query.trim();
    this.#row = this.#top = 0;
    this.items = this.#items;
  }

  /** Takes arrows, Ctrl+N and Ctrl+P, page keys, Home, End, the wheel and a click on a row. */
  handle(event: InputEvent, pointer: Point): "moved" | "clicked" | undefined {
    if (isClick(event)) {
      const row = this.#top + pointer.y - this.#area.y;
      if (!contains(this.#area, pointer) || row >= this.count) return;
      this.#row = row;
      return "clicked";
    }
    const step = scrollStep(event, this.#area.height, this.count);
    if (step === undefined) return;
    this.move(step);
    return "moved";
  }

  /** Draws the rows that fit, with a scroll bar in the last column if not all do. */
  draw(grid: Grid, area: Area, theme: Theme): void {
    this.#area = area;
    const { x, y, height } = area;
    const width = area.width - (this.count > height && area.width > 2 ? 1 : 0);
    const top = clamp(this.#top, this.#row - height + 1, this.#row);
    this.#top = clamp(top, 0, this.count - height);
    const shown = Array.from(
      { length: clamp(this.count - this.#top, 0, height) },
      (_, i) => this.#items[this.#indexAt(this.#top + i)],
    );
    const cells = (text: string): number => textWidth(text.slice(0, LONGEST_SHOWN));
    const beforeDetails = shown.map(({ text, detail }) => detail ? cells(text) : 0);
    const column = Math.min(Math.max(0, ...beforeDetails), Math.floor(width * 0.4)) + 2;
    shown.forEach((item, i) => {
      const chosen = this.#top + i === this.#row;
      const base = chosen ? theme.selection : {};
      const [faint, key] = chosen ? [{}, {}] : [theme.muted, theme.accent];
      const found = chosen ? { attrs: UNDERLINE } : theme.match;
      const spans = this.#marked(item.text, chosen ? {} : item.style ?? {}, found);
      if (item.detail) {
        const gap = " ".repeat(Math.max(2, column - cells(item.text)));
        spans.push([gap], ...this.#marked(item.detail, faint, found));
      }
      const note = cutToWidth(item.note ?? "", Math.floor(width / 3), theme.glyphs.ellipsis);
      const room = width - 3 - (note ? textWidth(note) + 2 : 0);
      grid.fill({ x, y: y + i, width, height: 1 }, base);
      if (chosen) grid.text(x, y + i, theme.glyphs.pointer, base, width);
      drawSpans(grid, { x: x + 2, y: y + i }, cutSpans(spans, room, theme.glyphs.ellipsis), base);
      grid.text(x + width - 1 - textWidth(note), y + i, note, over(base, key));
    });
    if (width < area.width) {
      drawScrollBar(grid, { ...area, x: x + width }, { theme, top: this.#top, count: this.count });
    }
  }

  #indexAt(row: number): number {
    return this.#rows ? this.#rows[row] : row;
  }

  /** Splits `whole` into what the query matched and the rest. */
  #marked(whole: string, plain: Style, found: Style): Span[] {
    const text = cleanText(whole, LONGEST_SHOWN);
    const hits = this.#query ? this.#matcher!.hits(this.#query, text) : undefined;
    if (!hits?.size) return [[text, plain]];
    const spans: Span[] = [];
    for (const clusters = new Clusters(text); clusters.next();) {
      spans.push([
        text.slice(clusters.start, clusters.end),
        hits.has(clusters.start) ? found : plain,
      ]);
    }
    return spans;
  }
}

/** Returns how many rows a key or the wheel moves through `count` rows, of which `page` show. */
export function scrollStep(event: InputEvent, page: number, count: number): number | undefined {
  if (event.type === "wheel") return event.dy * WHEEL_ROWS;
  switch (pressedChord(event)) {
    case "up":
    case "ctrl+p":
      return -1;
    case "down":
    case "ctrl+n":
      return 1;
    case "pageup":
      return -Math.max(1, page - 1);
    case "pagedown":
      return Math.max(1, page - 1);
    case "home":
    case "ctrl+home":
      return -count;
    case "end":
    case "ctrl+end":
      return count;
  }
}

/** Draws a scroll bar down the first column of `area`, for `count` rows shown from `top` on. */
export function drawScrollBar(
  grid: Grid,
  { x, y, height }: Area,
  { theme, top, count }: Readonly<{ theme: Theme; top: number; count: number }>,
): void {
  const length = clamp(Math.round(height * height / count), 1, height);
  const start = Math.round((height - length) * top / Math.max(1, count - height));
  grid.fill({ x, y: y + start, width: 1, height: length }, theme.muted, theme.glyphs.heavyVertical);
}
