/**
 * How the decorator and wm interleave frames and content.
 *
 * The decorator has one session, `decorator -> frames`, in panorama coordinates. It stacks all its
 * views in the order of the layout, and says by a view's title what the view is:
 *
 * - `contentTitle(id)`: a placeholder, one for each shown window. It is placed at the content
 *   rectangle cut to the boundary, and its offset is the uncut corner minus the cut one. It needs
 *   no buffer: wm shows the client's view in its place. A window without one is not shown.
 * - `frameTitle(id)`: a frame or shadow of that window. It stays in the window's layer whatever
 *   the domains say, and X-ray gives it the window's colour.
 * - Any other title, or none: a view of no window, such as a drop preview.
 *
 * Input on the decorator's views goes to the layouter, and the pointer to the `pointer` report.
 * @module
 */
import type { Frame, Surface } from "../../../terminal/cells/surface.ts";
import type { InputEvent } from "../../../terminal/keys/event.ts";
import type { Point, Rect, Size } from "../geometry.ts";

/** The title of the decorator's placeholder for a window. */
export function contentTitle(id: number): string {
  return `${id}`;
}

/** The title of the decorator's other views of a window. */
export function frameTitle(id: number): string {
  return `${id} frame`;
}

/** A session's cells. Nitpicker reads them in place, and repeats them to fill a larger view. */
export interface Buffer extends Surface {
  /**
   * One byte a cell, or one for all: 0 shows what lies behind and 255 hides it. A value between
   * keeps the characters behind and mixes their colours with this cell's background, which counts
   * as black if it is the default. So a blank 1x1 buffer with one alpha makes a shadow of any size.
   */
  readonly alpha?: Uint8Array | number;
  /** Beside `alpha`, and `alpha` itself if absent: at 0 the pointer hits what lies behind. */
  readonly mask?: Uint8Array | number;
}

/** A monitor's part of the panorama. */
export type Display = Rect & Readonly<{ name: string }>;

/** The size that a client should fill: its domain's from nitpicker, its window's from wm. */
export interface Mode extends Size {
  /** The user asks the client to close. It may refuse, and may be asked again. */
  readonly closed: boolean;
  /** Comes with `closed`, from kill mode: end the program and exit now, asking nothing. */
  readonly killed?: boolean;
  /** For wm: the window's domain does not let a click take the focus. */
  readonly clickKeepsFocus?: boolean;
  /** The monitors, in the coordinates of the session's views. Empty for a window. */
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
  /** It has a bell, which is a channel of the mixer. */
  readonly rings?: boolean;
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
  /** Shows these cells in place of the session's. Setting a buffer again repaints the view. */
  buffer(buffer: Buffer | undefined): void;
  /** Says that rows `top` to `bottom` (exclusive), or all, of what this view shows have changed. */
  refresh(top?: number, bottom?: number): void;
  /** Keeps this view in the layer of `leader`; as its `frame`, in its X-ray colour too. For wm. */
  follow(leader: View | undefined, frame?: boolean): void;
  /** A click would hit this view now. */
  readonly pointedAt: boolean;
  /** To the front, or directly before `neighbour`. */
  front(neighbour?: View): void;
  /** To the back, or directly behind `neighbour`. */
  back(neighbour?: View): void;
  /** Makes it a background: behind its layer's other views, and there only while focused. */
  background(): void;
}

/** Through wm, each top-level view is a window and the session's label is the window's. */
export interface GuiSession extends Disposable {
  /** For a window, 0x0 until the layouter has asked for a size. */
  readonly mode: Mode;
  buffer(buffer: Buffer | undefined): void;
  /** Creates a view, placed relative to `parent` if given. */
  view(parent?: View): View;
  /** Says that buffer rows `top` to `bottom` (exclusive), or all, or the cursor have changed. */
  refresh(top?: number, bottom?: number): void;
  status(status: WindowStatus): void;
  /** Raises the session's views. Through wm, it asks the layouter for that and for the focus. */
  toFront(): void;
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
  /**
   * Composes what has changed. The cursor is the focused session's, unless it is covered. With
   * `focusedOnly`, other sessions' changes may be left for the next frame, which `onDamage` announces.
   */
  frame(focusedOnly?: boolean): Frame;
}
