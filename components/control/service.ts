import { messageOf } from "../../config/problem.ts";
import type { InputEvent } from "../../terminal/keys/event.ts";
import type { Request } from "../base/env.ts";
import type { Notice } from "../base/reports/desktop.ts";
import { OVERVIEW } from "../base/reports/overview.ts";
import type { ControlSession, RunOptions } from "../base/sessions/control.ts";
import type { Activity } from "./activity.ts";
import type { Reports } from "./reports.ts";
import type { Runner } from "./runner.ts";
import type { Windows } from "./windows.ts";

/** What the service needs of its desktop. */
interface Surroundings {
  readonly windows: Windows;
  readonly reports: Reports;
  readonly activity: Activity;
  tell(notice: Notice): void;
  warn(text: string): void;
}

/** The most of a command's output that the panel is given. */
const MOST_SHOWN = 400;

/** The Control service: components run commands through it, and windows offer their ports. */
export class ControlService {
  constructor(
    private readonly desktop: Surroundings,
    private readonly runner: () => Promise<Runner>,
  ) {}

  open({ label, owner, port, onWindowEvent }: Request<"Control">): ControlSession {
    const { windows } = this.desktop;
    const held = new DisposableStack();
    if (port) {
      held.use(windows.add(label, port));
      held.use(owner.onGone(() => windows.closing(label)));
    }
    if (onWindowEvent) held.use(windows.listen(onWindowEvent));
    return {
      run: (command, options) => this.#run(command, options),
      emit: (event) => windows.emit(label, event),
      broadcast: (event) => this.#broadcast(label, event),
      [Symbol.dispose]: () => held.dispose(),
    };
  }

  async #run(command: string | readonly string[], options?: RunOptions): Promise<void> {
    const { activity } = this.desktop;
    const task = activity.newTask();
    let printed = "";
    const print = (output: string | Uint8Array): void => {
      if (printed.length > MOST_SHOWN) return;
      const part = output.slice(0, MOST_SHOWN);
      printed += typeof part === "string" ? part : new TextDecoder().decode(part);
    };
    const caller = { ...options, print, interactive: true, signal: activity.signal };
    try {
      await activity.during(task, async () => (await this.runner()).runFor(task, command, caller));
      if (printed.trim()) this.desktop.tell({ text: printed.trim(), warning: false });
    } catch (error) {
      if (!activity.signal.aborted) this.desktop.warn(messageOf(error));
    }
  }

  #broadcast(from: string, event: InputEvent): void {
    const placed = this.desktop.reports.value(OVERVIEW).windows;
    const screens = new Map(placed.map(({ label, screen }) => [label, screen]));
    for (const { label, port } of this.desktop.windows.all()) {
      const beside = label !== from && screens.has(label) &&
        screens.get(label) === screens.get(from);
      if (beside && port.terminal) port.input(event);
    }
  }
}
