/** Genode's `<remap>`: renames and mutes keys before anything else sees them. */
import type { XmlNode } from "../../config/xml.ts";
import type { InputEvent, KeyEvent } from "../../terminal/keys/event.ts";
import {
  codeOfKey,
  isCharacter,
  type KeyName,
  MODIFIER_KEYS,
  modOfKey,
  readKeyName,
} from "../../terminal/keys/names.ts";
import { strokeOf } from "../../terminal/keys/typing.ts";

/** Each key's new name, or null for one that is muted. */
type Rules = ReadonlyMap<KeyName, KeyName | null>;

/** Genode nests `<remap>` in `<output>` and other filters, so it counts at any depth. */
function readRules(node: XmlNode, rules = new Map<KeyName, KeyName | null>()): Rules {
  for (const child of node.children) {
    const name = node.type === "remap" ? readKeyName(child.attrs.name ?? "") : undefined;
    const to = readKeyName(child.attrs.to ?? "");
    if (name && child.type === "ignore-key") rules.set(name, null);
    else if (name && to && child.type === "key") rules.set(name, to);
    else readRules(child, rules);
  }
  return rules;
}

export class Remap {
  #rules: Rules = new Map();
  #pending?: Rules;
  /** The keys that are down, each with the name that its press got. */
  readonly #down = new Map<KeyName, KeyName | null>();

  /** Takes a config. Unless forced, it waits until no key is down. */
  configure(config: XmlNode, force: boolean): void {
    this.#pending = readRules(config);
    if (force) this.#adopt();
  }

  /** Forgets the keys that are down, since their releases go elsewhere. */
  reset(): void {
    this.#down.clear();
  }

  /** Returns the event as renamed, or nothing if its key is muted. */
  apply(event: InputEvent): InputEvent | undefined {
    if (event.type !== "press" && event.type !== "repeat" && event.type !== "release") return event;
    if (this.#pending && this.#down.size === 0) this.#adopt();
    let to = event.type === "press" ? this.#rules.get(event.key) : this.#down.get(event.key);
    if (to === undefined) to = event.key;
    if (event.type === "press") this.#down.set(event.key, to);
    if (event.type === "release") this.#down.delete(event.key);
    if (to === null) return undefined;
    return to === event.key && this.#rules.size === 0 ? event : this.#renamed(event, to);
  }

  #adopt(): void {
    this.#rules = this.#pending!;
    this.#pending = undefined;
  }

  #renamed(event: KeyEvent, key: KeyName): KeyEvent {
    const mods = this.#mods(event.mods);
    const { stroke } = event;
    const code = codeOfKey(key);
    // A character stays. Any other key must become the new one for programs too.
    if (key === event.key || !stroke || isCharacter(stroke.code)) return { ...event, key, mods };
    if (code !== undefined) return { ...event, key, mods, stroke: strokeOf(code, mods) };
    return { ...event, key, mods, stroke: modOfKey(key) ? undefined : stroke };
  }

  /** The terminal's bits tell of the real modifiers; these are the bits of the renamed ones. */
  #mods(real: number): number {
    let mods = real;
    let added = 0;
    for (const [mod, left] of MODIFIER_KEYS) {
      if (!(real & mod)) continue;
      mods &= ~mod;
      // A terminal that reports no bare modifiers does not tell left from right.
      if (![...this.#down.keys()].some((key) => modOfKey(key) === mod)) {
        const to = this.#rules.get(left);
        added |= to === undefined ? mod : to ? modOfKey(to) : 0;
      }
    }
    for (const to of this.#down.values()) added |= to ? modOfKey(to) : 0;
    return mods | added;
  }
}
