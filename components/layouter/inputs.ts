/** Takes what wm, the decorator and the panel report into the desk. */
import { quoted } from "../../config/nearest.ts";
import { Problem } from "../../config/problem.ts";
import type { XmlNode } from "../../config/xml.ts";
import { type Margins, sameRect } from "../base/geometry.ts";
import type { ListedWindow } from "../base/reports/window_stack.ts";
import type { Display, Mode } from "../base/sessions/gui.ts";
import type { Placement } from "../base/sessions/layout.ts";
import { withWindows } from "./admission.ts";
import { inside } from "./arrangement.ts";
import type { Desk } from "./desk.ts";
import { historyLabels, restoreHistory } from "./memory.ts";
import { LONGEST_SIDE } from "./rules_xml.ts";
import { findScreen, withMonitors } from "./screens.ts";

/** What windows are laid out on until a monitor comes. */
export const NO_MONITOR: Display = { name: "", x: 0, y: 0, width: 80, height: 24 };

/** Takes in the monitors of `mode`, less what is `reserved` on each. With none, the last stay. */
export function withMode(desk: Desk, { displays }: Mode, reserved: Margins): Desk {
  const monitors = displays.map((display) => ({ name: display.name, ...inside(display, reserved) }))
    .sort((a, b) => a.x - b.x);
  const same = monitors.length === desk.monitors.length &&
    monitors.every((m, i) => m.name === desk.monitors[i].name && sameRect(m, desk.monitors[i]));
  return same || !monitors.length ? desk : withMonitors(desk, monitors);
}

/** Knows which windows are about to appear: those asked for, and those from before a restart. */
export class Arrivals {
  readonly #placements = new Map<string, Placement>();
  readonly #history: readonly string[];
  readonly #returning: Set<string>;

  /** `history` holds the labels from before a restart, most recently focused first. */
  constructor(history: readonly string[] = []) {
    this.#history = history;
    this.#returning = new Set(history);
  }

  /** Keeps `wish` for the next window called `label`. Throws a `Problem` if it cannot be met. */
  expect(desk: Desk, label: string, wish: Placement): Disposable {
    const { at, beside } = wish;
    if (beside !== undefined && !desk.windows.some(({ id }) => id === beside)) {
      throw new Problem(`there is no window @${beside} to open ${quoted(label)} beside`);
    }
    if (at && ![at.width, at.height].every((side) => side >= 1 && side <= LONGEST_SIDE)) {
      const size = `${at.width}x${at.height}`;
      throw new Problem(`a window cannot be ${size}, use 1 to ${LONGEST_SIDE} cells a side`);
    }
    const screen = wish.screen === undefined ? undefined : findScreen(desk.rules, wish.screen);
    const placement = { ...wish, screen };
    this.#placements.set(label, placement);
    this.#returning.delete(label);
    return {
      [Symbol.dispose]: () => {
        if (this.#placements.get(label) === placement) this.#placements.delete(label);
      },
    };
  }

  /** Takes in the window list. Windows that return take their old place in the focus history. */
  admit(desk: Desk, config: XmlNode, windows: readonly ListedWindow[]): Desk {
    let returned = false;
    const placementOf = (label: string): Placement => {
      const placement = this.#placements.get(label);
      this.#placements.delete(label);
      if (!this.#returning.delete(label)) return placement ?? {};
      returned = true;
      return { focus: false };
    };
    const next = withWindows(desk, config, windows, placementOf, this.#placements.keys());
    return returned ? restoreHistory(next, this.#history) : next;
  }

  /** Returns the history to save. A second restart may come before any window is back. */
  history(desk: Desk): readonly string[] {
    const labels = historyLabels(desk);
    return labels.length ? labels : [...this.#returning];
  }
}
