import { Decoder } from "../../terminal/host/decoder.ts";
import type { InputEvent } from "../../terminal/keys/event.ts";
import type { Clock } from "../base/clock.ts";

/** The way in for the events that commands make. */
export interface Keyboard {
  submit(event: InputEvent): void;
  /** Resolves when all that was submitted is delivered. */
  delivered(): Promise<void> | undefined;
}

/** What the input commands remember from one to the next. */
export class Typist {
  /** The modifiers that `press` holds down. */
  held = 0;
  #decoder?: Decoder;
  /** Set while `decode` runs. Events that a timer releases go straight to the keyboard. */
  #decoded?: InputEvent[];

  constructor(private readonly keyboard: Keyboard, private readonly clock: Clock) {}

  /** Decodes bytes as from a terminal. A sequence may be cut anywhere between two calls. */
  decode(bytes: Uint8Array): InputEvent[] {
    this.#decoder ??= new Decoder({
      after: (ms, callback) => this.clock.after(ms, callback),
      onEvent: (event) => {
        // Losing the focus releases every key, those of `press` too.
        if (event.type === "focus_leave") this.held = 0;
        if (this.#decoded) this.#decoded.push(event);
        else this.keyboard.submit(event);
      },
    });
    const events = this.#decoded = [];
    this.#decoder.feed(bytes);
    this.#decoded = undefined;
    return events;
  }

  /** Takes a lone ESC at the end of the bytes for the Esc key, as the passing of time would. */
  flush(): void {
    this.#decoder?.flush();
  }
}
