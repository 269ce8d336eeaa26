import type { XmlNode } from "../../config/xml.ts";
import { grow, type Margins, type Rect } from "../base/geometry.ts";
import type { ListedWindow, PlacedWindow, WindowLayout } from "../base/reports/window_stack.ts";
import type { Theme } from "../base/theme.ts";
import type { Look } from "./look.ts";

/** A shown window with its frame. */
export interface Framed {
  readonly window: PlacedWindow;
  /** The content with its frame around it. */
  readonly outer: Rect;
  /** Nothing of the window shows outside it. */
  readonly clip: Rect;
  readonly look: Look;
}

export interface SceneInputs {
  readonly list: readonly ListedWindow[];
  readonly margins: Margins;
  readonly theme: Theme;
  readonly config: XmlNode;
  readonly sync: boolean;
}

/** Returns the windows of a layout, front first. */
export function sceneOf(layout: WindowLayout, inputs: SceneInputs): Framed[] {
  const { list, margins, theme, config, sync } = inputs;
  const listed = new Map(list.map((window) => [window.id, window]));
  return layout.boundaries.flatMap((clip) =>
    clip.windows.map((window): Framed => {
      const outer = grow(window, margins);
      const status = listed.get(window.id);
      const look: Look = {
        width: outer.width,
        height: outer.height,
        cutLeft: Math.max(0, clip.x - outer.x),
        cutRight: Math.max(0, outer.x + outer.width - clip.x - clip.width),
        theme,
        config,
        label: status?.label ?? window.title,
        title: window.title,
        note: status?.note,
        failed: status?.failed,
        bell: status?.bell,
        sync,
        focused: window.focused,
        maximized: window.maximized,
        closer: window.closer,
        maximizer: window.maximizer,
        hasAlpha: window.hasAlpha,
        lit: window.highlight?.part,
        pressed: window.highlight?.pressed,
      };
      return { window, outer, clip, look };
    })
  );
}
