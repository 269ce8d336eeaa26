import type { Rect } from "../geometry.ts";

/** Where a window that is about to appear should go. What is left out, the rules decide. */
export interface Placement {
  readonly how?: "right" | "down" | "float";
  /** The content rectangle of a floating window, in screen cells. */
  readonly at?: Rect;
  /** The id of the window whose tile is halved, in place of the focused one's. */
  readonly beside?: number;
  readonly screen?: string;
  /** On the next screen that has no window. */
  readonly newScreen?: boolean;
  /** If false, the focus and the visible screen stay as they are. */
  readonly focus?: boolean;
}

/** Requests to the layouter. One that cannot be met throws a `Problem`. */
export interface LayoutSession extends Disposable {
  /** Runs an action of the press tree. */
  act(action: string, target?: string): void;
  /** Shows the window's screen, and focuses and raises it. */
  focus(id: number): void;
  /**
   * Applies to the next window with this label, unless the result is disposed first. If a window
   * with the label closes meanwhile, the next one inherits its place.
   */
  place(label: string, placement: Placement): Disposable;
  /** Says which monitor the user is at. Each has its own screen and focus. */
  useDisplay(name: string): void;
}
