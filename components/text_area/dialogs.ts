import type { Env } from "../base/env.ts";
import { optional } from "../base/services.ts";
import type { DialogSession, Section } from "../base/sessions/dialog.ts";

/** The text area's use of the Dialog service, which starts only when something is asked. */
export class Dialogs {
  #session?: Promise<DialogSession | undefined>;
  #asking = false;

  /** `denied` hears of what could not be shown. */
  constructor(private readonly env: Env, private readonly denied: (text: string) => void) {}

  /** Calls back with the key of the answer. While one question is open, others are dropped. */
  choose(question: string, answers: Record<string, string>, then: (key: string) => void): void {
    if (this.#asking) return;
    this.#show(question, async (dialog) => {
      this.#asking = true;
      const key = await dialog.choose(question, answers);
      this.#asking = false;
      if (key !== undefined) this.env.guard(then)(key);
    });
  }

  page(title: string, sections: readonly Section[]): void {
    this.#show(`${title} help.`, (dialog) => dialog.page(title, sections));
  }

  #show(subject: string, show: (dialog: DialogSession) => Promise<void>): void {
    this.#session ??= optional(this.env.open("Dialog", {}));
    const showing = this.#session.then(this.env.guard((dialog) => {
      if (dialog) void this.env.guard(show)(dialog);
      else this.denied(`${subject} No Dialog service is routed here to show that`);
    }));
    this.env.track(showing, { holdInput: true });
  }
}
