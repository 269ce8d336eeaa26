import type { Fader, Level } from "../base/sessions/audio_out.ts";
import type { Settings } from "./settings.ts";

const VERSION = 1;
/** Beyond this many, the level that was set longest ago is forgotten. */
const MOST_CHOICES = 2000;

/** What the user has set, and what the config said of that label then. */
type Choice = Readonly<{ fader?: string; level: Partial<Level>; configured: string }>;

/** The levels of the config, with those that the user has set laid over them. */
export class Levels {
  #settings: Settings;
  readonly #choices = new Map<Fader, Choice>();

  /** `saved` is what `toJSON()` gave before a restart. */
  constructor(settings: Settings, saved: unknown) {
    const { version, choices } = (saved ?? {}) as { version?: number; choices?: Choice[] };
    for (const choice of version === VERSION ? choices! : []) {
      this.#choices.set(choice.fader, choice);
    }
    this.#settings = settings;
  }

  get settings(): Settings {
    return this.#settings;
  }

  /** Takes a new config. Where it says something new, it wins. */
  configure(settings: Settings): void {
    this.#settings = settings;
    this.forget((fader) => this.#choices.get(fader)!.configured !== this.#configured(fader));
  }

  /** What the config says of one channel, or `otherwise` if its list leaves that out. */
  listed(fader: Fader, number: number, otherwise?: Level): Level {
    const { listed, master, fresh } = this.#settings;
    return listed.get(fader)?.[number] ?? otherwise ?? (fader === undefined ? master : fresh);
  }

  /** Returns `level` with what the user has set for `fader`. */
  over(fader: Fader, level: Level): Level {
    return { ...level, ...this.#choices.get(fader)?.level };
  }

  set(fader: Fader, change: Partial<Level>): void {
    const level = { ...this.#choices.get(fader)?.level, ...change };
    this.#choices.delete(fader);
    this.#choices.set(fader, { fader, level, configured: this.#configured(fader) });
    if (this.#choices.size > MOST_CHOICES) this.#choices.delete(this.#choices.keys().next().value);
  }

  /** Drops what the user has set for the faders that pass `test`. Returns whether there were any. */
  forget(test: (fader: Fader) => boolean): boolean {
    const dropped = [...this.#choices.keys()].filter(test);
    for (const fader of dropped) this.#choices.delete(fader);
    return dropped.length > 0;
  }

  toJSON(): unknown {
    return { version: VERSION, choices: [...this.#choices.values()] };
  }

  #configured(fader: Fader): string {
    const { listed, master } = this.#settings;
    return JSON.stringify([listed.get(fader), fader === undefined && master]);
  }
}
