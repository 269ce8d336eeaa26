/** The keys that both xterm and kitty write with a letter or `~` at the end. */
import { CODE } from "../../keys/names.ts";

/** The number and final character of `CSI number ; modifiers final`. */
export type FunctionForm = readonly [number: number, final: string];

const FORMS: Readonly<Record<number, FunctionForm>> = {
  [CODE.UP]: [1, "A"],
  [CODE.DOWN]: [1, "B"],
  [CODE.RIGHT]: [1, "C"],
  [CODE.LEFT]: [1, "D"],
  [CODE.KP_BEGIN]: [1, "E"],
  [CODE.END]: [1, "F"],
  [CODE.HOME]: [1, "H"],
  [CODE.INSERT]: [2, "~"],
  [CODE.DELETE]: [3, "~"],
  [CODE.PAGE_UP]: [5, "~"],
  [CODE.PAGE_DOWN]: [6, "~"],
};
const F5_TO_F12 = [15, 17, 18, 19, 20, 21, 23, 24];

/** Returns the form of a cursor key, an editing key or F1 to F12, as xterm has it. */
export function functionForm(code: number): FunctionForm | undefined {
  if (code < CODE.F1 || code > CODE.F12) return FORMS[code];
  const index = code - CODE.F1;
  return index < 4 ? [1, "PQRS"[index]] : [F5_TO_F12[index - 4], "~"];
}
