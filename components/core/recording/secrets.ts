/** The windows that must stay out of recordings. */
import type { Rect } from "../../base/geometry.ts";
import { OVERVIEW } from "../../base/reports/overview.ts";
import type { Desktop } from "../desktop.ts";
import type { Monitor } from "../monitor.ts";

/** Returns where a monitor shows the content of secret windows, covered or not. */
export function secretAreas({ windows, reports }: Desktop, monitor: Monitor): Rect[] {
  const ids = windows.all().filter(({ port }) => port.secret).map(({ id }) => id);
  return reports.value(OVERVIEW).windows.filter(({ id, visible }) => visible && ids.includes(id))
    .map(({ x, y, width, height }) => ({ x: x - monitor.left, y, width, height }));
}

/** Whether what is typed now would reach a secret window. */
export function typesIntoSecret({ windows }: Desktop): boolean {
  return windows.focused()?.port.secret === true;
}
