import type { Grid } from "../../../terminal/cells/grid.ts";
import { intersect, type Margins, type Rect } from "../geometry.ts";
import type { GuiSession, Mode, View } from "../sessions/gui.ts";
import type { Theme } from "../theme.ts";
import { Canvas } from "./canvas.ts";
import { SHADOW, shadowOf } from "./shadow.ts";

/** Returns the monitor of that name, or else the first, less the panel's rows if there is room. */
export function freeArea(mode: Mode, name: string | undefined, reserved: Margins): Rect {
  const { x, y, width, height } = mode.displays.find((display) => display.name === name) ??
    mode.displays.at(0) ?? { ...mode, x: 0, y: 0 };
  const taken = reserved.top + reserved.bottom;
  return height <= taken
    ? { x, y, width, height }
    : { x, y: y + reserved.top, width, height: height - taken };
}

/** A picture with a shadow, in front of its session's other views. */
export class Overlay implements Disposable {
  readonly #view: View;
  readonly #shadow: View;
  readonly #canvas: Canvas;

  /** Guard `paint`, as for a `Canvas`. With `clickThrough`, the mouse reaches what lies behind. */
  constructor(gui: GuiSession, paint: (grid: Grid) => void, { clickThrough = false } = {}) {
    this.#shadow = gui.view();
    this.#shadow.buffer(SHADOW);
    this.#shadow.front();
    this.#view = gui.view();
    this.#view.front();
    this.#canvas = new Canvas(this.#view, paint);
    if (clickThrough) Object.assign(this.#canvas, { alpha: 255, mask: 0 });
  }

  /** Shows it afresh at `rect`. Its shadow stays inside `area`. */
  show(rect: Rect, area: Rect, theme: Theme): void {
    this.#canvas.invalidate(rect);
    this.#view.place(rect);
    this.#shadow.place(theme.shadows ? intersect(shadowOf(rect), area) : { ...rect, width: 0 });
  }

  /** Paints it now, for an owner that goes by the places of what it has drawn. */
  prepare(): void {
    this.#canvas.prepare();
  }

  [Symbol.dispose](): void {
    this.#view[Symbol.dispose]();
    this.#shadow[Symbol.dispose]();
  }
}
