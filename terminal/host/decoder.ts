/** Decodes what the user's terminal sends into input events and replies. */
import type { InputEvent } from "../keys/event.ts";
import { CODE } from "../keys/names.ts";
import { HeldKeys } from "./held_keys.ts";
import { InputParser, type Pending } from "./input_parser.ts";
import { characterKey, csiKey, ss3Key } from "./key_sequences.ts";
import { Pointer } from "./pointer.ts";
import { csiReply, type Reply, stringReply } from "./replies.ts";

/** Calls `callback` once after `ms`, unless the result is disposed first. */
export type After = (ms: number, callback: () => void) => Disposable;

/** How long a lone ESC waits before it is the Esc key. */
const DEFAULT_ESCAPE_MS = 25;
/** The same where a lone ESC is more likely the start of a sequence that the network cut. */
const PATIENT_ESCAPE_MS = 250;
/** How long the rest of a sequence may take before its start is dropped. */
export const SEQUENCE_MS = 2000;
/** How long a paste may pause before it counts as ended. */
export const PASTE_IDLE_MS = 5000;

/** Flags of the kitty keyboard protocol. */
const KITTY_DISAMBIGUATE = 1;
export const KITTY_EVENT_TYPES = 2;

/** Where a decoder gets its timers and puts what it finds. */
export interface DecoderOptions {
  readonly after: After;
  readonly onEvent: (event: InputEvent) => void;
  readonly onReply?: (reply: Reply) => void;
  readonly escapeMs?: number;
}

/** A streaming decoder for one terminal. Cutting its input anywhere gives the same events. */
export class Decoder {
  escapeMs: number;
  /** Set while replies are on their way. */
  expectsReplies = false;
  readonly #options: DecoderOptions;
  readonly #parser: InputParser;
  readonly #keys: HeldKeys;
  readonly #pointer: Pointer;
  #kittyFlags = 0;
  #timer?: Disposable;
  /** `ESC [` has outlasted the Esc delay, so only parameters can still make it a sequence. */
  #overdue = false;

  constructor(options: DecoderOptions) {
    this.#options = options;
    this.escapeMs = options.escapeMs ?? DEFAULT_ESCAPE_MS;
    this.#keys = new HeldKeys(options.onEvent);
    this.#pointer = new Pointer(options.onEvent);
    this.#parser = new InputParser({
      character: (code, alt) => this.#keys.take(characterKey(code, alt)),
      csi: (body, final, alt) => this.#csi(body, final, alt),
      ss3: (body, final, alt) => {
        const key = ss3Key(body, final, alt);
        if (key) this.#keys.take(key);
        return key !== undefined;
      },
      string: (text) => this.#reply(stringReply(text)),
      x10: (button, x, y) => this.#pointer.x10(button, x, y),
      paste: (bytes) => options.onEvent({ type: "paste", bytes }),
    });
  }

  feed(bytes: Uint8Array): void {
    if (this.#overdue && !(bytes[0] >= 0x30 && bytes[0] <= 0x3f)) this.#expire();
    this.#cancelTimer();
    this.#parser.feed(bytes);
    const pending = this.#parser.pending;
    if (pending === "nothing") return;
    const delay = this.#delay(pending);
    this.#timer = this.#options.after(delay, () => {
      if (!this.#parser.atBracket || delay >= PATIENT_ESCAPE_MS) return this.#expire();
      this.#overdue = true;
      this.#timer = this.#options.after(PATIENT_ESCAPE_MS - delay, () => this.#expire());
    });
  }

  /** Acts as if the Esc delay had passed. A sequence or paste under way keeps waiting. */
  flush(): void {
    if (this.#parser.pending === "key") this.#expire();
  }

  /** Ends the input: settles what is under way and releases every key and button. */
  close(): void {
    this.#expire();
    this.#releaseAll();
  }

  /** Releases the mouse buttons, for when their real releases will not be reported. */
  releaseButtons(): void {
    this.#pointer.releaseAll();
  }

  #delay(pending: Pending): number {
    if (pending !== "key") return pending === "paste" ? PASTE_IDLE_MS : SEQUENCE_MS;
    const patient = this.expectsReplies || this.#kittyFlags & KITTY_DISAMBIGUATE;
    return Math.max(this.escapeMs, patient ? PATIENT_ESCAPE_MS : 0);
  }

  #cancelTimer(): void {
    this.#timer?.[Symbol.dispose]();
    this.#timer = undefined;
    this.#overdue = false;
  }

  #expire(): void {
    this.#cancelTimer();
    this.#parser.expire();
  }

  #releaseAll(): void {
    this.#pointer.releaseAll();
    this.#keys.releaseAll();
  }

  #csi(body: string, final: string, alt: boolean): void {
    const key = csiKey(body, final, alt);
    if (key) return this.#keys.take(key);
    // The extra ESC was no Alt but the Esc key, with a report right behind it.
    if (alt) this.#keys.take(characterKey(CODE.ESC, false));
    if (final === "M" || final === "m") return this.#pointer.sgr(body, final === "m");
    if (body === "" && final === "I") return this.#options.onEvent({ type: "focus_enter" });
    if (body === "" && final === "O") {
      // The real releases go to whichever window has the focus by then.
      this.#releaseAll();
      return this.#options.onEvent({ type: "focus_leave" });
    }
    this.#reply(csiReply(body, final));
  }

  #reply(reply: Reply | undefined): void {
    if (reply?.kind === "kitty_flags") {
      this.#kittyFlags = reply.flags;
      this.#keys.releases = (reply.flags & KITTY_EVENT_TYPES) !== 0;
    }
    if (reply) this.#options.onReply?.(reply);
  }
}
