/** The reports that pass between wm, the layouter and the decorator. */
import { element, type XmlAttrs, type XmlNode } from "../../../config/xml.ts";
import { type Margins, NO_MARGINS, type Point, type Rect, type Size } from "../geometry.ts";
import type { ReportType } from "../report.ts";
import type { WindowStatus } from "../sessions/gui.ts";

/** The attributes by which reports give a rectangle. */
export function rectAttrs({ x, y, width, height }: Rect): XmlAttrs {
  return { xpos: x, ypos: y, width, height };
}

export interface ListedWindow extends Size, WindowStatus {
  readonly id: number;
  readonly label: string;
  readonly title: string;
  readonly resizeable?: boolean;
  readonly hidden?: boolean;
  readonly hasAlpha?: boolean;
  /** The client prefers no size. */
  readonly anySize?: boolean;
}

/** From wm: all windows, oldest first. */
export const WINDOW_LIST: ReportType<readonly ListedWindow[]> = {
  name: "window_list",
  empty: [],
  toXml: (windows) =>
    element(
      "window_list",
      {},
      windows.map(({ id, label, title, width, height, resizeable, hidden, hasAlpha }) =>
        element("window", {
          id,
          label,
          title,
          width,
          height,
          resizeable,
          hidden,
          has_alpha: hasAlpha,
        })
      ),
    ),
};

/** A part of a frame, as `<highlight>` names it. */
export type FramePart =
  | "title"
  | "closer"
  | "maximizer"
  | "minimizer"
  | "left"
  | "right"
  | "top"
  | "bottom"
  | `${"top" | "bottom"}_${"left" | "right"}`;

/** A shown window. The rectangle is the content's. */
export interface PlacedWindow extends Rect {
  readonly id: number;
  /** The label, then a space and the client's title if it has one. */
  readonly title: string;
  readonly focused?: boolean;
  readonly hasAlpha?: boolean;
  readonly maximizer?: boolean;
  readonly closer?: boolean;
  readonly floating?: boolean;
  readonly maximized?: boolean;
  readonly highlight?: Readonly<{ part: FramePart; pressed?: boolean }>;
}

/** A target with its windows, front first. They are clipped to it. */
export interface Boundary extends Rect {
  readonly name: string;
  readonly windows: readonly PlacedWindow[];
}

export interface WindowLayout {
  /** Front first. */
  readonly boundaries: readonly Boundary[];
  /** The frame that a dragged tile would get if it were dropped now. */
  readonly preview?: Rect;
}

function placedXml(window: PlacedWindow): XmlNode {
  const { id, title, focused, hasAlpha, maximizer, closer, highlight: lit } = window;
  return element(
    "window",
    { id, title, ...rectAttrs(window), focused, has_alpha: hasAlpha, maximizer, closer },
    lit ? [element("highlight", {}, [element(lit.part, { pressed: lit.pressed })])] : [],
  );
}

/** From the layouter: what is shown where. */
export const WINDOW_LAYOUT: ReportType<WindowLayout> = {
  name: "window_layout",
  empty: { boundaries: [] },
  toXml: ({ boundaries, preview }) =>
    element("window_layout", {}, [
      ...boundaries.map((boundary) =>
        element(
          "boundary",
          { name: boundary.name, ...rectAttrs(boundary) },
          boundary.windows.map(placedXml),
        )
      ),
      ...(preview ? [element("preview", rectAttrs(preview))] : []),
    ]),
};

export type Hover = Readonly<{ id: number; part?: FramePart }>;

function hoverParts(part: FramePart | undefined): XmlNode[] {
  if (!part) return [];
  if (!/^(top|bottom|left|right)/.test(part)) return [element(part)];
  return part.split("_").reverse().map((side) => element(`${side}_sizer`));
}

/** From the decorator: the window under the pointer; over its content there is no part. */
export const HOVER: ReportType<Hover | undefined> = {
  name: "hover",
  empty: undefined,
  toXml: (hover) =>
    element(
      "hover",
      {},
      hover ? [element("window", { id: hover.id }, hoverParts(hover.part))] : [],
    ),
};

/** From wm: the pointer, while it is over a window or a frame, with that window's id. */
export const POINTER: ReportType<(Point & Readonly<{ window?: number }>) | undefined> = {
  name: "pointer",
  empty: undefined,
  toXml: (point) => element("pointer", { xpos: point?.x, ypos: point?.y }),
};

/** From the layouter: the id of the focused window, or 0. */
export const WINDOW_FOCUS: ReportType<number> = {
  name: "focus",
  empty: 0,
  toXml: (id) => element("focus", {}, [element("window", { id })]),
};

/** From the layouter: sizes that clients should take. 0x0 asks to close, once per report. */
export const RESIZE_REQUEST: ReportType<readonly (Size & Readonly<{ id: number }>)[]> = {
  name: "resize_request",
  empty: [],
  toXml: (requests) =>
    element(
      "resize_request",
      {},
      requests.map(({ id, width, height }) => element("window", { id, width, height })),
    ),
};

export interface DecoratorMargins extends Margins {
  /** Neighbouring tiles share one border: their frames overlap by a cell. */
  readonly shared?: boolean;
}

/** From the decorator: the cells that a frame takes. */
export const DECORATOR_MARGINS: ReportType<DecoratorMargins> = {
  name: "decorator_margins",
  empty: NO_MARGINS,
  toXml: (margins) => element("decorator_margins", {}, [element("floating", { ...margins })]),
};

/** From wm: raise and focus the windows whose label starts with `label`. */
export const FOCUS_REQUEST: ReportType<Readonly<{ id: number; label: string }>> = {
  name: "focus_request",
  empty: { id: 0, label: "" },
  toXml: ({ id, label }) => element("focus_request", { label, id }),
};
