import type { Grid } from "../../../terminal/cells/grid.ts";
import type { InputEvent } from "../../../terminal/keys/event.ts";
import { partOn } from "../lines.ts";
import { badge, type Theme } from "../theme.ts";
import { commandChord } from "../widgets/command_chord.ts";
import type { Link } from "./find.ts";
import { type Target, targetText } from "./syntax.ts";

/** The home row first. */
const LETTERS = "asdfghjklqwertyuiopzxcvbnm";

/** How picking ended: with no target if it was cancelled. A capital letter asks for a copy. */
export type Picked = Readonly<{ target?: Target; copy?: boolean }>;

/** Labels links with letters, and reads which one the user types. */
export class LinkPicker {
  readonly #labelled: readonly (Link & { label: string })[];
  #typed = "";

  /** Links to one target share a label. Beyond 676 targets, the first ones get none. */
  constructor(links: readonly Link[]) {
    const count = LETTERS.length;
    const targets = [...new Set(links.map(({ target }) => targetText(target)))].slice(
      -(count ** 2),
    );
    this.#labelled = links.flatMap((link) => {
      const n = targets.indexOf(targetText(link.target));
      const first = targets.length > count ? LETTERS[Math.floor(n / count)] : "";
      return n < 0 ? [] : { ...link, label: first + LETTERS[n % count] };
    });
  }

  /** Returns nothing while picking goes on. A letter that no label has is ignored. */
  handle(event: InputEvent): Picked | undefined {
    const chord = commandChord(event);
    if (chord === undefined) return;
    if (chord === "backspace") return void (this.#typed = "");
    if (!/^[a-z]$/i.test(chord)) return {};
    const typed = this.#typed + chord.toLowerCase();
    const link = this.#labelled.find(({ label }) => label.startsWith(typed));
    if (link?.label === typed) return { target: link.target, copy: chord < "a" };
    if (link) this.#typed = typed;
  }

  /** Marks the links on `grid`, whose first row is row `top` of theirs. */
  draw(grid: Grid, theme: Theme, top = 0): void {
    for (const link of this.#labelled) {
      if (!link.label.startsWith(this.#typed) || link.to.y < top) continue;
      for (let y = link.from.y; y <= link.to.y; y++) {
        grid.restyle({ ...partOn(link, y, grid.width), y: y - top, height: 1 }, theme.match);
      }
      const rest = link.label.slice(this.#typed.length);
      const x = Math.min(link.from.y < top ? 0 : link.from.x, grid.width - rest.length);
      grid.text(x, Math.max(0, link.from.y - top), rest, badge(theme.accent));
    }
  }
}
