import { readBool, readWord } from "../../config/values.ts";
import { childOf, childrenOf, type XmlNode } from "../../config/xml.ts";
import type { Owner } from "../base/env.ts";
import type { Instance } from "./instance.ts";

const FIRST_DELAY_MS = 100;
const LONGEST_DELAY_MS = 30_000;
/** A run that lasts this long counts as sound, and the back-off begins anew. */
const SOUND_RUN_MS = 10_000;

/** Returns the name of the program that a start runs. */
export function binaryOf(start: XmlNode): string {
  return childOf(start, "binary")?.attrs.name ??
    (start.attrs.command === undefined ? start.attrs.name! : "terminal");
}

/** Starts with the same slot are one start. A command may have the name of a component. */
export function slotOf({ attrs }: XmlNode): string {
  return `${attrs.command === undefined ? "binary" : "command"} ${attrs.name}`;
}

/** All that a start cannot change without becoming another: its program ends when this differs. */
export function identityOf(start: XmlNode): string {
  const { name, version, command, cwd, window } = start.attrs;
  const words = childrenOf(start, "arg", "env").map(({ attrs }) => [attrs.key, attrs.value]);
  return JSON.stringify([name, version ?? "", binaryOf(start), command, cwd, window, words]);
}

/** Returns the owner of sessions that belong to no start, and so never goes. */
export function permanentOwner(key: string): Owner {
  return { key, onGone: () => new DisposableStack() };
}

/** Delays that double while failures follow each other. */
class BackOff {
  /** Failures in a row. */
  count = 0;
  #began = 0;

  /** Counts a failure, and returns how long to wait. */
  next(): number {
    if (performance.now() - this.#began > SOUND_RUN_MS) this.count = 0;
    const delay = Math.min(LONGEST_DELAY_MS, FIRST_DELAY_MS * 2 ** this.count++);
    this.#began = performance.now() + delay;
    return delay;
  }
}

/** One start, through all the restarts of its component. */
export class Child implements Owner {
  instance?: Instance;
  /** Why it does not run, or why its sessions no longer resolve. */
  incomplete?: string;
  /** The exit status of its component, or of the program in it. */
  exited?: number;
  /** Its component has ended for good. */
  over = false;
  /** Its component refused to start. It gets another try with the next config. */
  refused = false;
  /** Those `after` it may start. */
  ready = false;
  /** A client has asked for one of its services. */
  wanted = false;
  /** Set while it waits to be restarted. */
  delay?: Disposable;
  restarts = 0;
  unansweredPings = 0;
  readonly crashes = new BackOff();
  readonly failures = new BackOff();
  readonly #goneListeners = new Set<() => void>();

  /** A `launched` child was asked for by a command, and is no part of the config. */
  constructor(
    public node: XmlNode,
    readonly key: string,
    public id: number,
    readonly launched: boolean = false,
  ) {}

  get name(): string {
    return this.node.attrs.name!;
  }

  /** It is lazy, and nobody has needed it yet. */
  get dormant(): boolean {
    return !this.wanted && readBool(this.node.attrs.lazy) === true;
  }

  /** Whether its program runs again after ending with `status`. */
  restartsAfter(status: number): boolean {
    const policy = readWord(this.node.attrs.restart);
    return policy === "always" || policy === "on-failure" && status !== 0;
  }

  onGone(listener: () => void): Disposable {
    this.#goneListeners.add(listener);
    return { [Symbol.dispose]: () => void this.#goneListeners.delete(listener) };
  }

  /** Tells the servers that keep something for this start to let go of it. */
  leave(): void {
    this.over = true;
    this.delay?.[Symbol.dispose]();
    for (const listener of [...this.#goneListeners]) listener();
    this.#goneListeners.clear();
  }
}
