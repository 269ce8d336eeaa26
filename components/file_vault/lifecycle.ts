import { Problem } from "../../config/problem.ts";
import type { Env } from "../base/env.ts";
import { Cell } from "../base/report.ts";
import type { Home } from "./home.ts";
import { passphraseFault, planLayout } from "./sizes.ts";
import { WrongPassphrase } from "./tresor/errors.ts";
import type { Layout, Part } from "./tresor/layout.ts";
import { type Operation, UI_REPORT, type UiConfig, type UiReport } from "./ui.ts";
import type { OnProgress, Vault } from "./vault.ts";

const WRONG_PASSPHRASE_DELAY_MS = 3000;

type Kind = "rekey" | "extend";

/** Takes a vault through Genode's states, as `ui_config`, the window and commands ask. */
export class Lifecycle {
  readonly report: Cell<UiReport> = new Cell(UI_REPORT.empty);
  /** Set exactly while the state is `unlocked`. */
  vault: Vault | undefined;
  /** Resolves when no attempt to create or unlock is under way, leaving out any delay after it. */
  attempt: Promise<unknown> = Promise.resolve();
  /** A vault that is no longer served, until its jobs have ended. */
  #closing: Vault | undefined;
  /** The latest `ui_config`, while it waits for the state in which it counts. */
  #wish: UiConfig | undefined;
  readonly #lastIds: Partial<Record<Kind, string>> = {};
  readonly #jobs = new Set<Promise<void>>();
  #ended = false;

  constructor(private readonly env: Env, private home: Home) {
    this.look();
    env.defer(() => {
      this.#ended = true;
      (this.vault ?? this.#closing)?.[Symbol.asyncDispose]();
    });
  }

  get #state(): UiReport["state"] {
    return this.report.value.state;
  }

  /** Changes the report. Its sizes follow the vault by themselves. */
  update(change: Partial<UiReport> = {}): void {
    if (this.#ended) return;
    const sizes = (this.vault ?? this.#closing)?.sizes;
    this.report.set({ ...this.report.value, ...change, sizes });
  }

  /** Notices a vault that another program has made or removed. */
  look(): void {
    if (!["invalid", "uninitialized", "locked"].includes(this.#state)) return;
    this.update({ state: this.home.occupied ? "locked" : "uninitialized" });
  }

  /** Uses another folder from the next unlocking on. */
  moveTo(home: Home): void {
    this.home = home;
    this.look();
  }

  configure(config: UiConfig): void {
    this.#wish = config;
    this.update({ version: config.version });
    this.look();
    this.#follow();
  }

  /** Has the vault locked, and resolves when it is. */
  async lock(): Promise<void> {
    this.#wish = {};
    this.#follow();
    await this.#at("locked", "uninitialized");
  }

  /** Has the vault unlocked, and resolves when it is. Rejects with the reason if it is not. */
  async unlock(passphrase: string): Promise<void> {
    await this.#at("locked", "uninitialized", "unlocked");
    this.look();
    if (this.#state === "uninitialized") {
      throw new Problem("the vault does not exist, create it in its window", { status: 1 });
    }
    if (this.#state === "locked") this.open(passphrase);
    await this.attempt;
    if (!this.vault) throw new Problem(this.report.value.error ?? "it is locked", { status: 1 });
  }

  /** Unlocks a locked vault or, given a layout, creates one. */
  open(passphrase: string, layout?: Layout): void {
    this.update({ state: layout ? "initializing" : "unlocking", error: undefined });
    this.attempt = this.#open(passphrase, layout);
    this.env.track(this.attempt);
  }

  rekey(id?: string): void {
    this.#run("rekey", id, (vault, onProgress) => vault.rekey(onProgress));
  }

  extend(part: Part, bytes: number, id?: string): void {
    this.#run("extend", id, (vault) => vault.extend(part, bytes));
  }

  #at(...states: UiReport["state"][]): Promise<void> {
    const { promise, resolve } = Promise.withResolvers<void>();
    const watching = this.report.watch(({ state }) => states.includes(state) && resolve());
    this.env.defer(resolve);
    return promise.finally(() => watching[Symbol.dispose]());
  }

  #follow(): void {
    const wish = this.#wish;
    if (!wish || this.#ended) return;
    const { passphrase = "", capacity = 0, journal = 0, rekey, extend } = wish;
    const suitable = !passphraseFault(passphrase);
    // A wish to be locked is met once, so that it does not undo what the user does in the window.
    if (!suitable && !["initializing", "unlocking"].includes(this.#state)) this.#wish = undefined;
    if (this.#state === "uninitialized") {
      const layout = planLayout(capacity, journal);
      if (suitable && typeof layout !== "string") this.open(passphrase, layout);
    } else if (this.#state === "locked") {
      if (suitable) this.open(passphrase);
    } else if (this.#state === "unlocked") {
      if (!suitable) return this.#lock();
      if (rekey && rekey.id !== this.#lastIds.rekey) this.rekey(rekey.id);
      if (extend && extend.id !== this.#lastIds.extend) {
        this.extend(extend.part, extend.bytes, extend.id);
      }
    }
  }

  async #open(passphrase: string, layout: Layout | undefined): Promise<void> {
    const wish = this.#wish;
    let vault;
    try {
      const ask = (): string => passphrase;
      vault = await (layout ? this.home.create(layout, ask) : this.home.open(ask, true));
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
      if (this.#wish === wish) this.#wish = undefined;
      this.#fail(error);
      const again = (): void => {
        this.update({ state: this.home.occupied ? "locked" : "uninitialized" });
        this.#follow();
      };
      if (error instanceof WrongPassphrase) {
        this.env.realClock.after(WRONG_PASSPHRASE_DELAY_MS, again);
      } else again();
      return;
    }
    if (this.#ended) return await vault[Symbol.asyncDispose]();
    this.vault = vault;
    this.update({ state: "unlocked" });
    if (vault.pending) {
      const kind = vault.pending === "extend" ? "extend" : "rekey";
      this.#run(kind, undefined, (vault, onProgress) => vault.resume(onProgress));
    }
    this.#follow();
  }

  #lock(): void {
    const vault = this.#closing = this.vault!;
    this.vault = undefined;
    this.update({ state: "locking", error: undefined });
    const close = async (): Promise<void> => {
      await vault[Symbol.asyncDispose]();
      this.#closing = undefined;
      this.update({ state: "locked" });
      this.#follow();
    };
    if (this.#jobs.size === 0) this.env.track(close());
    else Promise.all(this.#jobs).then(() => this.env.track(close()));
  }

  /** A job may take minutes, so no command waits for it. */
  #run(
    kind: Kind,
    id: string | undefined,
    job: (vault: Vault, onProgress: OnProgress) => Promise<void>,
  ): void {
    const { vault } = this;
    if (!vault || this.report.value[kind]?.running) return;
    if (id !== undefined) this.#lastIds[kind] = id;
    const tell = (change: Partial<Operation>): void =>
      this.update({ [kind]: { id, running: false, finished: false, percent: 0, ...change } });
    const onProgress = (part: number): void => {
      const percent = Math.floor(part * 100);
      if (percent !== this.report.value[kind]?.percent) tell({ running: true, percent });
    };
    this.update({ error: undefined });
    tell({ running: true });
    const failed = this.env.guard((error: unknown) => {
      if (!(error instanceof Problem)) throw error;
      tell({});
      this.#fail(error);
    });
    const running = job(vault, onProgress).then(() => tell({ finished: true }), failed).then(() => {
      this.#jobs.delete(running);
      this.#follow();
    });
    this.#jobs.add(running);
  }

  #fail({ message }: Problem): void {
    this.env.log(message);
    this.update({ error: message });
  }
}
