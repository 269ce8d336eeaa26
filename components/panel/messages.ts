import type { Env } from "../base/env.ts";
import type { Notice } from "../base/reports/desktop.ts";

const NOTICE_MS = 3000;
const WARNING_MS = 8000;
/** A long message stays longer, up to a limit. */
const READING_MS_PER_CHARACTER = 30;
const LONGEST_MS = 20_000;
const MOST_SHOWN = 4;

/** The messages on show. Those that one event set off show together, and replace earlier ones. */
export class Messages {
  shown: readonly Notice[] = [];
  #gathering = false;
  #timer?: Disposable;
  readonly #env: Env;
  readonly #onChange: () => void;

  constructor(env: Env, onChange: () => void) {
    this.#env = env;
    this.#onChange = onChange;
  }

  add(notice: Notice): void {
    if (!this.#gathering) {
      this.shown = [];
      this.#gathering = true;
      this.#env.whenSettled(() => this.#gathering = false);
    }
    const warnings = this.shown.filter(({ warning, text }) => warning && text !== notice.text);
    this.shown = [...warnings, notice].slice(0, MOST_SHOWN);
    const length = this.shown.reduce((sum, { text }) => sum + text.length, 0);
    const least = this.shown.some(({ warning }) => warning) ? WARNING_MS : NOTICE_MS;
    const ms = Math.min(LONGEST_MS, least + length * READING_MS_PER_CHARACTER);
    this.#timer?.[Symbol.dispose]();
    this.#timer = this.#env.clock.after(ms, () => this.clear());
    this.#onChange();
  }

  clear(): void {
    if (this.shown.length === 0) return;
    this.#timer?.[Symbol.dispose]();
    this.shown = [];
    this.#onChange();
  }
}
