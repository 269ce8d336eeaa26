import { textWidth } from "../../terminal/cells/width.ts";
import { contains, type Rect } from "../base/geometry.ts";
import { drawBox, hintSpans } from "../base/widgets/box.ts";
import { isClick, isEnter, pressedChord } from "../base/widgets/keys.ts";
import { TextInput } from "../base/widgets/text_input.ts";
import { BOX, drawInput, type Sheet, whole } from "./sheet.ts";

const WIDTH = 52;

/** Asks for one line of text. */
export function prompt(title: string, initial: string, done: (text: string) => void): Sheet {
  const input = new TextInput(initial);
  let line: Rect | undefined;
  return {
    size: () => ({ width: Math.max(WIDTH, textWidth(title) + 6), height: 1 + BOX.height }),
    paint(grid, theme): void {
      const footer = hintSpans(theme, [["enter", "accept"], ["esc", "cancel"]]);
      line = drawInput(grid, drawBox(grid, whole(grid), { theme, title, footer }), input, theme);
    },
    input(event, pointer): void {
      if (isEnter(pressedChord(event))) done(input.text);
      else if (isClick(event) && line && contains(line, pointer)) input.click(pointer.x - line.x);
      else input.handle(event);
    },
  };
}
