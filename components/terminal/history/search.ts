import type { InputEvent } from "../../../terminal/keys/event.ts";
import type { Env } from "../../base/env.ts";
import type { Point } from "../../base/geometry.ts";
import { pressedChord } from "../../base/widgets/keys.ts";
import { TextInput } from "../../base/widgets/text_input.ts";
import type { Direction } from "./motions.ts";
import { Needle } from "./needle.ts";
import type { Viewport } from "./viewport.ts";

/** The cursor that a search moves. */
export interface Seeker {
  readonly cursor: Point;
  jump(to: Point): void;
  /** The search has ended, found or not. */
  searched(): void;
}

/** Incremental search: the line in which the text is typed, and the way from match to match. */
export class Search {
  readonly #env: Env;
  readonly #view: Viewport;
  readonly #seeker: Seeker;
  #direction: Direction = -1;
  #running: AbortController | undefined;
  /** Where things stood when the line was opened. */
  #before: Readonly<{ cursor: Point; top: number; needle?: Needle }> | undefined;
  /** Present while the text is being typed. */
  input: TextInput | undefined;
  needle: Needle | undefined;
  /** The last search found nothing. */
  failed = false;

  constructor(env: Env, view: Viewport, seeker: Seeker) {
    this.#env = env;
    this.#view = view;
    this.#seeker = seeker;
  }

  get running(): boolean {
    return this.#running !== undefined;
  }

  get direction(): Direction {
    return this.#direction;
  }

  /** Opens the line to type in. */
  ask(direction: Direction): void {
    this.#before = { cursor: this.#seeker.cursor, top: this.#view.top, needle: this.needle };
    this.#direction = direction;
    this.input = new TextInput();
    this.needle = undefined;
    this.failed = false;
  }

  /** Finds `text` going back from the cursor, and resolves to whether it is there. */
  find(text: string): Promise<boolean> {
    this.input = undefined;
    this.#direction = -1;
    this.needle = new Needle(text);
    return this.#seek(this.#seeker.cursor, -1);
  }

  /** Goes to the next match in `direction`. */
  next(direction: Direction): void {
    this.#env.track(this.#seek(this.#seeker.cursor, direction));
  }

  /** Takes an event while the line is open. */
  handle(event: InputEvent): void {
    const input = this.input!;
    const before = this.#before!;
    const text = input.text;
    const chord = pressedChord(event) ?? "";
    if (chord === "enter") {
      this.input = undefined;
      if (text) return;
      this.needle = before.needle;
      this.next(this.#direction);
    } else if (["esc", "ctrl+c", "ctrl+g"].includes(chord)) {
      this.#goBack();
      this.input = undefined;
    } else if (["up", "ctrl+r", "ctrl+p"].includes(chord)) this.next(-1);
    else if (["down", "ctrl+s", "ctrl+n"].includes(chord)) this.next(1);
    else if (input.handle(event) && input.text !== text) {
      this.#goBack();
      this.needle = input.text ? new Needle(input.text) : undefined;
      this.next(this.#direction);
    }
  }

  /** Ends a search that is under way. */
  stop(): void {
    this.#running?.abort();
    this.#running = undefined;
    this.failed = false;
  }

  /** The rows have new numbers, so nothing is left to go on with or to go back to. */
  abandon(): void {
    this.stop();
    this.input = undefined;
  }

  #goBack(): void {
    const { cursor, top, needle } = this.#before!;
    this.stop();
    this.needle = needle;
    this.#seeker.jump(cursor);
    this.#view.scrollTo(top);
  }

  async #seek(from: Point, direction: Direction): Promise<boolean> {
    this.stop();
    if (!this.needle) return false;
    const { signal } = this.#running = new AbortController();
    const clock = this.#env.realClock;
    const match = await this.needle.find(this.#view.rows, { from, direction, clock, signal });
    if (signal.aborted) return true;
    this.#running = undefined;
    this.failed = !match;
    if (match) this.#seeker.jump(match.from);
    this.#seeker.searched();
    return !this.failed;
  }
}
