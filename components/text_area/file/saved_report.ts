/** Genode's way to have a text saved and to hear of it: `<save version>` and the `saved` report. */
import { readBool, readInt } from "../../../config/values.ts";
import { childOf, element, type XmlNode } from "../../../config/xml.ts";
import type { Env } from "../../base/env.ts";
import { openReport, type Reporter, type ReportType } from "../../base/report.ts";

type Saved = Readonly<{ version: number; modified: boolean }>;

const SAVED: ReportType<Saved> = {
  name: "saved",
  empty: { version: 0, modified: false },
  toXml: (saved) => element("saved", saved),
};

function versionOf(config: XmlNode): number | undefined {
  return readInt(childOf(config, "save")?.attrs.version);
}

export class SavedReport {
  #value: Saved;
  /** The version that the config asks for, until a save has brought it about. */
  #wanted?: number;
  #reporter?: Promise<Reporter<Saved>>;

  /** Calls `save` whenever a new config asks for that. */
  constructor(private readonly env: Env, save: () => void) {
    this.#value = { version: versionOf(env.config.value) ?? 0, modified: false };
    env.config.watch((config) => {
      const version = versionOf(config) ?? this.#value.version;
      this.#wanted = version === this.#value.version ? undefined : version;
      if (this.#wanted !== undefined) save();
      this.#publish();
    });
  }

  update(modified: boolean, saved: boolean): void {
    if (!saved && modified === this.#value.modified) return;
    const { version } = this.#value;
    this.#value = { version: saved ? this.#wanted ?? version + 1 : version, modified };
    if (saved) this.#wanted = undefined;
    this.#publish();
  }

  #publish(): void {
    if (!readBool(childOf(this.env.config.value, "report")?.attrs.saved)) return;
    this.#reporter ??= openReport(this.env, SAVED);
    this.env.track(this.#reporter.then((reporter) => reporter.publish(this.#value)));
  }
}
