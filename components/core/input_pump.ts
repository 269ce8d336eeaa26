import type { InputEvent } from "../../terminal/keys/event.ts";
import type { Activity } from "../control/activity.ts";
import type { Init } from "../init/init.ts";
import type { Scheduler } from "../init/scheduler.ts";
import { Forwarded } from "./forwarded.ts";
import type { Monitor } from "./monitor.ts";

/**
 * Delivers input in order, each event after the one before has had its effect: keys typed right
 * after the chord for a new window belong to that window, although it takes a moment to open.
 */
export class InputPump {
  /** Each sees an event just before it is delivered. */
  readonly taps = new Set<(event: InputEvent, monitor: Monitor) => void>();
  readonly #scheduler: Scheduler;
  readonly #events: Forwarded<"Event">;
  #queue: (readonly [InputEvent, Monitor])[] = [];
  #emptying?: Promise<void>;
  #monitor?: Monitor;

  constructor(
    init: Init,
    private readonly layout: Forwarded<"Layout">,
    private readonly commands: Activity,
  ) {
    this.#scheduler = init.options.scheduler;
    this.#events = new Forwarded(init, "Event", () => ({}));
    this.#events.request();
  }

  submit(event: InputEvent, monitor: Monitor): void {
    if (!this.#emptying && !this.#held) return this.#deliver(event, monitor);
    this.#queue.push([event, monitor]);
    this.#emptying ??= this.#empty();
  }

  /** Resolves when all events submitted so far are delivered. Absent if they are. */
  get pending(): Promise<void> | undefined {
    return this.#emptying;
  }

  get #held(): boolean {
    return this.#scheduler.holdsInput || this.commands.busy;
  }

  #deliver(event: InputEvent, monitor: Monitor): void {
    for (const tap of this.taps) tap(event, monitor);
    const deliberate = event.type === "press" || event.type === "wheel" || event.type === "paste";
    if (deliberate && monitor !== this.#monitor) {
      this.#monitor = monitor;
      this.layout.session?.useDisplay(monitor.name);
      this.#scheduler.drain();
    }
    const moved = event.type === "motion" ? { ...event, x: event.x + monitor.left } : event;
    this.#events.session?.submit(moved);
    this.#scheduler.drain();
  }

  async #empty(): Promise<void> {
    for (let next = 0; next < this.#queue.length; next++) {
      if (next === 0 || this.#held) {
        do {
          await this.commands.idle();
          await this.#scheduler.inputFree();
        } while (this.#held);
      }
      this.#deliver(...this.#queue[next]);
    }
    this.#queue = [];
    this.#emptying = undefined;
  }
}
