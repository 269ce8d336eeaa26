import { readBool, readInt } from "../../config/values.ts";
import { childOf, sameXml, type XmlNode } from "../../config/xml.ts";
import { REAL_CLOCK } from "../base/clock.ts";
import type { Init } from "./init.ts";
import { processOf } from "./process_status.ts";
import { stateReport } from "./state_report.ts";

const FASTEST_HEARTBEAT_MS = 10;
const RAM_POLL_MS = 1000;

/** Pings init's children and publishes the state report. It has a timer only if the config asks. */
export class Supervisor implements Disposable {
  #published?: XmlNode;
  #reportTimer?: Disposable;
  #pingTimer?: Disposable;
  #ended = false;

  constructor(private readonly init: Init, private readonly publish: (state: XmlNode) => void) {}

  /** Says that something may have changed. Changes within `delay_ms` make one report. */
  changed(): void {
    if (this.#ended) return;
    const heartbeat = childOf(this.init.config, "heartbeat");
    if (heartbeat && !this.#pingTimer) {
      const rate = Math.max(FASTEST_HEARTBEAT_MS, readInt(heartbeat.attrs.rate_ms) ?? 1000);
      this.#pingTimer = REAL_CLOCK.after(rate, () => this.#ping());
    }
    this.#reportAfter(0);
  }

  [Symbol.dispose](): void {
    this.#ended = true;
    this.#reportTimer?.[Symbol.dispose]();
    this.#pingTimer?.[Symbol.dispose]();
  }

  #reportAfter(leastMs: number): void {
    const report = childOf(this.init.config, "report");
    const delay = readInt(report?.attrs.delay_ms) ?? 100;
    if (!report || delay <= 0 || this.#reportTimer) return;
    this.#reportTimer = REAL_CLOCK.after(Math.max(delay, leastMs), () => {
      this.#reportTimer = undefined;
      const state = stateReport(this.init);
      if (!sameXml(state, this.#published)) this.publish(this.#published = state);
      if (readBool(report.attrs.child_ram)) this.#reportAfter(RAM_POLL_MS);
    });
  }

  /** A component answers unless it waits for a session; a program, unless it is stalled. */
  #ping(): void {
    this.#pingTimer = undefined;
    for (const child of this.init.children) {
      const watched = childOf(child.node, "heartbeat") && child.instance;
      const silent = watched && (watched.parked || processOf(child)?.stalled);
      child.unansweredPings = silent ? child.unansweredPings + 1 : 0;
    }
    this.changed();
  }
}
