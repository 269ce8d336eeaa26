import { Allowance, type Rate } from "../base/allowance.ts";
import type { Env } from "../base/env.ts";
import { optional, type SessionOf } from "../base/services.ts";
import { Bell } from "./bell.ts";
import type { Settings } from "./settings.ts";

const BELLS: Rate = { burst: 3, intervalMs: 250 };
export const NOTIFICATIONS: Rate = { burst: 5, intervalMs: 1000 };
const COPIES: Rate = { burst: 10, intervalMs: 200 };

type Rare = "Clipboard" | "Dialog" | "Host";

/** The services that most windows never need, opened on first use and guarded against floods. */
export class Desk {
  readonly #env: Env;
  readonly #settings: () => Settings;
  readonly #sessions = new Map<Rare, Promise<unknown>>();
  readonly #bell: Bell;
  readonly #bells: Allowance;
  readonly #notifications: Allowance;
  readonly #copies: Allowance;
  #lateCopy: string | undefined;
  #asking = false;

  constructor(env: Env, settings: () => Settings) {
    this.#env = env;
    this.#bell = new Bell(env);
    this.#settings = settings;
    this.#bells = new Allowance(env.realClock, BELLS);
    this.#notifications = new Allowance(env.realClock, NOTIFICATIONS);
    this.#copies = new Allowance(env.realClock, COPIES);
  }

  bell(): void {
    if (this.#bells.take()) this.#bell.ring();
  }

  notify(text: string): void {
    if (!this.#notifications.take()) return;
    this.#env.notice(`${this.#env.name}: ${text}`);
    this.#use("Host", (host) => host?.notify(text));
  }

  /** Copies on the user's behalf, and says so if that fails. */
  copy(text: string): void {
    if (!text || !this.#settings().copy) return;
    this.#use("Clipboard", (clipboard) => {
      if (!clipboard?.write(text)) this.#env.notice("Not copied: the clipboard's rules forbid it");
    });
  }

  /** Copies for the program. Of copies in too quick succession, the last one arrives late. */
  copyForProgram(text: string): void {
    if (!this.#settings().copy) return;
    if (this.#lateCopy === undefined) {
      if (this.#copies.take()) {
        return this.#use("Clipboard", (clipboard) => void clipboard?.write(text));
      }
      this.#env.realClock.after(COPIES.intervalMs, () => {
        const latest = this.#lateCopy!;
        this.#lateCopy = undefined;
        this.copyForProgram(latest);
      });
    }
    this.#lateCopy = text;
  }

  /** Reads the clipboard on the user's behalf. */
  paste(take: (text: string) => void): void {
    if (this.#settings().paste) {
      this.#use("Clipboard", (clipboard) => take(clipboard?.read() ?? ""));
    }
  }

  /** Reads the clipboard for the program, if the user allows that. */
  pasteForProgram(take: (text: string) => void): void {
    const { clipboardRead } = this.#settings();
    if (clipboardRead === true) this.paste(take);
    else if (clipboardRead === "ask") {
      const question = `Let "${this.#env.name}" read the clipboard?`;
      this.ask(question, { y: "Allow", n: "Refuse" }, (answer) => {
        if (answer === "y") this.paste(take);
      });
    }
  }

  /**
   * Asks the user, unless a question of this window is still open. `then` gets the key of the
   * answer: "n" if the user cancels, and nothing if there is no way to ask.
   */
  ask(question: string, answers: Record<"y" | "n", string>, then: (answer?: string) => void): void {
    if (this.#asking) return;
    this.#asking = true;
    const answered = this.#env.guard((answer?: string) => {
      this.#asking = false;
      then(answer);
    });
    this.#use("Dialog", (dialog) => {
      if (dialog) dialog.choose(question, answers).then((answer) => answered(answer ?? "n"));
      else answered();
    });
  }

  #use<S extends Rare>(service: S, use: (session: SessionOf<S> | undefined) => void): void {
    const env = this.#env;
    if (!this.#sessions.has(service)) {
      const label = service === "Clipboard" ? "clipboard" : undefined;
      this.#sessions.set(service, optional(env.open<Rare>(service, { label })));
    }
    const opening = this.#sessions.get(service) as Promise<SessionOf<S> | undefined>;
    env.track(opening.then(env.guard(use)), { holdInput: service !== "Host" });
  }
}
