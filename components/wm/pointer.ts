import type { InputEvent, MotionEvent } from "../../terminal/keys/event.ts";
import type { Env } from "../base/env.ts";
import type { Point } from "../base/geometry.ts";
import type { Reporter } from "../base/report.ts";
import type { Hit } from "./stage.ts";

/** Tells the decorator where the pointer is, and the layouter what is done with it. */
export class Pointer {
  /** The layouter's input, while it has a session. */
  toLayouter: ((event: InputEvent) => void) | undefined;
  #at: MotionEvent | undefined;
  #published: (Point & Hit) | undefined;
  /** The decorator and the layouter have yet to hear of the latest report. */
  #inFlight = false;
  readonly #landed = (): void => void (this.#inFlight = false);

  constructor(
    readonly env: Env,
    readonly reporter: Reporter<(Point & Hit) | undefined>,
    readonly hit: () => Hit | undefined,
  ) {}

  /** Takes a motion in panorama coordinates. */
  move(event: MotionEvent): void {
    this.#at = event;
    this.review();
  }

  /** Reports anew if the pointer is over something else, or over nothing of wm's. */
  review(): void {
    const at = this.#at;
    const hit = at && this.hit();
    const now = at && hit && { x: at.x, y: at.y, window: hit.window };
    const old = this.#published;
    if (now?.x === old?.x && now?.y === old?.y && now?.window === old?.window) return;
    this.reporter.publish(this.#published = now);
    this.#inFlight = true;
    this.env.post(this.#landed);
  }

  /** Passes on input from the decorator's views, or from a global key. */
  forward(event: InputEvent): void {
    if (event.type === "motion") this.move(event);
    else if (event.type === "leave") this.review();
    this.toLayouter?.(event);
  }

  /** Lets the layouter see a whole click where the pointer is, so that it focuses and raises. */
  click(): void {
    const at = this.#at;
    if (!at) return;
    const send = (): void => {
      this.toLayouter?.(at);
      this.toLayouter?.({ type: "press", key: "BTN_LEFT", mods: 0 });
      this.toLayouter?.({ type: "release", key: "BTN_LEFT", mods: 0 });
    };
    // The layouter learns from the decorator which window was clicked.
    if (this.#inFlight) this.env.whenSettled(send);
    else send();
  }
}
