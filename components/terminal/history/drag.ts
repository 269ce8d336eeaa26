import type { Clock } from "../../base/clock.ts";
import type { Point } from "../../base/geometry.ts";
import { compare } from "../../base/lines.ts";
import type { Unit } from "./selection.ts";
import type { Viewport } from "./viewport.ts";

/** Clicks on one cell within this time select a word, and then a line. */
const MULTI_CLICK_MS = 400;
/** While the pointer is above or below the window, the view scrolls this often. */
const AUTO_SCROLL_MS = 50;
const UNITS: readonly Unit[] = ["character", "word", "line"];

/** Selecting with the mouse. */
export class Drag {
  readonly #clock: Clock;
  readonly #view: Viewport;
  readonly #onScroll: () => void;
  #click: Readonly<{ at: Point; time: number; count: number }> | undefined;
  #start: Readonly<{ anchor: Point; unit: Unit }> | undefined;
  #timer: Disposable | undefined;

  constructor(clock: Clock, view: Viewport, onScroll: () => void) {
    this.#clock = clock;
    this.#view = view;
    this.#onScroll = onScroll;
  }

  /** The button is down. */
  get active(): boolean {
    return this.#start !== undefined;
  }

  press(pointer: Point, block: boolean): void {
    const view = this.#view;
    const time = this.#clock.now();
    const last = this.#click;
    const again = last && compare(last.at, pointer) === 0 && time - last.time < MULTI_CLICK_MS;
    const count = again ? (last.count + 1) % UNITS.length : 0;
    this.#click = { at: pointer, time, count };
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
    if (compare(head, this.#start.anchor) !== 0) this.#click = undefined;
    if (view.selection || !this.#click) view.selection = { ...this.#start, head };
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
