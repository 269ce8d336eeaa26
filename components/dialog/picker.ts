import { clamp, contains, type Rect } from "../base/geometry.ts";
import type { Found, Item } from "../base/sessions/dialog.ts";
import { drawBox, hintSpans } from "../base/widgets/box.ts";
import type { Matcher } from "../base/widgets/fuzzy.ts";
import { pressedChord } from "../base/widgets/keys.ts";
import { List } from "../base/widgets/list.ts";
import { TextInput } from "../base/widgets/text_input.ts";
import { belowInput, BOX, drawInput, isClick, type Sheet, whole } from "./sheet.ts";

export interface PickerOptions {
  readonly title: string;
  readonly items: readonly Item[];
  readonly matcher: Matcher;
  /** The typed line is an answer too. */
  readonly free: boolean;
}

/** A list to pick from by fuzzy search. */
export function picker(options: PickerOptions, done: (found: Found) => void): Sheet {
  const { title, items, matcher, free } = options;
  const input = new TextInput();
  const list = new List(items);
  let line: Rect | undefined;
  let filtered = "";
  /** The line is an item's text with arguments after it, so that item only shows its usage. */
  let hasArguments = false;

  /** Filters only when the result is needed, so that a burst of keys costs one search. */
  function filter(): void {
    if (input.text === filtered) return;
    filtered = input.text;
    const [, word, rest] = (free && /^\s*(\S+)\s+(.*)$/.exec(filtered)) || [];
    const typed = filtered.trim().toLowerCase();
    const named = word === undefined ? -1 : items.findIndex(({ text }) => text === word);
    hasArguments = named >= 0 && rest !== "" &&
      !items.some(({ text }) => text.toLowerCase().startsWith(typed));
    list.filter(hasArguments ? word : filtered, matcher);
    if (hasArguments) list.select(named);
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
      filter();
      const runs = hasArguments || free && !list.count;
      const footer = hintSpans(theme, [["enter", runs ? "run the line" : "choose"], [
        "esc",
        "cancel",
      ]]);
      footer.unshift([`${list.count}/${items.length}  `, theme.muted]);
      const area = drawBox(grid, whole(grid), { theme, title, footer });
      line = drawInput(grid, area, input, theme);
      const rest = belowInput(grid, area, theme);
      list.draw(grid, rest, theme);
      if (!list.count && rest.height > 0) {
        grid.text(rest.x + 2, rest.y, "Nothing matches", theme.muted, rest.width - 2);
      }
    },
    input(event, pointer): void {
      if (event.type === "release" || input.handle(event)) return;
      filter();
      const chord = pressedChord(event);
      if (chord === "enter") accept(hasArguments ? undefined : list.index);
      else if (chord === "tab" && free) {
        if (list.selected && !hasArguments) input.text = `${list.selected.text} `;
      } else if (chord === "tab" || chord === "shift+tab") list.move(chord === "tab" ? 1 : -1);
      else if (isClick(event) && line && contains(line, pointer)) input.click(pointer.x - line.x);
      else if (list.handle(event, pointer) === "clicked") accept(list.index);
      else if (chord) hasArguments &&= list.selected?.text === input.text.trim().split(/\s/)[0];
    },
  };
}
