import { element } from "../../../config/xml.ts";
import type { Rect } from "../geometry.ts";
import type { ReportType } from "../report.ts";
import { rectAttrs } from "./window_stack.ts";

/** A window, shown or not. The rectangle is the content's, as it would be on its screen. */
export interface OverviewWindow extends Rect {
  readonly id: number;
  readonly label: string;
  /** Absent if no rule places the window. */
  readonly screen?: string;
  readonly floating: boolean;
  readonly maximized: boolean;
  readonly visible: boolean;
}

export interface OverviewScreen {
  readonly name: string;
  /** What the user has named it. */
  readonly title?: string;
  /** The monitor that shows it now, if one does. */
  readonly display?: string;
}

export interface Overview {
  /** In a steady order that switching does not change. */
  readonly screens: readonly OverviewScreen[];
  /** Front first, those of the visible screens before the rest. */
  readonly windows: readonly OverviewWindow[];
  /** The id of the focused window, or 0. */
  readonly focus: number;
  /** Window ids, most recently focused first. */
  readonly history: readonly number[];
  /** The monitor that the user is at. */
  readonly display?: string;
}

/** From the layouter: the whole desktop, for the panel, the switcher and commands. */
export const OVERVIEW: ReportType<Overview> = {
  name: "overview",
  empty: { screens: [], windows: [], focus: 0, history: [] },
  toXml: ({ screens, windows, focus }) =>
    element("overview", { focus }, [
      ...screens.map((screen) => element("screen", { ...screen })),
      ...windows.map(({ x, y, width, height, ...rest }) =>
        element("window", { ...rest, ...rectAttrs({ x, y, width, height }) })
      ),
    ]),
};
