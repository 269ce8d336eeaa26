import { quoted } from "../../config/nearest.ts";
import { Problem } from "../../config/problem.ts";
import { readBool } from "../../config/values.ts";
import { childOf, type XmlNode } from "../../config/xml.ts";
import { isAction } from "../base/actions.ts";
import type { Env } from "../base/env.ts";
import { NO_MARGINS } from "../base/geometry.ts";
import type { Binding } from "../base/keys/press_tree.ts";
import { settle, withRules } from "./admission.ts";
import { arrange, screenArea } from "./arrangement.ts";
import { Controller } from "./controller.ts";
import type { Desk } from "./desk.ts";
import { NO_MONITOR } from "./inputs.ts";
import type { Memory } from "./memory.ts";
import type { Publisher } from "./publisher.ts";
import type { Rules } from "./rules.ts";
import { documentOf, fingerprintOf, type RulesFile, rulesIn } from "./rules_file.ts";
import { readRules } from "./rules_xml.ts";
import { screenOfKey, visitScreen } from "./screens.ts";

/** Holds the desk, applies the policy to it, and reports the outcome. */
export class Layouter {
  readonly #env: Env;
  readonly #publisher: Publisher;
  readonly #file: RulesFile;
  readonly controller: Controller;
  readonly #onChange: () => void;
  #config: XmlNode;
  #written: Rules;
  #desk: Desk;
  #saved?: Rules;
  #overfull = "";

  constructor(env: Env, publisher: Publisher, file: RulesFile, onChange: () => void) {
    this.#env = env;
    this.#publisher = publisher;
    this.#file = file;
    this.#onChange = onChange;
    this.#config = env.config.value;
    const rules = this.#written = readRules(childOf(this.#config, "rules"));
    const monitors = [NO_MONITOR];
    this.#desk = { rules, monitors, margins: NO_MARGINS, windows: [], focus: 0, history: [] };
    this.controller = new Controller({
      writtenScreens: () => this.#writtenScreens,
      followsPointer: () => !!readBool(childOf(this.#config, "focus")?.attrs.follows_pointer),
      close: publisher.close,
      repeatFocus: publisher.repeatFocus,
    });
  }

  get desk(): Desk {
    return this.#desk;
  }

  get document(): XmlNode {
    return documentOf(this.#desk.rules, this.#config);
  }

  get #writtenScreens(): string[] {
    return this.#written.screens.map(({ name }) => name);
  }

  update(change: (desk: Desk, config: XmlNode) => Desk): void {
    const before = this.#desk;
    this.#desk = settle(change(before, this.#config), this.#config);
    if (this.#desk !== before) this.#onChange();
    this.#env.post(this.#publish);
  }

  act(action: string, target?: string): void {
    this.update((desk) => this.controller.act(desk, action, target));
  }

  /** Runs the action of a key, which has no caller to hand a `Problem` to. */
  press({ action = "", target }: Binding): void {
    if (target !== undefined && (action === "screen" || action === "move_to_screen")) {
      target = screenOfKey(this.#desk.rules, this.#writtenScreens, target);
    }
    try {
      if (isAction(action)) this.act(action, target);
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
      this.#env.notice(error.message);
    }
  }

  /** Takes a new config. If its rules have changed, they replace all that was done since. */
  configure(config: XmlNode): void {
    const changed = fingerprintOf(config) !== fingerprintOf(this.#config);
    const home = this.#writtenScreens[0];
    this.#config = config;
    this.#written = readRules(childOf(config, "rules"));
    if (!changed) return;
    this.update((before) => {
      const desk = withRules(before, config, this.#written);
      // A user who has gone to another screen stays there.
      const away = before.screen !== home && screenArea(desk, before.screen);
      return away ? visitScreen(desk, away.tile.name) : desk;
    });
  }

  /** Starts from the file, or from `memory` if that is newer, unless the config has changed. */
  restore(memory: Memory | undefined): void {
    this.#file.expect(memory?.known ?? []);
    const saved = this.#file.read();
    const document = saved ?? memory?.document;
    const fingerprint = fingerprintOf(this.#config);
    if (!document || (document.attrs.fingerprint ?? fingerprint) !== fingerprint) return;
    this.#load(document, document === saved);
  }

  /** Rearranges the desk if someone else has written the file. */
  takeEdit(): void {
    const document = this.#file.read();
    if (!document) return;
    this.#load(document, true);
    this.#onChange();
    this.update((desk) => desk);
  }

  /** Rules that are `inFile` need no saving until they change. */
  #load(document: XmlNode, inFile: boolean): void {
    const rules = rulesIn(document, this.#config);
    if (inFile) this.#file.adopt(documentOf(this.#saved = rules, this.#config));
    this.#desk = withRules(this.#desk, this.#config, rules);
  }

  readonly #publish = (): void => {
    const desk = this.#desk;
    const { highlight, dragging } = this.controller;
    const preview = this.controller.preview(desk);
    this.#publisher.publish(desk, { highlight, preview, writtenScreens: this.#writtenScreens });
    if (desk.rules !== this.#saved && !dragging) {
      this.#saved = desk.rules;
      this.#file.save(this.document);
    }
    this.#warnOfOverflow(desk);
  };

  #warnOfOverflow(desk: Desk): void {
    const names = desk.monitors[0] === NO_MONITOR ? "" : arrange(desk).overfull
      .map(({ type, name }) => name === undefined ? `a ${type}` : quoted(name)).join(", ");
    if (names && names !== this.#overfull) {
      this.#env.warn(`the fixed sizes in ${names} do not fit, reduce them or enlarge the terminal`);
    }
    this.#overfull = names;
  }
}
