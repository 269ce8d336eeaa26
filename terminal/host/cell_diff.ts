/**
 * Comparing runs of cells. These loops see every changed row of every frame, so they take word
 * offsets and stay small enough to be compiled during the first frame.
 */
import { WORDS } from "../cells/cell.ts";

/** Returns the offset of the first cell from `from` on that differs, or `to` if none does. */
export function firstDifference(a: Uint32Array, b: Uint32Array, from: number, to: number): number {
  let at = from;
  while (
    at < to && a[at] === b[at] && a[at + 1] === b[at + 1] && a[at + 2] === b[at + 2] &&
    a[at + 3] === b[at + 3]
  ) at += WORDS;
  return at;
}

/** Returns the offset after the last cell before `to` that differs, or `from` if none does. */
export function differenceEnd(a: Uint32Array, b: Uint32Array, from: number, to: number): number {
  let at = to;
  while (
    at > from && a[at - 4] === b[at - 4] && a[at - 3] === b[at - 3] && a[at - 2] === b[at - 2] &&
    a[at - 1] === b[at - 1]
  ) at -= WORDS;
  return at;
}
