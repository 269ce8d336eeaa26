import type { InputEvent, KeyEvent } from "../../terminal/keys/event.ts";
import { isButton, type KeyName, modOfKey } from "../../terminal/keys/names.ts";

/** What nitpicker has been told. Every press that passes here gets exactly one release. */
export class Downstream {
  readonly #submit: (event: InputEvent) => void;
  readonly #down = new Map<KeyName, KeyEvent>();
  #first?: KeyName;

  constructor(submit: (event: InputEvent) => void) {
    this.#submit = submit;
  }

  /** The key that began the sequence under way, and so chose its receiver. It may be up by now. */
  get first(): KeyName | undefined {
    return this.#first;
  }

  /** The keys and buttons that are down, the latest first. */
  get keys(): KeyName[] {
    return [...this.#down.keys()].reverse();
  }

  has(key: KeyName): boolean {
    return this.#down.has(key);
  }

  /** Sends an event on. A repeat or release of a key that is not down is dropped. */
  send(event: InputEvent): void {
    if (event.type === "press") {
      // Its release was lost, or two keys without a known place overlap.
      if (this.#down.has(event.key)) this.release(event.key);
      this.#first ??= event.key;
      this.#down.set(event.key, event);
    } else if (event.type === "repeat") {
      if (!this.#down.has(event.key)) return;
    } else if (event.type === "release") {
      if (!this.#down.delete(event.key)) return;
      if (this.#down.size === 0) this.#first = undefined;
    }
    this.#submit(event);
  }

  /** Returns the release that belongs to a key's press, if the key is down. */
  releaseOf(key: KeyName): KeyEvent | undefined {
    const press = this.#down.get(key);
    if (!press) return undefined;
    const release: KeyEvent = { ...press, type: "release", mods: press.mods & ~modOfKey(key) };
    return press.stroke ? { ...release, stroke: { ...press.stroke, text: "" } } : release;
  }

  release(key: KeyName): void {
    const release = this.releaseOf(key);
    if (release) this.send(release);
  }

  /** Releases everything, so that the next press begins a sequence. */
  releaseAll(): void {
    for (const key of this.keys) this.release(key);
  }

  releaseButtons(): void {
    for (const key of this.keys) if (isButton(key)) this.release(key);
  }
}
