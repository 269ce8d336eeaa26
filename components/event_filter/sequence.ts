/** A sequence that goes to the layouter, led by a press of `KEY_SCREEN`. */
import { type KeyEvent, SUPER } from "../../terminal/keys/event.ts";
import { isButton, type KeyName, MODIFIER_KEYS, modOfKey } from "../../terminal/keys/names.ts";
import { keyEvent } from "../../terminal/keys/typing.ts";
import type { Clock } from "../base/clock.ts";
import type { KeyNode } from "../base/keys/press_tree.ts";
import { Walk } from "../base/keys/walk.ts";
import type { Downstream } from "./downstream.ts";

/** How long the global key stays down after a chord with `repeat="yes"`. */
const REPEAT_MS = 600;

/**
 * While a finger holds one of its `anchors`, such as Super, a sequence is a plain relay. With none
 * it is latched: it lasts for one chord, and longer only for nested and repeating chords.
 */
export class Sequence {
  readonly standsFor: KeyEvent["standsFor"];
  readonly #out: Downstream;
  readonly #clock: Clock;
  readonly #anchors: Set<KeyName>;
  readonly #walk = new Walk();
  /** The key of the chord under way. */
  #chord?: Readonly<{ key: KeyName; repeats: boolean }>;
  #linger?: Disposable;
  #fresh = true;
  #over = false;

  constructor(
    out: Downstream,
    clock: Clock,
    start: Readonly<{ root: KeyNode; standsFor?: KeyEvent["standsFor"]; anchors: KeyName[] }>,
  ) {
    this.#out = out;
    this.#clock = clock;
    this.#anchors = new Set(start.anchors);
    this.#walk.root = start.root;
    this.standsFor = start.standsFor;
    out.releaseAll();
    this.#send({ type: "press", key: "KEY_SCREEN", mods: SUPER, standsFor: start.standsFor });
  }

  get over(): boolean {
    return this.#over;
  }

  get anchored(): boolean {
    return this.#anchors.size > 0;
  }

  /** No chord has been struck yet. */
  get fresh(): boolean {
    return this.#fresh;
  }

  /** It stays open only for a repeating chord. */
  get lingering(): boolean {
    return this.#linger !== undefined;
  }

  /** Lets one more key hold the sequence open. */
  anchor(key: KeyName): void {
    this.#anchors.add(key);
  }

  /** Returns the nodes that a press would reach. */
  peek(event: KeyEvent): KeyNode[] {
    return this.#walk.peek(event);
  }

  /** Sends a chord's press, after those of its modifiers, whether or not the terminal told them. */
  strike(event: KeyEvent): void {
    this.#stopLingering();
    this.#fresh = false;
    let mods = 0;
    for (const [mod, left] of MODIFIER_KEYS) {
      if (mod === SUPER) continue;
      const down = this.#out.keys.find((key) => modOfKey(key) === mod);
      if (down && !(event.mods & mod)) this.#release(down);
      if (!down && event.mods & mod) {
        const key = [...this.#anchors].find((anchor) => modOfKey(anchor) === mod) ?? left;
        this.#send(keyEvent("press", key, mods));
      }
      mods |= event.mods & mod;
    }
    this.#release(event.key);
    this.#chord = { key: event.key, repeats: this.peek(event).some(({ repeat }) => repeat) };
    this.#send(event);
  }

  /** Passes on an auto-repeat, or the press of a bare modifier while anchored. */
  relay(event: KeyEvent): void {
    if (event.type === "press") this.#release(event.key);
    if (event.type === "press" || this.#out.has(event.key)) this.#send(event);
  }

  /** Takes the release of any key. */
  lift(event: KeyEvent): void {
    if (!this.anchored) {
      if (event.key === this.#chord?.key) this.finishChord();
      return;
    }
    const anchor = this.#anchors.delete(event.key);
    if (modOfKey(event.key) !== SUPER && this.#out.has(event.key)) this.#send(event);
    if (!anchor || this.anchored) return;
    if (this.standsFor === "carrier") {
      // The further chords of a direct shortcut need no modifier held.
      this.#releaseKeys();
      if (!this.#walk.waiting) this.end();
    } else {
      // A drag outlasts the global key.
      this.#over = true;
      this.#release("KEY_SCREEN");
      for (const key of this.#out.keys) if (!isButton(key)) this.#release(key);
    }
  }

  /** Releases the key of the chord under way. A latched sequence then ends, lingers or waits. */
  finishChord(): void {
    const chord = this.#chord;
    if (!chord) return;
    if (this.anchored) {
      if (!this.#anchors.has(chord.key)) this.#release(chord.key);
      return;
    }
    const release = this.#out.releaseOf(chord.key);
    if (release) this.#send({ ...release, pressOnly: true });
    this.#releaseKeys();
    if (chord.repeats) this.#linger = this.#clock.after(REPEAT_MS, () => this.end());
    else if (!this.#walk.waiting) this.end();
  }

  /** Releases every key, the global key last. */
  end(): void {
    if (this.#over) return;
    this.#over = true;
    this.#stopLingering();
    this.#out.releaseAll();
  }

  #stopLingering(): void {
    this.#linger?.[Symbol.dispose]();
    this.#linger = undefined;
  }

  #releaseKeys(): void {
    this.#chord = undefined;
    for (const key of this.#out.keys) if (key !== "KEY_SCREEN") this.#release(key);
  }

  #release(key: KeyName): void {
    const release = this.#out.releaseOf(key);
    if (release) this.#send(release);
  }

  #send(event: KeyEvent): void {
    this.#walk.feed(event);
    this.#out.send(event);
  }
}
