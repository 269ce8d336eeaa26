import { intersect, type Point, type Rect, sameRect } from "../base/geometry.ts";
import type { Buffer, GuiSession, View } from "../base/sessions/gui.ts";

/** A view as it should be. */
export interface Layer {
  /** The same from one update to the next for the same view. */
  readonly key: string;
  readonly title: string;
  readonly rect: Rect;
  readonly clip: Rect;
  readonly buffer?: Buffer;
  /** Where the buffer's corner lies; at the corner of `rect` by default. */
  readonly origin?: Point;
}

interface Shown {
  readonly view: View;
  rect?: Rect;
  offset: Point;
  buffer?: Buffer;
}

/** Keeps a session's views equal to a list of layers, touching only those that differ. */
export class Stack {
  readonly #gui: GuiSession;
  #shown = new Map<string, Shown>();

  constructor(gui: GuiSession) {
    this.#gui = gui;
  }

  /** `layers` are front first. */
  update(layers: readonly Layer[]): void {
    const next = new Map(layers.map((layer) => [layer.key, this.#apply(layer)]));
    const before: Shown[] = [];
    for (const [key, shown] of this.#shown) {
      if (next.has(key)) before.push(shown);
      else shown.view[Symbol.dispose]();
    }
    const moved = new Set<Shown>();
    let at = 0;
    let above: View | undefined;
    for (const shown of next.values()) {
      while (moved.has(before[at])) at++;
      if (before[at] === shown) at++;
      else {
        moved.add(shown);
        if (above) shown.view.back(above);
        else shown.view.front();
      }
      above = shown.view;
    }
    this.#shown = next;
  }

  #apply({ key, title, rect: whole, clip, buffer, origin = whole }: Layer): Shown {
    let shown = this.#shown.get(key);
    if (!shown) {
      shown = { view: this.#gui.view(), offset: { x: 0, y: 0 } };
      shown.view.title(title);
    }
    const rect = intersect(whole, clip);
    const offset = { x: origin.x - rect.x, y: origin.y - rect.y };
    if (buffer !== shown.buffer) shown.view.buffer(shown.buffer = buffer);
    if (!shown.rect || !sameRect(rect, shown.rect)) shown.view.place(shown.rect = rect);
    if (offset.x !== shown.offset.x || offset.y !== shown.offset.y) {
      shown.view.offset(shown.offset = offset);
    }
    return shown;
  }
}
