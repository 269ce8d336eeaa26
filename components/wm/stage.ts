/** Puts the clients' views where the decorator's placeholders are, among its frames. */
import type { Env } from "../base/env.ts";
import type { Point, Rect } from "../base/geometry.ts";
import type { GuiSession, Mode, View } from "../base/sessions/gui.ts";
import { NOWHERE, rectOf, rootOf, type VirtualView, VirtualViews } from "./virtual_view.ts";

/** A window's views at nitpicker. */
export interface Content {
  readonly real: View;
  /**
   * Shows the part of the window that lies in `place`, or hides it. The window's corner is `shift`
   * away from that of `place`. Returns its views, front first.
   */
  show(place: Rect | undefined, shift: Point): View[];
}

/** What the pointer would hit: a view of this window, or of no window. */
export type Hit = Readonly<{ window?: number }>;

/** A view at nitpicker, with the content view of its window. */
type Stacked = Hit & Readonly<{ view: View; leader?: View }>;

/** Reads what `contentTitle` and `frameTitle` write. */
function roleOf({ title }: VirtualView): { window?: number; placeholder: boolean } {
  const match = /^(\d+)( frame)?$/.exec(title);
  return { window: match ? Number(match[1]) : undefined, placeholder: !!match && !match[2] };
}

export class Stage {
  readonly #contents = new Map<number, Content>();
  #decorations: VirtualViews | undefined;
  /** The views as they were last stacked, front first. */
  #stacked: Stacked[] = [];
  readonly #arrange = (): void => {
    this.#place();
    this.onArranged();
  };

  constructor(readonly env: Env, readonly onArranged: () => void) {}

  add(id: number, content: Content): void {
    this.#contents.set(id, content);
    this.rearrange();
  }

  remove(id: number): void {
    this.#contents.delete(id);
    this.rearrange();
  }

  /** All changes of one layout are shown in one step. */
  rearrange(): void {
    this.env.post(this.#arrange);
  }

  /** Sets the title that X-ray shows for a window. */
  entitle(id: number, title: string): void {
    this.#contents.get(id)?.real.title(title);
  }

  hit(): Hit | undefined {
    return this.#stacked.find(({ view }) => view.pointedAt);
  }

  /** Returns the decorator's side of its session at nitpicker. */
  decoratorSession(real: GuiSession, onClose: () => void): GuiSession {
    const changed = (): void => this.rearrange();
    const views = this.#decorations = new VirtualViews({ changed, destroyed: changed });
    return {
      get mode(): Mode {
        return real.mode;
      },
      buffer: (buffer) => real.buffer(buffer),
      view: (parent) => views.create(real.view(), parent)[1],
      refresh: (top, bottom) => real.refresh(top, bottom),
      status: () => {},
      toFront: () => {},
      [Symbol.dispose]: () => {
        if (this.#decorations !== views) return;
        this.#decorations = undefined;
        real[Symbol.dispose]();
        changed();
        onClose();
      },
    };
  }

  #place(): void {
    const stack: Stacked[] = [];
    const hidden = new Map(this.#contents);
    for (const decoration of this.#decorations?.order ?? []) {
      const { window, placeholder } = roleOf(decoration);
      const rect = rectOf(decoration, rootOf(decoration).rect);
      const content = window === undefined ? undefined : this.#contents.get(window);
      if (!placeholder) {
        decoration.real.place(rect);
        decoration.real.offset(decoration.offset);
        stack.push({ view: decoration.real, window, leader: content?.real });
        continue;
      }
      decoration.real.place(NOWHERE);
      if (!content || !hidden.delete(window!)) continue;
      for (const view of content.show(rect, decoration.offset)) {
        stack.push({ view, window, leader: content.real });
      }
    }
    for (const content of hidden.values()) content.show(undefined, NOWHERE);

    const old = this.#stacked;
    this.#stacked = stack;
    const same = stack.length === old.length &&
      stack.every(({ view, leader }, at) => view === old[at].view && leader === old[at].leader);
    if (same) return;
    // A view of no window stays in the layer of the window behind it, or else of the last one.
    let behind = stack.findLast(({ leader }) => leader)?.leader;
    for (const { view, leader } of stack.toReversed()) {
      behind = leader ?? behind;
      view.follow(behind, leader !== undefined);
      view.front();
    }
  }
}
