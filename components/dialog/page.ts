import { fitToWidth, textWidth } from "../../terminal/cells/width.ts";
import { clamp } from "../base/geometry.ts";
import type { Section } from "../base/sessions/dialog.ts";
import { bold, type Theme } from "../base/theme.ts";
import { drawBox, hintSpans } from "../base/widgets/box.ts";
import { isEnter, pressedChord } from "../base/widgets/keys.ts";
import { drawScrollBar, scrollStep } from "../base/widgets/list.ts";
import { drawSpans, type Span, wrap } from "../base/widgets/spans.ts";
import { TextInput } from "../base/widgets/text_input.ts";
import { belowInput, drawInput, drawNothing, type Sheet, whole } from "./sheet.ts";

const WIDEST = 110;
/** With less room around it, a sliver of the windows would only clutter its edges. */
const MARGIN = 8;
const GAP = 2;
const MOST_COLUMNS = 3;

function matching(sections: readonly Section[], query: string): Section[] {
  const words = query.toLowerCase().split(/\s+/);
  return sections.map(({ heading, rows }) => ({
    heading,
    rows: rows.filter((row) => words.every((word) => row.join(" ").toLowerCase().includes(word))),
  })).filter(({ rows }) => rows.length > 0);
}

/** The cells of the widest term (0) or meaning (1) that has at most `most`, with a gap after it. */
function widest(rows: Section["rows"], part: 0 | 1, most = Infinity): number {
  return Math.max(0, ...rows.map((row) => textWidth(row[part])).filter((cells) => cells <= most)) +
    GAP;
}

/** Sets the rows side by side in as many columns as fit, if even one does. */
function columnLines(rows: Section["rows"], width: number, theme: Theme): Span[][] | undefined {
  for (let count = MOST_COLUMNS; count > 0; count--) {
    const height = Math.ceil(rows.length / count);
    const columns = Array.from({ length: count }, (_, i) => {
      const some = rows.slice(i * height, (i + 1) * height);
      return { some, terms: widest(some, 0), meanings: widest(some, 1) };
    });
    const spare = columns.reduce(
      (left, { terms, meanings }) => left - terms - meanings,
      width + GAP,
    );
    if (spare < 0) continue;
    const extra = Math.min(2 * GAP, Math.floor(spare / count));
    return Array.from(
      { length: height },
      (_, y) =>
        columns.filter(({ some }) => y < some.length).flatMap((
          { some, terms, meanings },
          i,
          all,
        ): Span[] => [
          [fitToWidth(some[y][0], terms), theme.accent],
          [i < all.length - 1 ? fitToWidth(some[y][1], meanings + extra) : some[y][1]],
        ]),
    );
  }
}

/** Wraps each meaning beside its term. A long term gets lines of its own. */
function wrappedLines(rows: Section["rows"], width: number, theme: Theme): Span[][] {
  const indent = widest(rows, 0, width * 0.36);
  return rows.flatMap(([term, meaning]) => {
    const fits = textWidth(term) + GAP <= indent;
    const own = fits ? [] : wrap(term, width).map((line): Span[] => [[line, theme.accent]]);
    return own.concat(
      wrap(meaning, width - indent).map((line, i): Span[] => [
        [fitToWidth(fits && i === 0 ? term : "", indent), theme.accent],
        [line],
      ]),
    );
  });
}

/** Text to scroll through. Typing keeps only the rows that hold all the words typed. */
export function page(title: string, sections: readonly Section[], done: () => void): Sheet {
  const input = new TextInput();
  let top = 0;
  let [count, height] = [0, 1];
  /** After a slash, `q` is a letter like any other. */
  let filtering = false;
  return {
    size: (room) => ({
      width: room.width < WIDEST + MARGIN ? room.width : WIDEST,
      height: room.height - (room.width < WIDEST + MARGIN || room.height < 30 ? 0 : 4),
    }),
    paint(grid, theme): void {
      const { arrows } = theme.glyphs;
      const hints = [["type", "to filter"], [arrows[2] + arrows[1], "scroll"], [
        "esc",
        "close",
      ]] as const;
      const box = drawBox(grid, whole(grid), { theme, title, footer: hintSpans(theme, hints) });
      drawInput(grid, box, input, theme);
      const area = belowInput(grid, box, theme);
      const lines = matching(sections, input.text).flatMap(({ heading, rows }, i): Span[][] => [
        ...i ? [[]] : [],
        ...wrap(heading, area.width).map((line): Span[] => [[line, bold({})]]),
        ...columnLines(rows, area.width, theme) ?? wrappedLines(rows, area.width, theme),
      ]);
      [count, height] = [lines.length, Math.max(0, area.height)];
      top = clamp(top, 0, count - height);
      lines.slice(top, top + height).forEach((spans, i) =>
        drawSpans(grid, { x: area.x, y: area.y + i }, spans)
      );
      if (!count) drawNothing(grid, area, theme);
      if (count > height) {
        drawScrollBar(grid, { ...area, x: area.x + area.width }, { theme, top, count });
      }
    },
    input(event): void {
      const chord = pressedChord(event);
      const idle = !filtering && !input.text;
      const step = idle && chord === "space" ? height - 1 : scrollStep(event, height, count);
      if (isEnter(chord) || idle && chord === "q") done();
      else if (step !== undefined) top = clamp(top + step, 0, count - height);
      else if (idle && chord === "/") filtering = true;
      else if (input.handle(event)) top = 0;
    },
  };
}
