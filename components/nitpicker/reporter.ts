import { readBool } from "../../config/values.ts";
import { childrenOf, type XmlNode } from "../../config/xml.ts";
import type { KeyEvent } from "../../terminal/keys/event.ts";
import { evdevCode } from "../../terminal/keys/names.ts";
import type { Clock } from "../base/clock.ts";
import type { Env } from "../base/env.ts";
import { openReport, type Reporter, type ReportType } from "../base/report.ts";
import {
  CLICKED,
  DISPLAYS,
  KEYSTATE,
  NITPICKER_FOCUS,
  NITPICKER_HOVER,
  NITPICKER_POINTER,
  PANORAMA,
  type Who,
} from "../base/reports/nitpicker.ts";
import type { Client, Scene } from "./scene.ts";

const ACTIVE_MS = 500;
const KILL_MODE: Who = { label: "", domain: "", color: 0xff4444 };

function whoIs(client: Client | undefined): Who | undefined {
  if (!client) return;
  const { label, domain } = client;
  return { label, domain: domain?.name ?? "", color: domain?.color ?? 0xffffff };
}

/** Whether something happened lately. One timer runs at a time, and none while idle. */
class Activity {
  active = false;
  #last = 0;

  constructor(readonly clock: Clock, readonly onChange: () => void) {}

  touch(): void {
    this.#last = this.clock.now();
    if (this.active) return;
    this.active = true;
    this.#check();
    this.onChange();
  }

  #check(): void {
    const left = this.#last + ACTIVE_MS - this.clock.now();
    if (left > 0) return void this.clock.after(left, () => this.#check());
    this.active = false;
    this.onChange();
  }
}

/** A report that the config switches on and off. Its session is open only while it is on. */
class Switched<T> {
  #value: T;
  #identity: string | undefined;
  #enabled = false;
  #reporter: Reporter<T> | undefined;
  #switching: Promise<void> = Promise.resolve();

  constructor(readonly env: Env, readonly type: ReportType<T>) {
    this.#value = type.empty;
  }

  publish(value: T): void {
    this.#value = value;
    this.#reporter?.publish(value);
  }

  /** Publishes `value` unless `identity` is as it was last time. */
  publishChange(identity: unknown, value: T): void {
    const text = JSON.stringify(identity);
    if (text !== this.#identity) this.publish(value);
    this.#identity = text;
  }

  enable(enabled: boolean): void {
    if (enabled === this.#enabled) return;
    this.#enabled = enabled;
    this.env.track(
      this.#switching = this.#switching.then(async () => {
        this.#reporter?.[Symbol.dispose]();
        this.#reporter = undefined;
        if (enabled) this.#reporter = await openReport(this.env, this.type);
        this.publish(this.#value);
      }),
    );
  }
}

/** The reports that `<report>` enables. */
export class Reports {
  readonly #reports;
  readonly #typing: Activity;
  readonly #moving: Activity;
  #hovered: Client | undefined;
  #clicks = 0;
  /** The session in the last `clicked` report; null if the next click counts whatever it hits. */
  #clicked: Client | undefined | null = null;

  readonly #keyStates: KeyEvent[][] = [];
  readonly #publishKeys = (): void => {
    for (const held of this.#keyStates.splice(0)) {
      const keys = held.map(({ key }) => key).sort((a, b) => evdevCode(a) - evdevCode(b));
      this.#reports.keystate.publish(keys);
    }
  };

  constructor(env: Env, readonly scene: Scene) {
    this.#reports = {
      focus: new Switched(env, NITPICKER_FOCUS),
      hover: new Switched(env, NITPICKER_HOVER),
      pointer: new Switched(env, NITPICKER_POINTER),
      keystate: new Switched(env, KEYSTATE),
      clicked: new Switched(env, CLICKED),
      panorama: new Switched(env, PANORAMA),
      displays: new Switched(env, DISPLAYS),
    };
    this.#typing = new Activity(env.clock, () => this.focus());
    this.#moving = new Activity(env.clock, () => this.hover(this.#hovered));
  }

  configure(config: XmlNode): void {
    const nodes = childrenOf(config, "report");
    for (const [name, report] of Object.entries(this.#reports)) {
      report.enable(readBool(nodes.find(({ attrs }) => name in attrs)?.attrs[name]) ?? false);
    }
    this.focus();
    this.hover(this.#hovered);
  }

  focus(): void {
    const who = this.scene.killing ? KILL_MODE : whoIs(this.scene.focused);
    const value = { who, active: this.#typing.active };
    this.#reports.focus.publishChange(value, value);
  }

  hover(client: Client | undefined): void {
    this.#hovered = client;
    const value = { who: whoIs(client), active: this.#moving.active };
    this.#reports.hover.publishChange(value, { ...value, at: this.scene.pointer });
  }

  moved(): void {
    this.#reports.pointer.publish(this.scene.pointer);
    this.#moving.touch();
  }

  /** Notes that the user did something with a key or a button. */
  used(): void {
    this.#typing.touch();
  }

  /** The report follows once the key has had its effect, so that it does not delay the echo. */
  keys(held: readonly KeyEvent[]): void {
    if (this.#keyStates.push([...held]) === 1) Promise.resolve().then(this.#publishKeys);
  }

  clicked(client: Client | undefined): void {
    if (client === this.#clicked) return;
    this.#clicked = client;
    this.#reports.clicked.publish({ who: whoIs(client), version: ++this.#clicks });
  }

  /** After the focus ROM has moved the focus, a click on the same session is news again. */
  focusMovedByRom(): void {
    this.#clicked = null;
  }

  panorama(): void {
    const { panorama, displays } = this.scene;
    this.#reports.panorama.publishChange(displays, { ...panorama, displays });
    this.#reports.displays.publishChange(displays, displays);
  }
}
