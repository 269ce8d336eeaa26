import { readDuration, readWord } from "../../config/values.ts";
import type { XmlNode } from "../../config/xml.ts";
import { selects } from "../base/label.ts";

export const EVENTS = ["exit", "bell", "silence", "output", "focus", "attach"] as const;
export type HookEvent = (typeof EVENTS)[number];

/** A hook may fire this often at once, and then this often a second. */
const BURST = 20;
const PER_SECOND = 2;

/** Reads the `seconds` of a silence hook. */
export function silenceMs(seconds: string | undefined): number | undefined {
  return readDuration(`${seconds?.trim()}s`) || undefined;
}

/** One `<on>` element, with its allowance of firings. */
export class Hook {
  readonly event: string | undefined;
  /** The user has been told that it fires too often. */
  warned = false;
  #allowance = BURST;
  #counted = performance.now();

  constructor(readonly node: XmlNode) {
    this.event = readWord(node.attrs.event);
  }

  applies(event: HookEvent, label: string): boolean {
    return event === this.event && (event === "attach" || selects(this.node, label));
  }

  /** Takes one firing from the allowance, if there is one left. */
  admit(): boolean {
    const now = performance.now();
    this.#allowance = Math.min(BURST, this.#allowance + (now - this.#counted) / 1000 * PER_SECOND);
    this.#counted = now;
    if (this.#allowance < 1) return false;
    this.#allowance--;
    return true;
  }
}
