/** Which part of the panorama each screen covers. */
import { readBool, readInt } from "../../config/values.ts";
import { childrenOf, type XmlNode } from "../../config/xml.ts";
import { boundsOf, intersect, isEmpty, type Rect } from "../base/geometry.ts";
import { selects } from "../base/label.ts";
import type { Display } from "../base/sessions/gui.ts";
import type { Rules } from "./rules.ts";
import { LONGEST_SIDE } from "./rules_xml.ts";

/** Whether the layouter wrote `display` for a monitor that had none. */
export function isAutomatic(display: XmlNode): boolean {
  return readBool(display.attrs.auto) === true;
}

function ownRect({ attrs }: XmlNode): Rect | undefined {
  const [width = 0, height = 0] = [readInt(attrs.width), readInt(attrs.height)];
  if (isEmpty({ width, height })) return;
  return {
    x: readInt(attrs.xpos) ?? 0,
    y: readInt(attrs.ypos) ?? 0,
    width: Math.min(width, LONGEST_SIDE),
    height: Math.min(height, LONGEST_SIDE),
  };
}

function captured(display: XmlNode, monitors: readonly Display[]): Display | undefined {
  for (const capture of childrenOf(display, "capture")) {
    const monitor = monitors.find(({ name }) => selects(capture, name));
    if (monitor) return monitor;
  }
}

/** Returns the function from a screen's `display` to its rectangle. Monitors go left to right. */
export function displayRects(
  { displays }: Rules,
  monitors: readonly Display[],
): (display: string | undefined) => Rect {
  const rects = new Map<string | undefined, Rect>();
  let next = 0;
  for (const display of displays) {
    const rect = ownRect(display) ?? captured(display, monitors) ??
      (isAutomatic(display) ? undefined : monitors[next++]) ?? monitors[0];
    const { name } = display.attrs;
    if (name !== undefined && !rects.has(name)) rects.set(name, rect);
  }
  // Rules that know nothing of displays are not stretched over a second terminal.
  const otherwise = displays.every(isAutomatic) ? monitors[0] : boundsOf(monitors);
  return (display) => {
    const { x, y, width, height } = rects.get(display) ?? otherwise;
    return { x, y, width, height };
  };
}

/** Returns the name of the monitor that `rect` belongs to. */
export function monitorAt(rect: Rect, monitors: readonly Display[]): string {
  return (monitors.find((monitor) => !isEmpty(intersect(monitor, rect))) ?? monitors[0]).name;
}
