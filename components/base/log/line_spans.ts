/** A line of the log as styled text. */
import { indexed, INVISIBLE, type Style } from "../../../terminal/cells/cell.ts";
import { FLAGS_MASK } from "../../../terminal/cells/extra.ts";
import { Clusters, cutToWidth, textWidth } from "../../../terminal/cells/width.ts";
import { Params } from "../../../terminal/vt/parser.ts";
import { Pen } from "../../../terminal/vt/pen.ts";
import type { LogLine } from "../sessions/log.ts";
import { over, type Theme } from "../theme.ts";
import type { Span } from "../widgets/spans.ts";

/** With its brackets and a space, a label takes at most the 63 cells of Genode's prefix. */
const WIDEST_LABEL = 60;
const TAB_STOP = 8;
/** Not red, which would look like an error. */
const LABEL_COLORS = [6, 2, 5, 3, 12, 14, 10, 13].map(indexed);

export interface LineLook {
  readonly theme: Theme;
  readonly times: boolean;
  /** What to mark. It has the `g` flag. */
  readonly needle?: RegExp;
}

function paramsOf(text: string): Params {
  const params = new Params();
  const parts = text.split(/(?=[;:])/, params.values.length - 2);
  if (/^[;:]/.test(text)) parts.unshift("");
  params.count = Math.max(1, parts.length);
  parts.forEach((part, index) => {
    params.values[index] = Math.min(0xffff, Number(part.replace(/^[;:]/, "")));
    if (part.startsWith(":")) params.colons |= 1 << index;
  });
  return params;
}

/** Each line begins in the default style, so that one program cannot colour another's lines. */
function styled(text: string, colored: boolean): Span[] {
  const pen = new Pen();
  const spans: Span[] = [];
  let column = 0;
  text.split(/\x1b\[([\d;:]*)m/).forEach((part, index) => {
    if (index % 2) return pen.apply(paramsOf(part));
    const attrs = pen.attrs & FLAGS_MASK & ~INVISIBLE;
    const style: Style = colored ? { fg: pen.fg, bg: pen.bg, attrs } : { attrs };
    for (const piece of part.split(/(\t)/).filter(Boolean)) {
      const shown = piece === "\t" ? " ".repeat(TAB_STOP - column % TAB_STOP) : piece;
      spans.push([shown, style]);
      column += textWidth(shown);
    }
  });
  return spans;
}

function marked(spans: readonly Span[], needle: RegExp, mark: Style): Span[] {
  const whole = spans.map(([text]) => text).join("");
  const hits = new Uint8Array(whole.length);
  for (const { 0: { length }, index } of whole.matchAll(needle)) {
    hits.fill(1, index, index + length);
  }
  const result: Span[] = [];
  let at = 0;
  for (const [text, style = {}] of spans) {
    for (const end = at + text.length; at < end;) {
      const start = at;
      while (at < end && hits[at] === hits[start]) at++;
      result.push([whole.slice(start, at), hits[start] ? over(style, mark) : style]);
    }
  }
  return result;
}

function labelStyle(label: string, theme: Theme): Style {
  if (!theme.colored) return theme.muted;
  let hash = 0;
  for (let i = 0; i < label.length; i++) hash = hash * 31 + label.charCodeAt(i) >>> 0;
  return { fg: LABEL_COLORS[hash % LABEL_COLORS.length] };
}

/** Returns `[label] text`. */
export function lineSpans(
  { label, text, time }: LogLine,
  { theme, times, needle }: LineLook,
): Span[] {
  const spans = styled(text, theme.colored);
  const clock: Span[] = times
    ? [[`${new Date(time).toTimeString().slice(0, 8)} `, theme.muted]]
    : [];
  return [
    ...clock,
    [`[${cutToWidth(label, WIDEST_LABEL, theme.glyphs.ellipsis)}] `, labelStyle(label, theme)],
    ...needle ? marked(spans, needle, theme.match) : spans,
  ];
}

/** Breaks `spans` into rows of at most `width` cells, as a terminal would. */
export function foldSpans(spans: readonly Span[], width: number): Span[][] {
  const rows: Span[][] = [[]];
  let used = 0;
  for (const [text, style] of spans) {
    let start = 0;
    for (const clusters = new Clusters(text); clusters.next(); used += clusters.width) {
      if (used === 0 || used + clusters.width <= width) continue;
      rows.at(-1)!.push([text.slice(start, clusters.start), style]);
      rows.push([]);
      [start, used] = [clusters.start, 0];
    }
    rows.at(-1)!.push([text.slice(start), style]);
  }
  return rows;
}
