import type { Reports } from "./reporter.ts";
import type { Client, Scene } from "./scene.ts";

/** Who has the keyboard, and who has been told so. */
export class Focus {
  /** `<config focus="rom">`: no click moves the focus, only the ROM does. */
  byRom = false;
  #romLabel: string | undefined;
  /** The ROM has not been obeyed since it, or the set of sessions, changed. */
  #pending = false;
  /** The session that got `focus_enter` last. */
  #told: Client | undefined;
  /** The user's terminal has the focus of the user's own desktop. */
  #present = true;

  constructor(readonly scene: Scene, readonly reports: Reports) {}

  /** Notes the label in the focus ROM. `obeyRom` acts on it. */
  setRom(label: string | undefined): void {
    this.#romLabel = label;
    this.#pending = true;
  }

  /** Notes that a session has opened, which may be the one that the ROM names. */
  opened(client: Client): void {
    if (client.label === this.#romLabel) this.#pending = true;
  }

  closed(client: Client): void {
    if (this.#told === client) this.#told = undefined;
    if (this.scene.focused === client) this.move(undefined);
  }

  obeyRom(): void {
    if (!this.#pending) return;
    this.#pending = false;
    const client = this.#romLabel === undefined ? undefined : this.scene.find(this.#romLabel);
    if (client === this.scene.focused || (!client && !this.byRom)) return;
    this.reports.focusMovedByRom();
    this.move(client);
  }

  /** Gives the focus to `client`. `tell` lets it know. */
  move(client: Client | undefined): void {
    this.scene.focused = client;
    this.scene.changed();
    this.reports.focus();
  }

  setPresent(present: boolean): void {
    this.#present = present;
  }

  /** Sends `focus_leave` and `focus_enter` so that `client` alone believes it has the keyboard. */
  tell(client: Client | undefined): void {
    const old = this.#told;
    const told = this.#told = this.#present ? client : undefined;
    if (told === old) return;
    old?.send({ type: "focus_leave" });
    told?.send({ type: "focus_enter" });
  }
}
