import { located } from "../../config/problem.ts";
import { childrenOf } from "../../config/xml.ts";
import type { Env } from "../base/env.ts";
import { openRom } from "../base/report.ts";
import { OVERVIEW } from "../base/reports/overview.ts";
import { type ListedWindow, WINDOW_LIST } from "../base/reports/window_stack.ts";
import type { WindowEvent } from "../base/window_port.ts";
import { Hook, type HookEvent } from "./hook.ts";
import { OutputWatch } from "./output_watch.ts";

type Details = Readonly<Record<string, string>>;

/** Runs the command of each `<on>` when its event happens. */
export async function start(env: Env): Promise<void> {
  let hooks: Hook[] = [];
  const watches = new Map<string, OutputWatch>();
  const [windows, overview] = await Promise.all([
    openRom(env, WINDOW_LIST),
    openRom(env, OVERVIEW),
  ]);
  const control = await env.open("Control", { onWindowEvent });

  function fire(hook: Hook, label: string, details: Details = {}): void {
    if (!hook.allowance.take()) {
      const text =
        `this ${hook.event} hook fires too often and is rate-limited, see that it does not set itself off`;
      if (!hook.warned) env.warn(located(hook.node, text));
      hook.warned = true;
      return;
    }
    const find = (): ListedWindow | undefined =>
      windows.value.find((window) => window.label === label);
    const before = find();
    // The event comes from inside the window's own code, which the command may well end. By the
    // time that returns, a title set just before is listed, and a window that has ended is not.
    env.post(() => {
      const window = find() ?? before;
      const variables = {
        NITWM_EVENT: hook.event!,
        NITWM_LABEL: label,
        NITWM_ID: window ? `@${window.id}` : "",
        NITWM_TITLE: window?.title ?? "",
        ...details,
      };
      control.run(hook.node.attrs.command!, { env: variables });
    });
  }

  function fireAll(event: HookEvent, label: string, details?: Details): void {
    for (const hook of hooks) if (hook.applies(event, label)) fire(hook, label, details);
  }

  function watchOf(label: string): OutputWatch {
    let watch = watches.get(label);
    if (!watch) {
      const own = hooks.filter((hook) =>
        hook.applies("output", label) || hook.applies("silence", label)
      );
      watch = new OutputWatch(own, env.realClock, (hook, line) => {
        fire(hook, label, line === undefined ? {} : { NITWM_LINE: line });
      });
      watches.set(label, watch);
    }
    return watch;
  }

  function forget(label: string): void {
    watches.get(label)?.[Symbol.dispose]();
    watches.delete(label);
  }

  function onWindowEvent(label: string, event: WindowEvent): void {
    if (event.type === "output") watchOf(label).take(event.bytes);
    else if (event.type === "exit") {
      forget(label);
      fireAll("exit", label, { NITWM_STATUS: `${event.status}` });
    } else if (event.type !== "prompt") fireAll(event.type, label);
  }

  env.config.watch((config) => {
    hooks = childrenOf(config, "on").filter(({ attrs }) => attrs.command).map((node) =>
      new Hook(node, env.realClock)
    );
    [...watches.keys()].forEach(forget);
  });
  let listed = new Set<string>();
  windows.watch((list) => {
    const labels = new Set(list.map(({ label }) => label));
    listed.difference(labels).forEach(forget);
    listed = labels;
  });
  let focused = overview.value.focus;
  overview.watch(({ focus, windows }) => {
    const window = focus === focused ? undefined : windows.find(({ id }) => id === focus);
    focused = focus;
    if (window) fireAll("focus", window.label);
  });
}
