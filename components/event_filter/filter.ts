/**
 * Decides for each key whether it is the window's or the layouter's. Nitpicker routes a sequence by
 * its first key alone, so whatever is down is released before a sequence for the layouter begins.
 */
import {
  ALT,
  CTRL,
  type InputEvent,
  type KeyEvent,
  SHIFT,
  SUPER,
} from "../../terminal/keys/event.ts";
import {
  isButton,
  isModifierCode,
  type KeyName,
  MODIFIER_KEYS,
  modOfKey,
} from "../../terminal/keys/names.ts";
import { keyEvent } from "../../terminal/keys/typing.ts";
import type { Clock } from "../base/clock.ts";
import { EMPTY_TREE, globalNode, type KeyNode } from "../base/keys/press_tree.ts";
import { type KeyPattern, matchesAnyLayout, modOfEvent, pressOf } from "../base/keys/pattern.ts";
import { awaitsRelease, follow, isMenu } from "../base/keys/walk.ts";
import { Downstream } from "./downstream.ts";
import { Sequence } from "./sequence.ts";

/** What the filter can reach. */
export interface FilterPorts {
  readonly clock: Clock;
  submit(event: InputEvent): void;
  /** The key that ends lock mode was pressed. */
  unlock(): void;
  /** Says whether the focused window's title matches a regular expression. */
  titleMatches(pattern: string): boolean;
}

function isChord(pattern: KeyPattern | undefined, event: KeyEvent): boolean {
  if (!pattern || (pattern.mods ^ event.mods) & (CTRL | ALT | SUPER)) return false;
  return matchesAnyLayout({ ...pattern, mods: pattern.mods & ~SUPER }, pressOf(event));
}

function isBare(event: KeyEvent): boolean {
  return modOfKey(event.key) !== 0 || isModifierCode(event.stroke?.code ?? 0);
}

export class Filter {
  root: KeyNode = EMPTY_TREE;
  /** The keys that nitpicker routes or acts on. */
  globals: ReadonlySet<KeyName> = new Set();
  prefix?: KeyPattern;
  unlockKey?: KeyPattern;

  readonly #ports: FilterPorts;
  readonly #out: Downstream;
  /** The modifiers that fingers hold. */
  readonly #held = new Set<KeyName>();
  #latest?: Sequence;
  /** An unbound chord's key. As in Genode, it blocks the bindings while it is held. */
  #blocker?: KeyName;
  /** The modifiers that the filter pressed around a key, since the terminal did not tell them. */
  #wrapped?: Readonly<{ key: KeyName; modifiers: readonly KeyName[] }>;
  #locked = false;
  #mouse = true;

  constructor(ports: FilterPorts) {
    this.#ports = ports;
    this.#out = new Downstream(ports.submit);
  }

  /** In lock mode every key but `unlockKey` goes to the window. */
  setLocked(locked: boolean): void {
    if (locked === this.#locked) return;
    this.#locked = locked;
    this.releaseAll();
  }

  setMouse(mouse: boolean): void {
    this.#mouse = mouse;
    if (!mouse) this.#out.releaseButtons();
  }

  /** Releases every key and button. Their real releases are ignored, should they still come. */
  releaseAll(): void {
    this.#sequence?.end();
    this.#out.releaseAll();
    this.#held.clear();
    this.#blocker = this.#wrapped = undefined;
  }

  feed(event: InputEvent): void {
    switch (event.type) {
      case "press":
      case "repeat":
      case "release":
        return this.#key(event);
      case "motion":
        if (!this.#mouse) return;
        break;
      case "wheel":
        if (!this.#mouse) return;
        if (!this.#sequence?.anchored) this.#sequence?.end();
        break;
      case "paste":
        if (this.#sequence || this.#ledByGlobal) {
          this.#sequence?.end();
          this.#out.releaseAll();
        }
        break;
      case "focus_leave":
        this.releaseAll();
        break;
    }
    this.#out.send(event);
  }

  get #sequence(): Sequence | undefined {
    return this.#latest?.over ? undefined : this.#latest;
  }

  get #ledByGlobal(): boolean {
    const first = this.#out.first;
    return first !== undefined && this.globals.has(first);
  }

  /** A drag or one of nitpicker's global keys has the sequence, and gets its keys as they are. */
  get #taken(): boolean {
    const first = this.#out.first;
    return first !== undefined && (isButton(first) || this.#ledByGlobal);
  }

  #key(event: KeyEvent): void {
    if (!this.#mouse && isButton(event.key)) return;
    if (this.#locked) return this.#lockedKey(event);
    if (event.type === "release") return this.#release(event);
    if (event.type === "repeat") {
      if (modOfKey(event.key) === SUPER) return;
      return this.#sequence ? this.#sequence.relay(event) : this.#out.send(event);
    }
    // A mouse report has no bit for Super, and neither has a key of another terminal.
    if (this.#held.size > 0 && this.#heldKeys(SUPER).length > 0) {
      event = { ...event, mods: event.mods | SUPER };
    }
    if (modOfEvent(event)) this.#held.add(event.key);
    if (modOfKey(event.key) === SUPER) return this.#pressSuper(event);
    const sequence = this.#sequence;
    if (sequence && this.#takes(sequence, event)) return;
    if (!this.#begins(event)) this.#pass(event);
  }

  #lockedKey(event: KeyEvent): void {
    if (event.type === "press" && isChord(this.unlockKey, event)) {
      this.setLocked(false);
      return this.#ports.unlock();
    }
    // Only Super's bit matters to a program, and a lone press would hold up the next key.
    if (modOfKey(event.key) === SUPER) return;
    if (event.type === "press" && isButton(event.key) && !this.#taken) this.#out.releaseAll();
    this.#out.send(this.#disguised(event));
  }

  /** Hides a key from nitpicker's global keys. The window goes by the stroke, which stays. */
  #disguised(event: KeyEvent): KeyEvent {
    return this.globals.has(event.key) ? { ...event, key: "KEY_UNKNOWN" } : event;
  }

  #heldKeys(mods: number): KeyName[] {
    return [...this.#held].filter((key) => modOfKey(key) & mods);
  }

  #pressSuper(event: KeyEvent): void {
    const sequence = this.#sequence;
    if (sequence && !sequence.standsFor) return sequence.anchor(event.key);
    sequence?.end();
    if (this.#taken) this.#out.send({ type: "press", key: "KEY_SCREEN", mods: event.mods });
    else this.#begin(undefined, this.#heldKeys(SUPER));
  }

  #release(event: KeyEvent): void {
    const { key } = event;
    if (this.#held.delete(key) || key === this.#blocker) this.#blocker = undefined;
    if (modOfKey(key) === SUPER) {
      // KEY_SCREEN and KEY_LEFTMETA are one key, so either name releases it.
      const twin = key === "KEY_SCREEN" ? "KEY_LEFTMETA" : "KEY_SCREEN";
      if (key !== "KEY_RIGHTMETA" && this.#held.has(twin)) this.#release({ ...event, key: twin });
      if (!this.#sequence) this.#out.release("KEY_SCREEN");
    }
    if (this.#sequence) return this.#sequence.lift(event);
    this.#out.send(event);
    if (this.#wrapped?.key !== key) return;
    for (const modifier of this.#wrapped.modifiers) this.#out.release(modifier);
    this.#wrapped = undefined;
  }

  #begin(standsFor: KeyEvent["standsFor"], anchors: KeyName[]): Sequence {
    const start = { root: this.root, standsFor, anchors };
    return this.#latest = new Sequence(this.#out, this.#ports.clock, start);
  }

  /** Returns the nodes of a chord that comes right after the global key. */
  #afterGlobalKey(event: KeyEvent): KeyNode[] {
    const node = globalNode(this.root);
    return node ? follow([node], pressOf(event)) : [];
  }

  /** Returns the nodes of a direct shortcut, unless the focused window is to have it. */
  #direct(event: KeyEvent): KeyNode[] {
    if (event.mods & SUPER || isButton(event.key) || modOfKey(event.key)) return [];
    // Most trees have no direct shortcut, and this runs for every key typed.
    const { presses } = this.root;
    if (presses.length === 1 && presses[0].chord === "KEY_SCREEN") return [];
    const nodes = follow([this.root], pressOf(event));
    return this.#yields(nodes) ? [] : nodes;
  }

  #yields(nodes: readonly KeyNode[]): boolean {
    return nodes.some(({ passTitle }) => passTitle && this.#ports.titleMatches(passTitle));
  }

  /** Offers a press to the sequence under way. If it is not taken, the sequence has ended. */
  #takes(sequence: Sequence, event: KeyEvent): boolean {
    if (isBare(event) && (modOfEvent(event) || sequence.peek(event).length === 0)) {
      if (sequence.anchored && modOfEvent(event)) sequence.relay(event);
      return true;
    }
    // Fast fingers press the next key before the last is up. Only under Super is that meant.
    if (sequence.standsFor) sequence.finishChord();
    if (sequence.over) return false;
    const nodes = sequence.peek(event);
    if (!sequence.anchored) return this.#takesLatched(sequence, event, nodes);

    const bound = sequence.standsFor
      ? !isButton(event.key) && (nodes.length ? !this.#yields(nodes) : this.#direct(event).length)
      : isButton(event.key) || nodes.length || this.#afterGlobalKey(event).length;
    if (bound) sequence.strike(event);
    else sequence.end();
    return Boolean(bound);
  }

  #takesLatched(sequence: Sequence, event: KeyEvent, nodes: readonly KeyNode[]): boolean {
    const { lingering, fresh, standsFor } = sequence;
    if (lingering ? nodes.some(({ repeat }) => repeat) && !this.#yields(nodes) : nodes.length) {
      sequence.strike(event);
      return true;
    }
    sequence.end();
    if (lingering) {
      // The last chord's releases have led elsewhere in the tree, so this one starts afresh.
      const again = standsFor === "prefix" && this.#afterGlobalKey(event).some((n) => n.repeat);
      if (again) this.#begin("prefix", []).strike(event);
      return again;
    }
    if (fresh && isChord(this.prefix, event)) this.#toWindow(event);
    return !isButton(event.key);
  }

  /** Gives a press to the window, even if it is one of nitpicker's global keys. */
  #toWindow(event: KeyEvent): void {
    const sent = this.#disguised(event);
    this.#out.send(sent);
    // The real release will come under the real name.
    if (sent !== event) this.#out.release(sent.key);
  }

  /** Begins a sequence if the press is the prefix, a bound Super chord or a direct shortcut. */
  #begins(event: KeyEvent): boolean {
    if (isChord(this.prefix, event) && globalNode(this.root)) {
      this.#begin("prefix", []);
      return true;
    }
    if (this.#blocker || this.#taken) return false;
    if (event.mods & SUPER) {
      const anchors = this.#heldKeys(SUPER);
      const drags = isButton(event.key) && anchors.length > 0;
      if (!drags && (isBare(event) || this.#afterGlobalKey(event).length === 0)) return false;
      this.#begin(anchors.length > 0 ? undefined : "prefix", anchors).strike(event);
      return true;
    }
    const nodes = this.#direct(event);
    if (nodes.length === 0 || this.#leadsGlobal(event)) return false;
    const anchors = this.#heldKeys(event.mods & (CTRL | ALT | SHIFT));
    if (!event.pressOnly && nodes.some(isMenu) && awaitsRelease(nodes, pressOf(event))) {
      anchors.push(event.key);
    }
    this.#begin("carrier", anchors).strike(event);
    return true;
  }

  /** Says whether the first key of an event's chord is one of nitpicker's global keys. */
  #leadsGlobal({ key, mods }: KeyEvent): boolean {
    const modifier = MODIFIER_KEYS.find(([mod]) => mod & mods & ~SUPER);
    return this.globals.has(modifier?.[1] ?? key);
  }

  /** Sends a press on as ordinary input. */
  #pass(event: KeyEvent): void {
    const { key, mods } = event;
    if (isButton(key)) {
      // Behind a held Ctrl or Shift, a click would go to the focused window, not the one under it.
      if (!this.#taken) this.#out.releaseAll();
    } else if (mods & (CTRL | ALT | SHIFT | SUPER) && !isBare(event)) {
      if (mods & (CTRL | ALT | SUPER) && this.#held.size > 0) this.#blocker ??= key;
      if (mods & SUPER && this.globals.has(key)) return this.#toWindow(event);
      if (!this.#out.first && (this.globals.has(key) || this.#leadsGlobal(event))) {
        this.#wrap(event);
      }
    }
    this.#out.send(event);
  }

  /** Presses a chord's modifiers, so that global keys work as on a terminal that reports them. */
  #wrap({ key, mods }: KeyEvent): void {
    const modifiers = MODIFIER_KEYS.filter(([mod]) => mod & mods & ~SUPER).map(([, left]) => left);
    let held = 0;
    for (const modifier of modifiers) {
      const press = keyEvent("press", modifier, held);
      held = press.mods;
      this.#out.send({ ...press, pressOnly: true });
    }
    this.#wrapped = { key, modifiers: modifiers.reverse() };
  }
}
