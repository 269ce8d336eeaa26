/** Turns mouse reports into motion, button and wheel events. */
import { ALT, CTRL, type InputEvent, SHIFT } from "../keys/event.ts";
import type { KeyName } from "../keys/names.ts";

const MOTION = 32;
const WHEEL = 64;
const NO_BUTTON = 3;
/** The bits of a report that name its button. */
const BUTTON_BITS = 0b11000011;
// deno-fmt-ignore
const BUTTONS: Readonly<Record<number, KeyName>> = {
  0: "BTN_LEFT", 1: "BTN_MIDDLE", 2: "BTN_RIGHT",
  128: "BTN_SIDE", 129: "BTN_EXTRA", 130: "BTN_FORWARD", 131: "BTN_BACK",
};
const WHEEL_STEPS = [[0, -1], [0, 1], [-1, 0], [1, 0]] as const;
/** While a drag is outside the terminal, some report places before its first cell. */
const SGR_BODY = /^<(\d{1,3});(-?\d{1,5});(-?\d{1,5})$/;

/** The mouse of one terminal. */
export class Pointer {
  readonly #emit: (event: InputEvent) => void;
  readonly #held = new Set<KeyName>();
  #x = -1;
  #y = -1;

  constructor(emit: (event: InputEvent) => void) {
    this.#emit = emit;
  }

  /** Takes the parameters of `CSI < b;x;y M`, or of its release. */
  sgr(body: string, released: boolean): void {
    const match = SGR_BODY.exec(body);
    if (match) this.#report(Number(match[1]), Number(match[2]) - 1, Number(match[3]) - 1, released);
  }

  /** Takes the three bytes after `CSI M`. A place too far out for a byte comes as 0. */
  x10(button: number, x: number, y: number): void {
    if (button >= 32) this.#report(button - 32, (x || 256) - 33, (y || 256) - 33, false);
  }

  releaseAll(mods = 0): void {
    for (const key of this.#held) this.#release(key, mods);
  }

  #report(bits: number, column: number, row: number, released: boolean): void {
    const mods = (bits & 4 ? SHIFT : 0) | (bits & 8 ? ALT : 0) | (bits & 16 ? CTRL : 0);
    const button = bits & BUTTON_BITS;
    const x = Math.max(0, column);
    const y = Math.max(0, row);
    // Hovering with a button still down means that its release was lost.
    if (bits & MOTION && button === NO_BUTTON) this.releaseAll(mods);
    if (x !== this.#x || y !== this.#y) {
      this.#x = x;
      this.#y = y;
      this.#emit({ type: "motion", x, y, mods, implied: !(bits & MOTION) });
    }
    if (bits & MOTION) return;
    if (button === NO_BUTTON) return this.releaseAll(mods);
    if ((button & ~3) === WHEEL) {
      const [dx, dy] = WHEEL_STEPS[button & 3];
      if (!released) this.#emit({ type: "wheel", dx, dy, mods });
      return;
    }
    const key = BUTTONS[button];
    if (key === undefined) return;
    this.#release(key, mods);
    if (released) return;
    this.#held.add(key);
    this.#emit({ type: "press", key, mods });
  }

  #release(key: KeyName, mods: number): void {
    if (this.#held.delete(key)) this.#emit({ type: "release", key, mods });
  }
}
