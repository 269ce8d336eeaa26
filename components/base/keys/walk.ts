/**
 * The walk through the press tree. The layouter walks it to fire bindings, and the event filter
 * walks it in step, to know which chords are bound.
 */
import { type KeyEvent, SUPER } from "../../../terminal/keys/event.ts";
import { isButton, type KeyName } from "../../../terminal/keys/names.ts";
import { EMPTY_TREE, type KeyNode, modOfPattern } from "./press_tree.ts";
import { matches, modOfEvent, type Press, pressOf, releases } from "./pattern.ts";

/** Genode's limit. Presses beyond it fire, but lead no deeper. */
const LONGEST_PATH = 63;

interface Step {
  readonly type: "press" | "release";
  readonly key: KeyName;
  readonly press: Press;
  /** Shift, Ctrl or Alt: the nodes before it stay current, since it only qualifies their chords. */
  readonly modifier: boolean;
  /** The key is up, but counts as down until one more chord has ended. */
  parked?: boolean;
}

function pressesMatching(nodes: readonly KeyNode[], press: Press, code: number): KeyNode[] {
  const found: KeyNode[] = [];
  for (const node of nodes) {
    for (const child of node.presses) {
      if (child.patterns.some((pattern) => matches(pattern, press, code))) found.push(child);
    }
  }
  // On some layouts a key name and a character that spell differently are one key.
  return found.length > 1 && found.some(({ own }) => own) ? found.filter(({ own }) => own) : found;
}

/** Returns the children that `press` leads to. Modifiers of earlier chords may still be `held`. */
export function follow(nodes: readonly KeyNode[], press: Press, held = 0): KeyNode[] {
  if (press.name === "KEY_SCREEN") held = press.mods;
  let found = pressesMatching(nodes, press, press.code);
  if (!found.length && press.latin) found = pressesMatching(nodes, press, press.latin);
  if (found.length || !(press.mods & held)) return found;
  return follow(nodes, { ...press, mods: press.mods & ~held });
}

function releasesMatching(nodes: readonly KeyNode[], press: Press): KeyNode[] {
  return nodes.flatMap((node) =>
    node.releases.filter((child) => child.patterns.some((pattern) => releases(pattern, press)))
  );
}

/** Says whether more chords can follow that of `node`. */
export function isMenu(node: KeyNode): boolean {
  return node.presses.some((child) => !modOfPattern(child.patterns[0]));
}

/** Says whether the nodes care when the key that led to them comes up. */
export function awaitsRelease(nodes: readonly KeyNode[], press: Press): boolean {
  return releasesMatching(nodes, press).length > 0;
}

/** One key sequence after another, from the first press until no key is down. */
export class Walk {
  root: KeyNode = EMPTY_TREE;
  #path: Step[] = [];
  readonly #down = new Map<KeyName, Press>();
  /** The last key pressed, modifiers aside. */
  #latest?: KeyName;

  /** A key or button is down. */
  get active(): boolean {
    return this.#down.size > 0;
  }

  /** A chord with further chords below it has ended, and one of those is due. */
  get waiting(): boolean {
    return this.#path.some(({ parked }) => parked);
  }

  /** The nodes at the end of the path; none after an unbound key. */
  get current(): readonly KeyNode[] {
    return this.#descend(this.#path);
  }

  /** The chords that have led here, such as `KEY_SCREEN` and `m`. */
  get chords(): string[] {
    return this.#path.flatMap(({ type, modifier }, i) => {
      if (type === "release" || modifier) return [];
      return this.#descend(this.#path.slice(0, i + 1)).slice(0, 1).map(({ chord }) => chord);
    });
  }

  /** Returns the nodes that a press would reach from here, without taking the step. */
  peek(event: KeyEvent): KeyNode[] {
    return this.#follow(this.#without(event.key), pressOf(event));
  }

  /** Takes an event, and returns the nodes whose bindings fire. */
  feed(event: KeyEvent): KeyNode[] {
    const press = this.#down.get(event.key);
    if (event.type === "release") return press ? this.#release(event, press) : [];
    if (!press) return event.type === "press" ? this.#press(event) : [];
    if (event.type !== "repeat") return [];
    return this.#follow(this.#without(event.key), press).filter(({ repeat }) => repeat);
  }

  #press(event: KeyEvent): KeyNode[] {
    const { key } = event;
    const press = pressOf(event);
    this.#down.set(key, press);
    if (event.standsFor === "carrier") return [];
    const modifier = (modOfEvent(event) & ~SUPER) !== 0;
    this.#path = this.#without(key);
    let found = this.#follow(this.#path, press);
    const fired: KeyNode[] = [];
    if (!modifier) {
      this.#latest = key;
      if (!found.length && this.waiting) {
        fired.push(...this.#unpark());
        this.#path = this.#without(key);
        found = this.#follow(this.#path, press);
      }
    }
    if (this.#path.length < LONGEST_PATH && (modifier || this.current.length > 0)) {
      this.#path.push({ type: "press", key, press, modifier });
    }
    return [...fired, ...found];
  }

  #release(event: KeyEvent, press: Press): KeyNode[] {
    const { key } = event;
    this.#down.delete(key);
    const step = this.#path.findLast((s) => s.type === "press" && s.key === key && !s.parked);
    const fired: KeyNode[] = [];
    if (step?.modifier || event.standsFor === "carrier") {
      fired.push(...this.#lift(key, press, step));
    } else {
      const nodes = step ? this.#reached(step) : [];
      const parks = key === this.#latest && press.name !== "KEY_SCREEN" && !isButton(key) &&
        nodes.some(isMenu) && (event.pressOnly || !awaitsRelease(nodes, press));
      if (parks) step!.parked = true;
      else {
        if (press.name === "KEY_SCREEN") fired.push(...this.#unpark());
        fired.push(...this.#lift(key, press, step));
        if (key === this.#latest && !nodes.some(({ repeat }) => repeat)) {
          fired.push(...this.#unpark());
        }
      }
    }
    if (!this.active) {
      fired.push(...this.#unpark());
      this.#path = [];
    }
    return fired;
  }

  /** Releases a key by Genode's rules, but fires no node twice. */
  #lift(key: KeyName, press: Press, step: Step | undefined): KeyNode[] {
    const found = releasesMatching(this.current, press);
    if (found.some((node) => node.presses.length + node.releases.length > 0)) {
      if (step) step.parked = false;
      this.#path.push({ type: "release", key, press, modifier: false });
      return found;
    }
    if (!step) return found;
    const fallback = releasesMatching(this.#reached(step), press);
    this.#path = this.#path.filter((other) => other !== step);
    return [...new Set([...found, ...fallback])];
  }

  #unpark(): KeyNode[] {
    const parked = this.#path.filter((step) => step.parked).reverse();
    return parked.flatMap((step) => this.#lift(step.key, step.press, step));
  }

  /** Returns the path without a key's steps. A parked one stays, so that `g` can follow `g`. */
  #without(key: KeyName): Step[] {
    return this.#path.filter((step) => step.key !== key || step.parked);
  }

  #reached(step: Step): readonly KeyNode[] {
    return this.#descend(this.#path.slice(0, this.#path.indexOf(step) + 1));
  }

  #follow(path: readonly Step[], press: Press): KeyNode[] {
    const held = path.reduce((mods, step) => mods | (step.modifier ? 0 : step.press.mods), 0);
    return follow(this.#descend(path), press, held);
  }

  #descend(path: readonly Step[]): readonly KeyNode[] {
    let nodes: readonly KeyNode[] = [this.root];
    let held = 0;
    for (const { type, press, modifier } of path) {
      if (type === "release") nodes = releasesMatching(nodes, press);
      else if (modifier) nodes = [...nodes, ...follow(nodes, press)];
      else {
        nodes = follow(nodes, press, held);
        held |= press.mods;
      }
    }
    return nodes;
  }
}
