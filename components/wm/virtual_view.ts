import { cleanText } from "../../terminal/cells/text.ts";
import type { Point, Rect } from "../base/geometry.ts";
import type { Buffer, View } from "../base/sessions/gui.ts";

export const NOWHERE: Rect = { x: 0, y: 0, width: 0, height: 0 };

/** What a client of wm has said about a view. wm decides what becomes of the `real` one. */
export interface VirtualView {
  readonly real: View;
  readonly parent: VirtualView | undefined;
  rect: Rect;
  offset: Point;
  title: string;
  buffer?: Buffer;
}

/** Hears what a client does with its views. */
export interface ViewListener {
  changed(view: VirtualView, what: "geometry" | "title" | "buffer" | "order"): void;
  destroyed(view: VirtualView): void;
}

/** One session's views, in the order that the session asked for. */
export class VirtualViews {
  readonly all = new Set<VirtualView>();
  /** Those that were stacked, front first. */
  readonly order: VirtualView[] = [];
  readonly #byHandle = new WeakMap<View, VirtualView>();

  constructor(readonly listener: ViewListener) {}

  /** Returns a new view and the client's handle on it. */
  create(real: View, parent?: View): [VirtualView, View] {
    const view: VirtualView = {
      real,
      parent: parent && this.#byHandle.get(parent),
      rect: NOWHERE,
      offset: NOWHERE,
      title: "",
    };
    const changed = (what: Parameters<ViewListener["changed"]>[1]): void => {
      if (this.all.has(view)) this.listener.changed(view, what);
    };
    const restack = (behind: 0 | 1) => (neighbour?: View): void => {
      if (this.#restack(view, behind, neighbour)) changed("order");
    };
    const handle: View = {
      place: ({ x, y, width, height }) => {
        view.rect = { x, y, width, height };
        changed("geometry");
      },
      offset: ({ x, y }) => {
        view.offset = { x, y };
        changed("geometry");
      },
      title: (text) => {
        const title = cleanText(text);
        if (title === view.title) return;
        view.title = title;
        changed("title");
      },
      buffer: (buffer) => {
        real.buffer(view.buffer = buffer);
        changed("buffer");
      },
      refresh: real.refresh,
      // Layers and backgrounds are matters of stacking, in which a window has no say.
      follow: () => {},
      background: () => {},
      get pointedAt(): boolean {
        return real.pointedAt;
      },
      front: restack(0),
      back: restack(1),
      [Symbol.dispose]: () => this.#destroy(view),
    };
    this.all.add(view);
    this.#byHandle.set(handle, view);
    return [view, handle];
  }

  #restack(view: VirtualView, behind: 0 | 1, neighbour: View | undefined): boolean {
    const { order } = this;
    const other = neighbour && this.#byHandle.get(neighbour);
    if (!this.all.has(view) || (neighbour && (other === view || !order.includes(other!)))) {
      return false;
    }
    const was = order.indexOf(view);
    if (was >= 0) order.splice(was, 1);
    const at = other ? order.indexOf(other) + behind : behind * order.length;
    order.splice(at, 0, view);
    return at !== was;
  }

  #destroy(view: VirtualView): void {
    if (!this.all.delete(view)) return;
    const at = this.order.indexOf(view);
    if (at >= 0) this.order.splice(at, 1);
    view.real[Symbol.dispose]();
    this.listener.destroyed(view);
    for (const child of this.all) if (child.parent === view) this.#destroy(child);
  }
}

/** Returns the top-level view that `view` is, or belongs to. */
export function rootOf(view: VirtualView): VirtualView {
  return view.parent ? rootOf(view.parent) : view;
}

/** Returns a view's rectangle, given where its top-level view lies. */
export function rectOf({ rect, parent }: VirtualView, root: Point): Rect {
  if (!parent) return { ...rect, x: root.x, y: root.y };
  const base = rectOf(parent, root);
  return { ...rect, x: base.x + rect.x, y: base.y + rect.y };
}
