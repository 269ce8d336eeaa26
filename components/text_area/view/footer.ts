/** The rows below the text: a message or the keys that matter, and where the cursor is. */
import type { Grid } from "../../../terminal/cells/grid.ts";
import { cleanText } from "../../../terminal/cells/text.ts";
import type { Theme } from "../../base/theme.ts";
import { hintSpans } from "../../base/widgets/box.ts";
import type { Hint } from "../../base/widgets/footer.ts";
import { cutSpans, drawSpans, type Span, spansWidth, wrap } from "../../base/widgets/spans.ts";
import type { TextInput } from "../../base/widgets/text_input.ts";

export type Message = Readonly<{ text: string; failed: boolean }>;
export type Field = Readonly<{ label: string; input: TextInput }>;

export interface Footer {
  readonly message?: Message;
  /** The most useful first: those that do not fit are left out. */
  readonly hints: readonly Hint[];
  readonly position: string;
  /** Each takes a row above the last. */
  readonly fields: readonly Field[];
  readonly focus?: Field;
}

const LONGEST_MESSAGE = 1000;

export function paintFooter(grid: Grid, theme: Theme, footer: Footer): void {
  const { width, height } = grid;
  const { message, fields } = footer;
  const bar = (y: number, spans: readonly Span[]): number => {
    grid.fill({ x: 0, y, width, height: 1 }, theme.bar);
    if (grid.cursor?.y === y) grid.cursor = undefined;
    return drawSpans(
      grid,
      { x: 1, y },
      cutSpans(spans, width - 1, theme.glyphs.ellipsis),
      theme.bar,
    );
  };
  const position: Span[] = [[footer.position, theme.muted]];
  const right = width - spansWidth(position) - 1;
  const hints = [...footer.hints];
  while (hints.length && spansWidth(hintSpans(theme, hints)) + 3 > right) hints.pop();

  // The cause of a failure is worth the rows that it covers until the next key.
  const lines = message
    ? wrap(cleanText(message.text, LONGEST_MESSAGE), Math.max(2, width - 2)).slice(0, height)
      .map((line): Span[] => [[line, message.failed ? theme.error : theme.good]])
    : [hintSpans(theme, hints)];
  const top = height - lines.length;
  const ends = lines.map((spans, i) => bar(top + i, spans));
  if (ends.at(-1)! < right) drawSpans(grid, { x: right, y: height - 1 }, position, theme.bar);

  const indent = Math.max(...fields.map(({ label }) => label.length));
  let cursor = grid.cursor;
  fields.forEach((field, i) => {
    const y = Math.max(0, top - fields.length + i);
    const style = field === footer.focus ? theme.accent : theme.muted;
    const x = bar(y, [[`${field.label.padEnd(indent)} ${theme.glyphs.pointer} `, style]]);
    field.input.draw(grid, { x, y, width: width - x, height: 1 }, theme.bar);
    if (field === footer.focus) cursor = grid.cursor;
  });
  grid.cursor = cursor;
}
