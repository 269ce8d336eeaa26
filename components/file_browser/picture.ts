import type { Grid } from "../../terminal/cells/grid.ts";
import { cutToWidth, textWidth } from "../../terminal/cells/width.ts";
import { printable } from "../base/files/listing.ts";
import type { Rect } from "../base/geometry.ts";
import { absolute } from "../base/path.ts";
import { bold, type Theme } from "../base/theme.ts";
import { hintSpans } from "../base/widgets/box.ts";
import { type Bar, drawBar, type Hint, hintRows } from "../base/widgets/footer.ts";
import { cutSpans, drawSpans, type Span, spansWidth } from "../base/widgets/spans.ts";
import { ACTIONS, type Question } from "./actions.ts";
import type { Folder } from "./folder.ts";
import { itemCount, type Preview } from "./preview.ts";

/** A narrower window has no room for the preview. */
const LEAST_WIDTH_FOR_PREVIEW = 60;
/** The footer may take one row in so many. */
const ROWS_PER_HINT_ROW = 7;

/** All that is drawn. */
export interface Scene {
  readonly folder: Folder;
  /** Goes before the path, such as `ram_fs:`. */
  readonly origin: string;
  /** A folder that is drawn as `.`, with nothing of what lies above it. */
  readonly base?: string;
  readonly writeable: boolean;
  readonly question?: Question;
  readonly error?: string;
}

/** A folder's name in the header, which a click leads to. It ends before column `end`. */
export type Crumb = Readonly<{ end: number; path: string }>;

function drawHeader(grid: Grid, theme: Theme, scene: Scene): Crumb[] {
  const { folder, origin, base, writeable } = scene;
  const { list, query, path } = folder;
  const count = query ? `${list.count} of ${list.items.length}` : itemCount(list.count);
  const right: Span[] = [[writeable ? "" : "read-only  ", theme.warning], [count, theme.muted]];
  const names = path.split("/").filter(Boolean);
  const room = grid.width - 4 - spansWidth(right);
  const depth = base && `${path}/`.startsWith(`${base}/`) ? base.split("/").length - 1 : 0;
  let skipped = depth;
  const lead = (): string => `${skipped > depth ? theme.glyphs.ellipsis : depth ? "." : origin}/`;
  while (skipped < names.length - 1 && textWidth(lead() + names.slice(skipped).join("/")) > room) {
    skipped++;
  }
  const left: Span[] = [[lead(), names.length > depth ? theme.muted : bold(theme.accent)]];
  for (const [index, name] of names.entries()) {
    const last = index === names.length - 1;
    if (index < skipped) continue;
    left.push(last ? [printable(name), bold(theme.accent)] : [`${printable(name)}/`, theme.muted]);
  }
  drawBar(grid, theme, 0, { left, right });
  return left.map((_, index) => ({
    end: 1 + spansWidth(left.slice(0, index + 1)),
    path: absolute(names.slice(0, skipped + index).join("/")),
  }));
}

function footerOf(grid: Grid, theme: Theme, { question, error, writeable }: Scene): Bar[] {
  const hints = ACTIONS.filter(({ hint, writes }) => hint && (writeable || !writes))
    .map(({ keys: [key], hint }): Hint => [key === "left" ? theme.glyphs.arrows[0] : key, hint!]);
  const most = Math.max(1, Math.floor(grid.height / ROWS_PER_HINT_ROW));
  const bars = hintRows(theme, hints, grid.width - 2).slice(0, most).map((left): Bar => ({ left }));
  if (!question && !error) return bars;
  const answers: Hint[] = question?.input
    ? [["enter", question.filters ? "open" : "accept"], ["esc", "cancel"]]
    : [["y", "delete"], ["n", "keep"]];
  const keys = question ? hintSpans(theme, answers) : [];
  const first: Bar = {
    left: [
      question
        ? [question.text, question.input ? theme.accent : theme.warning]
        : [error!, theme.error],
    ],
    input: question?.input,
  };
  // The footer keeps its height, so that the list does not jump.
  if (bars.length === 1) return [{ ...first, right: question?.input ? [] : keys }];
  return [
    first,
    ...bars.slice(1).map((bar, index) => question ? { left: index ? [] : keys } : bar),
  ];
}

function drawPreview(
  grid: Grid,
  theme: Theme,
  area: Rect,
  { facts, lines, numbered }: Preview,
): void {
  const { x, y, width, height } = area;
  const { ellipsis } = theme.glyphs;
  const shown = lines.slice(0, Math.max(0, height - 1));
  const digits = numbered ? `${shown.length}`.length : 0;
  grid.text(x, y, cutToWidth(facts, width, ellipsis), theme.muted);
  shown.forEach(({ text, style }, index) => {
    const gutter: Span = [numbered ? `${`${index + 1}`.padStart(digits)} ` : "", theme.gutter];
    drawSpans(grid, { x, y: y + 1 + index }, cutSpans([gutter, [text, style]], width, ellipsis));
  });
}

/** Draws the browser, and returns what can be clicked in its header. */
export function paint(grid: Grid, theme: Theme, scene: Scene): Crumb[] {
  const { folder } = scene;
  const { list, preview, previewing, fault, query } = folder;
  const footer = grid.height > 2 || scene.question ? footerOf(grid, theme, scene) : [];
  const height = Math.max(0, grid.height - 1 - footer.length);
  const split = previewing && grid.width >= LEAST_WIDTH_FOR_PREVIEW;
  const width = split ? Math.min(50, Math.floor(grid.width * 0.42)) : grid.width;
  const ruled = split && !fault;
  // The list's scroll bar runs on the line between the two.
  const bar = ruled && list.count > height ? 1 : 0;
  if (ruled) grid.fill({ x: width, y: 1, width: 1, height }, theme.muted, theme.glyphs.vertical);
  list.draw(grid, { x: 0, y: 1, width: width + bar, height }, theme);
  if (!list.count) {
    const text = fault ?? (query ? "Nothing matches." : "Nothing is here.");
    grid.text(2, 1, text, fault ? theme.error : theme.muted);
  }
  if (ruled) {
    const area = { x: width + 2, y: 1, width: grid.width - width - 3, height };
    if (preview && list.count) drawPreview(grid, theme, area, preview);
  }
  const crumbs = drawHeader(grid, theme, scene);
  footer.forEach((bar, index) => drawBar(grid, theme, grid.height - footer.length + index, bar));
  return crumbs;
}
