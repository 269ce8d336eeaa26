import type { Grid } from "../../terminal/cells/grid.ts";
import type { InputEvent } from "../../terminal/keys/event.ts";
import type { Point } from "../base/geometry.ts";
import type { Theme } from "../base/theme.ts";
import { isClick, isEnter, pressedChord } from "../base/widgets/keys.ts";
import { TextInput } from "../base/widgets/text_input.ts";

export type Field = Readonly<{ label: string; text?: string; secret?: boolean }>;

const LABEL_WIDTH = 12;

/** Some lines to fill in. Enter goes to the next one, and in the last it submits them all. */
export class Form {
  readonly #inputs: TextInput[];
  #at = 0;
  /** Where it was last drawn. */
  #corner: Point = { x: 0, y: 0 };

  constructor(
    readonly fields: readonly Field[],
    private readonly submit: (texts: string[]) => void,
  ) {
    this.#inputs = fields.map(({ text, secret }) => new TextInput(text, { secret }));
  }

  handle(event: InputEvent, pointer: Point): void {
    const chord = pressedChord(event);
    const { length } = this.#inputs;
    if (isEnter(chord) && this.#at === length - 1) {
      this.submit(this.#inputs.map(({ text }) => text));
    } else if (isEnter(chord) || chord === "tab" || chord === "down") {
      this.#at = (this.#at + 1) % length;
    } else if (chord === "shift+tab" || chord === "up") {
      this.#at = (this.#at + length - 1) % length;
    } else if (isClick(event)) {
      const row = pointer.y - this.#corner.y;
      if (row < 0 || row >= length) return;
      this.#inputs[this.#at = row].click(pointer.x - this.#corner.x - LABEL_WIDTH);
    } else this.#inputs[this.#at].handle(event);
  }

  /** Takes one row a field, and leaves the grid's cursor in the current one. */
  draw(grid: Grid, corner: Point, theme: Theme): void {
    const { x, y } = this.#corner = corner;
    const width = grid.width - 2 * x - LABEL_WIDTH;
    for (const row of [...this.fields.keys(), this.#at]) {
      grid.text(x, y + row, this.fields[row].label, row === this.#at ? theme.accent : theme.muted);
      this.#inputs[row].draw(grid, { x: x + LABEL_WIDTH, y: y + row, width, height: 1 });
    }
  }
}
