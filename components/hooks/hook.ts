import { readDuration, readWord } from "../../config/values.ts";
import type { XmlNode } from "../../config/xml.ts";
import { Allowance, type Rate } from "../base/allowance.ts";
import type { Clock } from "../base/clock.ts";
import { selects } from "../base/label.ts";

export const EVENTS = ["exit", "bell", "silence", "output", "focus", "attach"] as const;
export type HookEvent = (typeof EVENTS)[number];

const RATE: Rate = { burst: 20, intervalMs: 500 };

/** Reads the `seconds` of a silence hook. */
export function silenceMs(seconds: string | undefined): number | undefined {
  return readDuration(`${seconds?.trim()}s`) || undefined;
}

/** One `<on>` element, with its allowance of firings. */
export class Hook {
  readonly event: string | undefined;
  /** The user has been told that it fires too often. */
  warned = false;
  readonly allowance: Allowance;

  constructor(readonly node: XmlNode, clock: Clock) {
    this.allowance = new Allowance(clock, RATE);
    this.event = readWord(node.attrs.event);
  }

  applies(event: HookEvent, label: string): boolean {
    return event === this.event && (event === "attach" || selects(this.node, label));
  }
}
