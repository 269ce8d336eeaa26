/** The event filter: stands between the terminals and nitpicker, and knows which keys are bound. */
import { readBool, readWord } from "../../config/values.ts";
import type { InputEvent } from "../../terminal/keys/event.ts";
import type { Env } from "../base/env.ts";
import { type KeyPattern, readPattern, spell } from "../base/keys/pattern.ts";
import { openReport, openRom } from "../base/report.ts";
import { SETTINGS, SWITCHES } from "../base/reports/desktop.ts";
import { KEY_TREE } from "../base/reports/keys.ts";
import { GLOBAL_KEYS } from "../base/reports/nitpicker.ts";
import { OVERVIEW } from "../base/reports/overview.ts";
import { UNLOCK_KEY } from "../base/reports/shell.ts";
import { WINDOW_LIST } from "../base/reports/window_stack.ts";
import { optional } from "../base/services.ts";
import type { EventSession } from "../base/sessions/gui.ts";
import { Filter } from "./filter.ts";
import { Remap } from "./remap.ts";

function readPrefix(text: string | undefined): KeyPattern | undefined {
  return readWord(text) === "none" ? undefined : readPattern(text) ?? readPattern("ctrl+b");
}

export async function start(env: Env): Promise<void> {
  const [nitpicker, control, settings, switches, tree, globals, windows, overview] = await Promise
    .all([
      env.open("Event", {}),
      optional(env.open("Control", {})),
      openRom(env, SETTINGS),
      openRom(env, SWITCHES),
      openRom(env, KEY_TREE),
      openRom(env, GLOBAL_KEYS),
      openRom(env, WINDOW_LIST),
      openRom(env, OVERVIEW),
    ]);

  const unlockReport = await openReport(env, UNLOCK_KEY);

  function titleMatches(pattern: string): boolean {
    const focused = windows.value.find(({ id }) => id === overview.value.focus);
    try {
      return focused !== undefined && new RegExp(pattern).test(focused.title);
    } catch {
      // The schema has warned of it.
      return false;
    }
  }

  const remap = new Remap();
  const filter = new Filter({
    clock: env.clock,
    submit: (event) => nitpicker.submit(event),
    unlock: () => void control?.run(["lock", "off"]),
    titleMatches,
  });
  env.defer(() => filter.releaseAll());

  settings.watch(({ attrs }) => filter.prefix = readPrefix(attrs.prefix));
  tree.watch(({ root }) => filter.root = root);
  globals.watch((keys) => filter.globals = new Set(keys));
  switches.watch(({ lock, mouse }) => {
    filter.setLocked(lock);
    filter.setMouse(mouse);
  });
  env.config.watch((config) => {
    filter.unlockKey = readPattern(config.attrs.unlock) ?? readPattern("ctrl+g")!;
    unlockReport.publish(spell(filter.unlockKey));
    remap.configure(config, readBool(config.attrs.force) ?? false);
  });

  /** The session that pressed last. If it closes, no release will come from it. */
  let typist: EventSession | undefined;
  env.provide("Event", () => {
    const session: EventSession = {
      submit: env.guard((raw: InputEvent): void => {
        if (raw.type === "press") typist = session;
        if (raw.type === "focus_leave") remap.reset();
        const event = remap.apply(raw);
        if (event) filter.feed(event);
      }),
      [Symbol.dispose]: env.guard((): void => {
        if (typist !== session) return;
        remap.reset();
        filter.releaseAll();
      }),
    };
    return session;
  });
}
