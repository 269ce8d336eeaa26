/** Turns key reports into events in which every press has exactly one release. */
import type { KeyEvent, Stroke } from "../keys/event.ts";
import { isModifierCode, keyOfCode, modOfKey } from "../keys/names.ts";
import type { KeyReport } from "./key_sequences.ts";

type Held = KeyEvent & { readonly stroke: Stroke };

/** More keys than a person can hold: the oldest one's release must have been lost. */
const MAX_HELD = 16;

/** The keys that are down on one terminal. */
export class HeldKeys {
  /** The terminal has said that it reports releases. */
  releases = false;
  readonly #emit: (event: KeyEvent) => void;
  #held: Held[] = [];

  constructor(emit: (event: KeyEvent) => void) {
    this.#emit = emit;
  }

  take(report: KeyReport): void {
    const { type, mods, stroke } = report;
    // Switching the layout changes a held key's code, but not its place.
    const place = stroke.base ?? stroke.code;
    const down = this.#held.length === 0
      ? undefined
      : this.#held.find((held) => held.stroke.code === stroke.code) ??
        this.#held.find((held) => (held.stroke.base ?? held.stroke.code) === place);
    if (type === "release") return down && this.#release(down, mods);
    if (type === "repeat" && down) return this.#emit({ type, key: down.key, mods, stroke });
    if (down) this.#release(down, mods);
    if (this.#held.length > 0) this.#releaseLost(report);

    const key = keyOfCode(place);
    if (stroke.code !== 0 && this.#expectsRelease(report)) {
      if (this.#held.length === MAX_HELD) this.#release(this.#held[0], mods);
      const press: Held = { type: "press", key, mods, stroke };
      this.#held.push(press);
      this.#emit(press);
    } else {
      this.#emit({ type: "press", key, mods, stroke, pressOnly: true });
      this.#emit({ type: "release", key, mods, stroke: { ...stroke, text: "" }, pressOnly: true });
    }
  }

  /** Lets go of everything, last key first. */
  releaseAll(): void {
    for (const held of this.#held.toReversed()) {
      const others = this.#held.filter((other) => other !== held);
      this.#release(held, others.reduce((mods, { key }) => mods | modOfKey(key), 0));
    }
  }

  /** A script's input comes with no probe, so the form of a report counts as evidence too. */
  #expectsRelease({ kitty }: KeyReport): boolean {
    return kitty ?? (this.releases || this.#held.some(({ stroke }) => isModifierCode(stroke.code)));
  }

  /** A desktop's own shortcut can swallow a release. A stuck Super key would take all typing. */
  #releaseLost({ mods, stroke, kitty }: KeyReport): void {
    if (isModifierCode(stroke.code) || stroke.code === 0) return;
    for (const held of this.#held) {
      const mod = modOfKey(held.key);
      const lost = isModifierCode(held.stroke.code)
        ? held.mods & mod && !(mods & mod)
        : kitty === false && !this.releases;
      if (lost) this.#release(held, mods);
    }
  }

  #release(held: Held, mods: number): void {
    this.#held = this.#held.filter((other) => other !== held);
    this.#emit({ type: "release", key: held.key, mods, stroke: { ...held.stroke, text: "" } });
  }
}
