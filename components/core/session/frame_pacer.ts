/** When to draw: seldom enough that a flood costs little, and at once for the echo of a key. */
import type { Poller } from "../../../terminal/os/poller.ts";

/** The least time between two frames that no key has caused. */
export const FRAME_MS = 16;
/** Costly frames, as in a flood, come less often: they get this share of the time, up to a limit. */
const DRAWING_SHARE = 1 / 20;
const LONGEST_FRAME_MS = 50;
/** The most that a key's other effects wait, so that its echo can come first. */
const KEY_MS = 2;
/** A program's output this long after a key is no longer taken for its answer. */
const ANSWER_MS = 250;

/** Paces one terminal's frames. No timer runs while there is nothing to draw. */
export class FramePacer implements Disposable {
  #damaged = false;
  #queued = false;
  #drawnAt = -Infinity;
  #interval = FRAME_MS;
  #keyAt = -Infinity;
  #awaitsAnswer = false;
  #echo = false;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #timerDue = Infinity;

  /**
   * `draw` returns false if the terminal cannot take a frame now; `resume` tells when it can. An
   * `echo` needs only the focused window, so that it does not queue behind another's flood.
   */
  constructor(private readonly poller: Poller, private readonly draw: (echo: boolean) => boolean) {}

  /** The screen has changed. */
  damaged(): void {
    this.#damaged = true;
    this.resume();
  }

  /** The user has pressed a key, or the like. Call it before the key has its effect. */
  keyed(): void {
    this.#keyAt = performance.now();
    this.#awaitsAnswer = true;
    this.resume();
  }

  /** A program has answered its input. */
  answered(): void {
    if (!this.#awaitsAnswer) return;
    this.#awaitsAnswer = false;
    if (performance.now() - this.#keyAt >= ANSWER_MS) return;
    this.#echo = true;
    this.#queue();
  }

  /** Plans the next frame, if there is anything to draw. */
  resume(): void {
    if (!this.#damaged || this.#queued) return;
    const afterKey = this.#keyAt > this.#drawnAt ? this.#keyAt + KEY_MS : Infinity;
    const due = Math.min(this.#drawnAt + this.#interval, afterKey);
    const wait = due - performance.now();
    if (wait <= 0) return this.#queue();
    if (due >= this.#timerDue) return;
    clearTimeout(this.#timer);
    this.#timerDue = due;
    this.#timer = setTimeout(this.#fire, wait);
  }

  [Symbol.dispose](): void {
    this.#damaged = false;
    clearTimeout(this.#timer);
  }

  #queue(): void {
    if (this.#queued) return;
    this.#queued = true;
    this.poller.afterTurn(this.#fire);
  }

  readonly #fire = (): void => {
    this.#queued = false;
    if (this.#timerDue < Infinity) clearTimeout(this.#timer);
    this.#timerDue = Infinity;
    const echo = this.#echo;
    this.#echo = false;
    if (!this.#damaged) return;
    this.#damaged = false;
    if (echo) this.#keyAt = -Infinity;
    else this.#drawnAt = performance.now();
    if (!this.draw(echo)) this.#damaged = true;
    if (echo) return;
    const fair = (performance.now() - this.#drawnAt) / DRAWING_SHARE;
    this.#interval = Math.max(FRAME_MS, Math.min(LONGEST_FRAME_MS, fair));
  };
}
