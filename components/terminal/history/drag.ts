import type { Clock } from "../../base/clock.ts";
import type { Point } from "../../base/geometry.ts";
import { compare } from "../../base/lines.ts";
import { Clicks } from "../../base/widgets/clicks.ts";
import type { Unit } from "./selection.ts";
import type { Viewport } from "./viewport.ts";

/** While the pointer is above or below the window, the view scrolls this often. */
const AUTO_SCROLL_MS = 50;
/** What one, two and three clicks select. */
const UNITS: readonly Unit[] = ["character", "word", "line"];

/** Selecting with the mouse. */
export class Drag {
  readonly #clock: Clock;
  readonly #view: Viewport;
  readonly #onScroll: () => void;
  readonly #clicks: Clicks;
  /** The pointer has left the cell in which the button went down. */
  #moved = false;
  #start: Readonly<{ anchor: Point; unit: Unit }> | undefined;
  #timer: Disposable | undefined;

  constructor(clock: Clock, view: Viewport, onScroll: () => void) {
    this.#clock = clock;
    this.#clicks = new Clicks(clock);
    this.#view = view;
    this.#onScroll = onScroll;
  }

  /** The button is down. */
  get active(): boolean {
    return this.#start !== undefined;
  }

  press(pointer: Point, block: boolean): void {
    const view = this.#view;
    const count = this.#clicks.press(`${pointer.x},${pointer.y}`) % UNITS.length;
    this.#moved = false;
    view.freeze();
    const anchor = view.placeAt(pointer);
    this.#start = { anchor, unit: block ? "block" : UNITS[count] };
    view.selection = count > 0 ? { ...this.#start, head: anchor } : undefined;
  }

  /** Extends the selection to `pointer`, scrolling the faster the further that is outside. */
  move(pointer: Point): void {
    const view = this.#view;
    if (!this.#start) return;
    const beyond = pointer.y < 0 ? pointer.y : Math.max(0, pointer.y - view.rows.height + 1);
    const top = view.top;
    view.scrollTo(top + beyond);
    const head = view.placeAt(pointer);
    this.#moved ||= compare(head, this.#start.anchor) !== 0;
    if (this.#moved) this.#clicks.forget();
    if (view.selection || this.#moved) view.selection = { ...this.#start, head };
    this.#timer?.[Symbol.dispose]();
    this.#timer = view.top === top ? undefined : this.#clock.after(AUTO_SCROLL_MS, () => {
      this.move(pointer);
      this.#onScroll();
    });
  }

  end(): void {
    this.#timer?.[Symbol.dispose]();
    this.#start = this.#timer = undefined;
  }
}
