import type { Clock } from "../clock.ts";

/** Clicks on one thing belong together while each follows within this time. */
const MULTI_CLICK_MS = 400;

/** Tells double and triple clicks from single ones. */
export class Clicks {
  #last?: Readonly<{ target: string; time: number; earlier: number }>;

  constructor(private readonly clock: Clock) {}

  /** Takes a click on what `target` names. Returns how many in a row came before it. */
  press(target: string): number {
    const [last, time] = [this.#last, this.clock.now()];
    const again = last?.target === target && time - last.time < MULTI_CLICK_MS;
    this.#last = { target, time, earlier: again ? last.earlier + 1 : 0 };
    return this.#last.earlier;
  }

  /** Makes the next click a first one. */
  forget(): void {
    this.#last = undefined;
  }
}
