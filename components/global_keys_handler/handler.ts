/** Keeps the variables, and publishes the reports that depend on them. */
import { element, type XmlNode } from "../../config/xml.ts";
import type { InputEvent } from "../../terminal/keys/event.ts";
import type { Env } from "../base/env.ts";
import { openReport, openRom, type Reporter, type Rom, xmlReport } from "../base/report.ts";
import { NITPICKER_HOVER } from "../base/reports/nitpicker.ts";
import { optional } from "../base/services.ts";
import {
  applyRules,
  evaluate,
  readReports,
  readRules,
  readVariables,
  type ReportRule,
  type Rule,
  type Variables,
} from "./rules.ts";

interface LiveReport {
  readonly rule: ReportRule;
  readonly reporter: Reporter<XmlNode>;
  value?: boolean;
  timer?: Disposable;
}

export class Handler {
  readonly #env: Env;
  #variables: Variables = new Map();
  #rules: readonly Rule[] = [];
  #reports = new Map<string, LiveReport>();
  #hover?: Rom<typeof NITPICKER_HOVER.empty>;
  #input?: Disposable;
  #keyCount = 0;

  constructor(env: Env) {
    this.#env = env;
  }

  /** Applies a config. The previous call must have finished. */
  async configure(config: XmlNode): Promise<void> {
    const env = this.#env;
    this.#variables = readVariables(config, this.#variables);
    this.#rules = readRules(config);
    const rules = readReports(config);

    const old = this.#reports;
    this.#reports = new Map();
    for (const [name, { timer, reporter }] of old) {
      timer?.[Symbol.dispose]();
      if (rules.some((rule) => rule.name === name)) continue;
      // Readers are not told when a writer leaves, and X-ray must not stay on for good.
      reporter.publish(element(name, { enabled: "no" }));
      reporter[Symbol.dispose]();
    }
    const reports = new Map<string, LiveReport>();
    for (const rule of rules) {
      const reporter = old.get(rule.name)?.reporter ?? await openReport(env, xmlReport(rule.name));
      // This is how an unwritten report reads; with it, one can be asked for during its delay.
      if (rule.delayMs > 0 && !old.has(rule.name)) reporter.publish(element("empty"));
      reports.set(rule.name, { rule, reporter });
    }
    if (!this.#hover && rules.some(({ domains }) => domains.length > 0)) {
      this.#hover = await openRom(env, NITPICKER_HOVER);
      this.#hover.watch(this.#update);
    }
    // Without the session, nitpicker leaves the keys that are routed here to the windows.
    if (this.#rules.length > 0) {
      this.#input ??= await optional(env.open("Gui", { label: "input", onInput: this.#take }));
    } else {
      this.#input?.[Symbol.dispose]();
      this.#input = undefined;
      this.#keyCount = 0;
    }
    this.#reports = reports;
    this.#update();
  }

  readonly #take = (event: InputEvent): void => {
    if (event.type !== "press" && event.type !== "release") return;
    this.#keyCount = Math.max(0, this.#keyCount + (event.type === "press" ? 1 : -1));
    if (this.#keyCount > 1 || event.standsFor === "carrier") return;
    this.#variables = applyRules(this.#rules, event, this.#variables);
    this.#env.post(this.#update);
  };

  readonly #update = (): void => {
    const hovered = this.#hover?.value.who?.domain ?? "";
    for (const report of this.#reports.values()) {
      const { rule, reporter } = report;
      const value = evaluate(rule, this.#variables, hovered);
      if (value === report.value) continue;
      report.value = value;
      const publish = (): void =>
        reporter.publish(element(rule.name, { enabled: value ? "yes" : "no" }));
      report.timer?.[Symbol.dispose]();
      if (rule.delayMs > 0) report.timer = this.#env.clock.after(rule.delayMs, publish);
      else publish();
    }
  };
}
