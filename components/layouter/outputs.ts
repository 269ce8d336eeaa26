/** What the layouter reports of a desk. */
import { type Rect, sameSize, type Size } from "../base/geometry.ts";
import type { Overview, OverviewWindow } from "../base/reports/overview.ts";
import type { Boundary, PlacedWindow, WindowLayout } from "../base/reports/window_stack.ts";
import { arrange, screenArea, type Spot } from "./arrangement.ts";
import type { Desk } from "./desk.ts";
import { screenOfLabel } from "./focus.ts";
import { steadyOrder } from "./screens.ts";

/** The part of a frame that the pointer is over, or drags. */
export type Highlight = Readonly<{ id: number }> & NonNullable<PlacedWindow["highlight"]>;

/** Returns what is shown where. Floats and tiles of one target may be two boundaries. */
export function windowLayoutOf(desk: Desk, lit?: Highlight, preview?: Rect): WindowLayout {
  const boundaries: (Boundary & { windows: PlacedWindow[] })[] = [];
  let previous: Spot | undefined;
  for (const spot of arrange(desk).spots) {
    if (!spot.visible) continue;
    const { id, window: { label, title, resizeable, hasAlpha }, content, clip } = spot;
    if (previous?.boundary !== spot.boundary || !sameSize(previous.clip, clip)) {
      boundaries.push({ name: spot.boundary.tile.name!, ...clip, windows: [] });
    }
    previous = spot;
    boundaries.at(-1)!.windows.push({
      id,
      title: title ? `${label} ${title}` : label,
      x: content.x,
      y: content.y,
      width: content.width,
      height: content.height,
      focused: id === desk.focus,
      hasAlpha,
      maximizer: resizeable,
      closer: resizeable,
      floating: spot.floating,
      maximized: spot.maximized,
      highlight: lit?.id === id ? { part: lit.part, pressed: lit.pressed } : undefined,
    });
  }
  return { boundaries, preview };
}

/** `written` names the config's screens, whose order the panel keeps. */
export function overviewOf(desk: Desk, written: readonly string[]): Overview {
  const { spots, byId, screens } = arrange(desk);
  const placed = spots.map((spot): OverviewWindow => {
    const { id, label, content: { x, y, width, height }, floating, maximized, visible } = spot;
    const screen = spot.screen.tile.name;
    return { id, label, screen, x, y, width, height, floating, maximized, visible };
  });
  const unplaced = desk.windows.filter(({ id }) => !byId.has(id)).map((window): OverviewWindow => {
    const { id, label, width, height } = window;
    const flags = { floating: false, maximized: false, visible: false };
    return { id, label, screen: screenOfLabel(desk, label), x: 0, y: 0, width, height, ...flags };
  });
  const showing = new Map(screens.filter((s) => s.visible).map((s) => [s.tile, s.monitor]));
  return {
    screens: steadyOrder(desk.rules, written)
      .map((screen) => ({ name: screen.name, title: screen.title, display: showing.get(screen) })),
    windows: [...placed, ...unplaced],
    focus: desk.focus,
    history: desk.history,
    display: screenArea(desk, desk.screen)?.monitor,
  };
}

type Request = Size & Readonly<{ id: number }>;

/** Asks each client for a size once, and to close as often as the user does. */
export class SizeRequests {
  #asked = new Map<number, Size>();
  readonly #closing = new Set<number>();

  close(id: number): void {
    this.#closing.add(id);
  }

  /** Returns the next report, unless it would say nothing new. */
  next(desk: Desk): Request[] | undefined {
    const requests = [...this.#closing].map((id) => ({ id, width: 0, height: 0 }));
    const asked = new Map<number, Size>();
    let news = requests.length > 0;
    for (const { id, window, wanted } of arrange(desk).spots) {
      const last = this.#asked.get(id);
      if (last) asked.set(id, last);
      if (this.#closing.has(id)) continue;
      const differs = !sameSize(wanted, window);
      // A client that has yet to follow the last request must hear that it is withdrawn.
      const fresh = last ? !sameSize(wanted, last) : differs || window.anySize === true;
      if (fresh || differs) requests.push({ id, width: wanted.width, height: wanted.height });
      if (fresh) asked.set(id, wanted);
      news ||= fresh;
    }
    this.#asked = asked;
    this.#closing.clear();
    return news ? requests : undefined;
  }
}
