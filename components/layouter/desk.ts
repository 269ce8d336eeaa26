import type { DecoratorMargins, ListedWindow } from "../base/reports/window_stack.ts";
import type { Display } from "../base/sessions/gui.ts";
import { amend, type Assign, raiseRules, type Rules } from "./rules.ts";

/** All that the policy knows. Each operation maps one desk to the next. */
export interface Desk {
  readonly rules: Rules;
  /** Oldest first. */
  readonly windows: readonly ListedWindow[];
  /** The part of each monitor that windows may use, left to right. There is at least one. */
  readonly monitors: readonly Display[];
  readonly margins: DecoratorMargins;
  /** A window's id, or 0. */
  readonly focus: number;
  /** Window ids, most recently focused first. While cycling, the focus is not the head. */
  readonly history: readonly number[];
  /** The visible screen that the user works on. */
  readonly screen?: string;
  /** The user has maximized a window since the rules were loaded. */
  readonly zoomed?: boolean;
}

/** An edge of a rectangle, or the direction toward it. */
export type Side = "left" | "right" | "top" | "bottom";

/** Whether the way to `side` runs along a row of cells. */
export function isHorizontal(side: Side): boolean {
  return side === "left" || side === "right";
}

/** Returns 1 for a side toward which coordinates grow, and -1 for the others. */
export function signOf(side: Side): 1 | -1 {
  return side === "right" || side === "bottom" ? 1 : -1;
}

/** Changes the exact rule of the window `label`. */
export function withRule(desk: Desk, label: string, change: Assign): Desk {
  return { ...desk, rules: amend(desk.rules, label, change) };
}

/** Brings windows to the front of their targets, in the order that they had. */
export function raise(desk: Desk, ...labels: string[]): Desk {
  const rules = raiseRules(desk.rules, labels, desk.windows.map(({ label }) => label));
  return rules === desk.rules ? desk : { ...desk, rules };
}
