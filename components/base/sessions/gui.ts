import type { Frame, Surface } from "../../../terminal/cells/surface.ts";
import type { InputEvent } from "../../../terminal/keys/event.ts";
import type { Point, Rect, Size } from "../geometry.ts";

/** A session's cells. Nitpicker reads them in place. */
export interface Buffer extends Surface {
  /** One byte a cell: 0 shows what lies behind, 255 hides it, and between recolours it. */
  readonly alpha?: Uint8Array;
  /** One byte a cell, beside `alpha`: at 0 the pointer hits what lies behind. */
  readonly mask?: Uint8Array;
}

/** A monitor's part of the panorama. */
export type Display = Rect & Readonly<{ name: string }>;

/** The size that a client should fill: its domain's from nitpicker, its window's from wm. */
export interface Mode extends Size {
  /** The user asks the client to close. It may refuse, and may be asked again. */
  readonly closed: boolean;
  readonly displays: readonly Display[];
}

/** What a window's frame and the panel say about it. */
export interface WindowStatus {
  /** A few words for the frame, such as `exit 3` or `modified`. */
  readonly note?: string;
  /** The note tells of a failure. */
  readonly failed?: boolean;
  /** The bell rang, or output came, since the window last had the focus. */
  readonly bell?: boolean;
  readonly activity?: boolean;
}

export interface GuiArgs {
  /** Called at once for each event. A window gets the pointer in the coordinates of its views. */
  readonly onInput?: (event: InputEvent) => void;
  /** `mode` has changed. A window is resizeable if its client listens. */
  readonly onMode?: () => void;
  /** The window has no size of its own to prefer, so the layouter chooses one when it floats. */
  readonly anySize?: boolean;
}

/** A rectangle that shows the session's buffer. It is invisible until first stacked. */
export interface View extends Disposable {
  place(rect: Rect): void;
  /** View cell (i, j) shows buffer cell (i - x, j - y). */
  offset(offset: Point): void;
  title(text: string): void;
  /** To the front, or directly before `neighbour`. */
  front(neighbour?: View): void;
  /** To the back, or directly behind `neighbour`. */
  back(neighbour?: View): void;
}

/** Through wm, each top-level view is a window and the session's label is the window's. */
export interface GuiSession extends Disposable {
  /** From wm, 0x0 until the layouter has asked for a size. */
  readonly mode: Mode;
  buffer(buffer: Buffer | undefined): void;
  /** Creates a view, placed relative to `parent` if given. */
  view(parent?: View): View;
  /** Says that buffer rows `top` to `bottom` (exclusive), or all, or the cursor have changed. */
  refresh(top?: number, bottom?: number): void;
  status(status: WindowStatus): void;
}

/** Feeds input to the desktop. The pointer is in panorama coordinates. */
export interface EventSession extends Disposable {
  submit(event: InputEvent): void;
}

export interface CaptureArgs {
  /** The monitor's name in the panorama. */
  readonly name: string;
  readonly size: Size;
  /** The next `frame()` may differ. Called once, and not again before that call. */
  readonly onDamage?: () => void;
}

/** One monitor. Monitors lie side by side, in the order in which they came. */
export interface CaptureSession extends Disposable {
  readonly rect: Rect;
  resize(size: Size): void;
  /** Composes what has changed. The cursor is the focused session's, unless it is covered. */
  frame(): Frame;
}
