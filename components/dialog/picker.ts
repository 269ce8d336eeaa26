import type { Grid } from "../../terminal/cells/grid.ts";
import { clamp, contains, type Rect } from "../base/geometry.ts";
import type { Found, Item } from "../base/sessions/dialog.ts";
import type { Theme } from "../base/theme.ts";
import { drawBox, hintSpans } from "../base/widgets/box.ts";
import { Matcher } from "../base/widgets/fuzzy.ts";
import { isClick, isEnter, pressedChord } from "../base/widgets/keys.ts";
import { List } from "../base/widgets/list.ts";
import { wrap } from "../base/widgets/spans.ts";
import { TextInput } from "../base/widgets/text_input.ts";
import { belowInput, BOX, drawInput, drawNothing, type Sheet, whole } from "./sheet.ts";

export interface PickerOptions {
  readonly title: string;
  readonly items: readonly Item[];
  /** The typed line is an answer too. */
  readonly free: boolean;
}

/** Returns the item whose arguments are being typed, unless the line spells another item. */
function itemCalled(line: string, items: readonly Item[]): Item | undefined {
  const word = /^\s*(\S+)\s/.exec(line)?.[1];
  const called = items.find(({ text, usage }) => text === word && usage !== undefined);
  const typed = line.trimStart().toLowerCase();
  if (called && !items.some(({ text }) => text.toLowerCase().startsWith(typed))) return called;
}

function drawUsage(grid: Grid, area: Rect, { text, usage, detail = "" }: Item, theme: Theme): void {
  const lines = [
    ...wrap(`${text} ${usage}`, area.width - 2).map((line) => [line, theme.accent] as const),
    ...wrap(`\n${detail}`, area.width - 2).map((line) => [line, {}] as const),
  ];
  lines.slice(0, area.height).forEach(([line, style], i) =>
    grid.text(area.x + 2, area.y + i, line, style)
  );
}

/** A list to pick from by fuzzy search. */
export function picker({ title, items, free }: PickerOptions, done: (found: Found) => void): Sheet {
  const input = new TextInput();
  const list = new List(items);
  const matcher = new Matcher();
  let line: Rect | undefined;

  /** Filters only when the result is needed, so that a burst of keys costs one search. */
  function filter(): Item | undefined {
    list.filter(input.text, matcher);
    return free ? itemCalled(input.text, items) : undefined;
  }

  function accept(index: number | undefined): void {
    if (index !== undefined || free && input.text.trim()) done({ text: input.text, index });
  }

  return {
    size: (room) => ({
      width: clamp(room.width - 8, Math.min(room.width, 48), 88),
      height: clamp(items.length, 1, clamp(room.height - 10, 6, 20)) + 2 + BOX.height,
    }),
    paint(grid, theme): void {
      const called = filter();
      const runs = called || free && !list.count;
      const footer = hintSpans(theme, [["enter", runs ? "run" : "choose"], ["esc", "cancel"]]);
      if (!runs) footer.unshift([`${list.count}/${items.length}  `, theme.muted]);
      const area = drawBox(grid, whole(grid), { theme, title, footer });
      line = drawInput(grid, area, input, theme);
      const rest = belowInput(grid, area, theme);
      if (called) drawUsage(grid, rest, called, theme);
      else if (list.count) list.draw(grid, rest, theme);
      else drawNothing(grid, rest, theme);
    },
    input(event, pointer): void {
      if (event.type === "release" || input.handle(event)) return;
      const called = filter();
      const chord = pressedChord(event);
      if (isClick(event) && line && contains(line, pointer)) input.click(pointer.x - line.x);
      else if (isEnter(chord) && event.type === "press") {
        // A name alone still means its item, which may go on to ask for arguments.
        const bare = called && input.text.trim() === called.text;
        accept(bare ? items.indexOf(called) : called ? undefined : list.index);
      } else if (called) return;
      else if (chord === "tab" && list.selected?.usage !== undefined) {
        input.text = `${list.selected.text} `;
      } else if (chord === "tab" || chord === "shift+tab") list.move(chord === "tab" ? 1 : -1);
      else if (list.handle(event, pointer) === "clicked") accept(list.index);
    },
  };
}
