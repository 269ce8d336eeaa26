import { WORDS } from "../../../terminal/cells/cell.ts";
import type { Rect } from "../geometry.ts";
import type { Buffer } from "../sessions/gui.ts";

/** Darkens all that a view of it covers, keeps the characters there, and lets the pointer through. */
export const SHADOW: Buffer = {
  width: 1,
  height: 1,
  alpha: 52,
  mask: 0,
  copyRow: (_y, _x, count, target, at) => void target.fill(0, at, at + count * WORDS),
};

/** Returns where the shadow of `rect` falls. A cell is twice as high as it is wide. */
export function shadowOf({ x, y, width, height }: Rect): Rect {
  return { x: x + 2, y: y + 1, width, height };
}
