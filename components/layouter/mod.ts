/** The layouter: decides the place, size, stacking and focus of windows, and draws nothing. */
import { Problem } from "../../config/problem.ts";
import type { InputEvent } from "../../terminal/keys/event.ts";
import type { Env } from "../base/env.ts";
import type { Binding } from "../base/keys/press_tree.ts";
import { openRom } from "../base/report.ts";
import { RESERVED } from "../base/reports/shell.ts";
import {
  DECORATOR_MARGINS,
  FOCUS_REQUEST,
  HOVER,
  WINDOW_LIST,
} from "../base/reports/window_stack.ts";
import { optional } from "../base/services.ts";
import type { CheckpointArgs } from "../base/sessions/checkpoint.ts";
import type { GuiArgs } from "../base/sessions/gui.ts";
import type { LayoutSession } from "../base/sessions/layout.ts";
import { settle } from "./admission.ts";
import { activate, commitFocus, requestFocus, useMonitor } from "./focus.ts";
import { Arrivals, withMode } from "./inputs.ts";
import { type Keys, startKeys } from "./keys.ts";
import { Layouter } from "./layouter.ts";
import { recall, remember } from "./memory.ts";
import { openPublisher } from "./publisher.ts";
import { RulesFile } from "./rules_file.ts";

function layoutSession(layouter: Layouter, arrivals: Arrivals, absorb: () => void): LayoutSession {
  return {
    act: (action, target) => layouter.act(action, target),
    focus(id: number): void {
      layouter.update((desk) => activate(desk, id));
      if (layouter.desk.focus === id) return;
      throw new Problem(`no rule shows window @${id}, assign it to a target that exists`);
    },
    place: (label, placement) => arrivals.expect(layouter.desk, label, placement),
    useDisplay(name: string): void {
      // This comes before each key, and the monitor may be newer than its announcement.
      if (!layouter.desk.monitors.some((monitor) => monitor.name === name)) absorb();
      const desk = useMonitor(layouter.desk, name);
      if (desk !== layouter.desk) layouter.update(() => desk);
    },
    [Symbol.dispose](): void {},
  };
}

function takeInput(layouter: Layouter, keys: Keys, event: InputEvent): void {
  if (event.type === "motion") layouter.update((desk) => layouter.controller.point(desk, event));
  // A binding that does the same finds nothing left to do.
  if (event.type === "press" && event.key === "BTN_LEFT") layouter.act("drag");
  if (event.type === "release" && event.key === "BTN_LEFT") layouter.act("drop");
  keys.feed(event);
}

/** What the sessions call. There is nothing to call until all of them are open. */
type Listeners = Partial<GuiArgs & CheckpointArgs & { onFile(): void }>;

/** Starts the layouter, which provides Layout. */
export async function start(env: Env): Promise<void> {
  let listeners: Listeners = {};
  const [
    windows,
    hover,
    margins,
    reserved,
    focusRequest,
    publisher,
    file,
    control,
    checkpoint,
    gui,
  ] = await Promise.all([
    openRom(env, WINDOW_LIST),
    openRom(env, HOVER),
    openRom(env, DECORATOR_MARGINS),
    openRom(env, RESERVED),
    openRom(env, FOCUS_REQUEST),
    openPublisher(env),
    RulesFile.open(env, () => listeners.onFile?.()),
    optional(env.open("Control", {})),
    optional(
      env.open("Checkpoint", { save: (lifetime) => listeners.save?.(lifetime), eager: true }),
    ),
    env.open("Gui", {
      label: "input",
      onInput: (event) => listeners.onInput?.(event),
      onMode: () => listeners.onMode?.(),
    }),
  ]);
  const memory = recall(checkpoint?.restored);
  const arrivals = new Arrivals(memory?.history);
  const layouter = new Layouter(env, publisher, file, () => checkpoint?.changed());
  const keys = await startKeys(env, {
    onBinding(binding: Binding): void {
      if (binding.command !== undefined) control?.run(binding.command);
      else layouter.press(binding);
    },
    onEnd(): void {
      layouter.controller.endSequence();
      layouter.update(commitFocus);
    },
  });

  const absorb = (): void =>
    layouter.update((before, config) => {
      const desk = withMode({ ...before, margins: margins.value }, gui.mode, reserved.value);
      if (windows.value === desk.windows) return desk;
      return layouter.controller.follow(
        arrivals.admit(settle(desk, config), config, windows.value),
      );
    });
  listeners = {
    onInput: (event) => takeInput(layouter, keys, event),
    onMode: () => env.post(absorb),
    onFile: () => layouter.takeEdit(),
    save: (lifetime) =>
      remember(
        {
          history: arrivals.history(layouter.desk),
          document: layouter.document,
          known: file.known,
        },
        lifetime,
      ),
  };

  env.config.watch((config) => layouter.configure(config));
  layouter.restore(memory);
  for (const rom of [margins, reserved, windows]) rom.watch(absorb);
  hover.watch((value) => layouter.update((desk) => layouter.controller.hover(desk, value)));
  // A request from before a restart has been served.
  let requestId = memory ? focusRequest.value.id : 0;
  focusRequest.watch(({ id, label }) => {
    if (id !== requestId) layouter.update((desk) => requestFocus(desk, label));
    requestId = id;
  });
  env.provide("Layout", () => layoutSession(layouter, arrivals, absorb));
}
