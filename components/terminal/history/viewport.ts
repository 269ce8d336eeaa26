import { clamp, type Point } from "../../base/geometry.ts";
import { freeze, type Scrollback } from "../scrollback.ts";
import type { Selection } from "./selection.ts";

/** Which rows of the scrollback the user looks at, and what is selected in them. */
export class Viewport {
  readonly #live: Scrollback;
  #frozen: Scrollback | undefined;
  /** Absent while the view follows the output. */
  #top: number | undefined;
  selection: Selection | undefined;

  constructor(live: Scrollback) {
    this.#live = live;
  }

  get rows(): Scrollback {
    return this.#frozen ?? this.#live;
  }

  /** The row at the top of the window. */
  get top(): number {
    return this.rows.reach(Math.min(this.#top ?? Infinity, this.rows.screenTop));
  }

  /** How many rows the view is above the program's screen. */
  get offset(): number {
    return this.#live.screenTop - this.top;
  }

  /** The view does not follow the output. */
  get held(): boolean {
    return this.#frozen !== undefined || this.#top !== undefined;
  }

  /** Keeps the screen as it is now, so that text stays put under a cursor or the pointer. */
  freeze(): void {
    this.#frozen ??= freeze(this.#live);
  }

  /** Shows the live screen again, unless the view has been scrolled away from it. */
  thaw(): void {
    this.#frozen = undefined;
    if (this.#top !== undefined) this.scrollTo(this.#top);
  }

  /** Goes back to following the output. */
  reset(): void {
    this.#frozen = this.#top = this.selection = undefined;
  }

  scrollTo(top: number): void {
    const reached = this.rows.reach(top);
    this.#top = reached >= this.rows.screenTop ? undefined : reached;
  }

  /** Scrolls as little as it takes to show row `y`; from afar, with `centre`, to the middle. */
  reveal(y: number, centre = false): void {
    const { height } = this.rows;
    if (y >= this.top && y < this.top + height) return;
    this.scrollTo(centre ? y - (height >> 1) : y < this.top ? y : y - height + 1);
  }

  /** Returns the place in the scrollback of the window's cell that is nearest to `point`. */
  placeAt({ x, y }: Point): Point {
    const { width, height } = this.rows;
    return { x: clamp(x, 0, width - 1), y: this.top + clamp(y, 0, height - 1) };
  }
}
