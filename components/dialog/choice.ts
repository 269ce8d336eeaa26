import { UNDERLINE } from "../../terminal/cells/cell.ts";
import { textWidth } from "../../terminal/cells/width.ts";
import { contains, type Rect, type Size } from "../base/geometry.ts";
import { drawBox } from "../base/widgets/box.ts";
import { isClick, isEnter, pressedChord } from "../base/widgets/keys.ts";
import { drawSpans, wrap } from "../base/widgets/spans.ts";
import { BOX, type Sheet, whole } from "./sheet.ts";

const WIDEST = 64;
/** No screen holds more of a question. In UTF-16 units. */
const LONGEST_QUESTION = 16_384;

/** A question with a key for each answer. Enter takes the last answer, which should do no harm. */
export function choice(
  question: string,
  answers: Readonly<Record<string, string>>,
  done: (key: string) => void,
): Sheet {
  const text = question.slice(0, LONGEST_QUESTION);
  const keys = Object.keys(answers);
  let chosen = keys.length - 1;
  let buttons: Rect[] = [];

  /** Flows the buttons into rows. */
  function flow(room: number): Rect[] {
    let [x, y] = [0, 0];
    return keys.map((key) => {
      const width = textWidth(` ${key} ${answers[key]} `);
      if (x > 0 && x + width > room) [x, y] = [0, y + 1];
      x += width + 2;
      return { x: x - width - 2, y, width, height: 1 };
    });
  }

  const rowsOf = (rects: readonly Rect[]): number => (rects.at(-1)?.y ?? 0) + 1;
  return {
    size(room): Size {
      const most = Math.max(1, Math.min(WIDEST, room.width - BOX.width));
      const lines = wrap(text, most);
      const row = flow(most);
      const width = Math.max(...lines.map(textWidth), ...row.map(({ x, width }) => x + width));
      return { width: width + BOX.width, height: lines.length + 1 + rowsOf(row) + BOX.height };
    },
    paint(grid, theme): void {
      const area = drawBox(grid, whole(grid), { theme });
      const row = flow(area.width);
      const top = area.y + Math.max(0, area.height - rowsOf(row));
      wrap(text, area.width).slice(0, top - area.y).forEach((line, i) =>
        grid.text(area.x, area.y + i, line)
      );
      buttons = row.map((rect) => ({ ...rect, x: area.x + rect.x, y: top + rect.y }));
      keys.forEach((key, i) => {
        const own = i === chosen ? { attrs: UNDERLINE } : theme.accent;
        const base = i === chosen ? theme.selection : {};
        drawSpans(grid, buttons[i], [[" "], [key, own], [` ${answers[key]} `]], base);
      });
    },
    input(event, pointer): void {
      const chord = pressedChord(event);
      const step = ["left", "up", "shift+tab"].includes(chord!)
        ? -1
        : Number(["right", "down", "tab"].includes(chord!));
      chosen = (chosen + step + keys.length) % keys.length;
      // A key that is held since before the question came is no answer to it.
      if (event.type !== "press") return;
      const answer = isClick(event)
        ? keys[buttons.findIndex((rect) => contains(rect, pointer))]
        : keys.find((key) => key === chord) ?? keys.find((key) => key === chord?.toLowerCase()) ??
          (isEnter(chord) ? keys[chosen] : undefined);
      if (answer !== undefined) done(answer);
    },
  };
}
