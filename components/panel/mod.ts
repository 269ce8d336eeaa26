/** The panel: one row of each monitor, with its screens, the focused title, hints and messages. */
import { readWord } from "../../config/values.ts";
import { Grid } from "../../terminal/cells/grid.ts";
import type { InputEvent } from "../../terminal/keys/event.ts";
import type { Env } from "../base/env.ts";
import {
  contains,
  type Margins,
  NO_MARGINS,
  type Point,
  type Rect,
  sameRect,
} from "../base/geometry.ts";
import { globalKeyName } from "../base/keys/spelling.ts";
import { openReport, openRom } from "../base/report.ts";
import { NOTICE, type Notice, SESSION, SETTINGS, SWITCHES } from "../base/reports/desktop.ts";
import { KEY_PATH, KEY_TREE } from "../base/reports/keys.ts";
import { XRAY } from "../base/reports/nitpicker.ts";
import { OVERVIEW } from "../base/reports/overview.ts";
import { RESERVED, UNLOCK_KEY } from "../base/reports/shell.ts";
import { WINDOW_LIST } from "../base/reports/window_stack.ts";
import { optional } from "../base/services.ts";
import type { Display, View } from "../base/sessions/gui.ts";
import { bold, openTheme } from "../base/theme.ts";
import { drawSpans, type Span, spansWidth } from "../base/widgets/spans.ts";
import { layOutBar, type Placed } from "./bar.ts";
import { formatTime, untilNextTick } from "./clock.ts";
import { hintsFor } from "./hints.ts";
import { type Hints, screenOn } from "./items.ts";
import { Messages } from "./messages.ts";

const TOP_ROW: Margins = { ...NO_MARGINS, top: 1 };
const BOTTOM_ROW: Margins = { ...NO_MARGINS, bottom: 1 };
/** A newcomer is shown the keys that matter until the global key has been used this often. */
const PRACTICE = 5;

interface Bar {
  readonly view: View;
  readonly rect: Rect;
  readonly grid: Grid;
  readonly placed: readonly Placed[];
}

/** Returns a function that gives a module once it has loaded, and loads it when first called. */
function lazily<T>(env: Env, load: () => Promise<T>, onLoad: () => void): () => T | undefined {
  let module: T | undefined;
  let loading: Promise<void> | undefined;
  return () => {
    if (!loading) {
      env.track(
        loading = load().then((loaded) => {
          module = loaded;
          onLoad();
        }),
      );
    }
    return module;
  };
}

export async function start(env: Env): Promise<void> {
  const [reservedReport, switches] = await Promise.all([
    openReport(env, RESERVED),
    openRom(env, SWITCHES),
  ]);
  let reserved: Margins | undefined;
  function reserve(): Margins {
    const atTop = readWord(env.config.value.attrs.position) === "top";
    const wanted = !switches.value.panel ? NO_MARGINS : atTop ? TOP_ROW : BOTTOM_ROW;
    if (wanted !== reserved) reservedReport.publish(wanted);
    return reserved = wanted;
  }
  reserve();

  const [theme, overview, windows, session, settings, notice, tree, path, xray, unlock, control] =
    await Promise.all([
      openTheme(env),
      openRom(env, OVERVIEW),
      openRom(env, WINDOW_LIST),
      openRom(env, SESSION),
      openRom(env, SETTINGS),
      openRom(env, NOTICE),
      openRom(env, KEY_TREE),
      openRom(env, KEY_PATH),
      openRom(env, XRAY),
      openRom(env, UNLOCK_KEY),
      optional(env.open("Control", {})),
    ]);
  const changed = (): void => env.post(update);
  const messages = new Messages(env, changed);
  const keyLines = lazily(env, () => import("./key_lines.ts"), changed);
  const toasts = lazily(env, () => import("./toast.ts"), changed);
  let bars = new Map<string, Bar>();
  let toast: Disposable | undefined;
  let tick: Disposable | undefined;
  /** How long it is until the first of the clocks on show reads differently. */
  let tickMs = Infinity;
  let pointer: Point = { x: -1, y: -1 };
  let [sequences, keyDown] = [0, false];
  const practice = await optional(env.open("Checkpoint", {
    save: (lifetime) => lifetime === "live" ? { json: { version: 1, sequences } } : undefined,
  }));
  sequences = Object(practice?.restored?.json).sequences ?? 0;
  const gui = await env.open("Gui", { onInput: input, onMode: changed });

  function input(event: InputEvent): void {
    if (event.type === "motion") return void (pointer = event);
    const bar = [...bars.values()].find(({ rect }) => contains(rect, pointer));
    if (event.type === "wheel" && bar) {
      control?.run(["action", event.dy + event.dx > 0 ? "next_screen" : "prev_screen"]);
    }
    if (event.type !== "press" || event.key !== "BTN_LEFT") return;
    const column = pointer.x - (bar?.rect.x ?? 0);
    const hit = bar?.placed.find(({ x, spans }) => column >= x && column < x + spansWidth(spans));
    if (hit?.command) control?.run(hit.command);
    else messages.clear();
  }

  function hintsOn(display: string): Hints {
    const { windows, display: used = display } = overview.value;
    const { name, firstStart } = session.value;
    const here = screenOn(overview.value, display)?.name;
    // A session that is only starting has no window at all.
    const empty = windows.length > 0 && !windows.some(({ screen }) => screen === here);
    return hintsFor({
      theme: theme.value,
      global: globalKeyName(settings.value),
      tree: tree.value,
      path: used === display ? path.value : undefined,
      unlock: switches.value.lock ? unlock.value : undefined,
      lost: name !== undefined && (empty || !!firstStart && sequences < PRACTICE),
      keyLines,
    });
  }

  /** Nothing ticks unless a clock is on show, and a script's frames must repeat exactly. */
  function time(format: string | undefined): string | undefined {
    if (session.value.name === undefined) return;
    const now = new Date();
    tickMs = Math.min(tickMs, untilNextTick(now, format));
    return formatTime(now, format);
  }

  function inline([first, ...rest]: readonly Notice[]): Span[] | undefined {
    if (!first || rest.length || first.text.trimEnd().includes("\n")) return;
    return [[first.text.trimEnd(), bold(first.warning ? theme.value.warning : {})]];
  }

  /** Returns whether the bar tells the messages. */
  function showBar(display: Display, old: Bar | undefined): boolean {
    const { placed, holdsMessage } = layOutBar(env.config.value, {
      theme: theme.value,
      display: display.name,
      session: session.value.name,
      overview: overview.value,
      windows: windows.value,
      switches: { ...switches.value, xray: switches.value.xray || xray.value },
      message: inline(messages.shown),
      time,
      hints: hintsOn(display.name),
    }, { width: display.width, warning: messages.shown.some(({ warning }) => warning) });
    const y = display.y + (reserved === TOP_ROW ? 0 : display.height - 1);
    const rect = { x: display.x, y, width: display.width, height: 1 };
    const grid = new Grid(rect.width, 1);
    grid.clear(theme.value.bar);
    for (const { x, spans } of placed) drawSpans(grid, { x, y: 0 }, spans, theme.value.bar);
    const view = old?.view ?? gui.view();
    const same = old && sameRect(old.rect, rect) &&
      old.grid.cells.every((word, i) => word === grid.cells[i]);
    if (!same) {
      view.buffer(grid);
      view.place(rect);
    }
    if (!old) view.front();
    bars.set(display.name, { view, rect, grid: same ? old.grid : grid, placed });
    return holdsMessage;
  }

  function update(): void {
    const margins = reserve();
    tick?.[Symbol.dispose]();
    toast?.[Symbol.dispose]();
    tick = toast = undefined;
    tickMs = Infinity;
    const before = bars;
    bars = new Map();
    const { displays } = gui.mode;
    const used = displays.find(({ name }) => name === overview.value.display) ?? displays.at(0);
    let told = messages.shown.length === 0;
    for (const display of switches.value.panel ? displays : []) {
      if (showBar(display, before.get(display.name)) && display === used) told = true;
    }
    for (const [name, { view }] of before) if (!bars.has(name)) view[Symbol.dispose]();
    if (tickMs < Infinity) tick = env.realClock.after(tickMs, changed);
    if (told) return;
    toast = toasts()?.showToast(env, gui, {
      messages: messages.shown,
      theme: theme.value,
      display: used?.name,
      reserved: margins,
    });
  }

  let latest: Notice | undefined;
  notice.watch((next) => {
    if (next && next !== latest) messages.add(next);
    latest = next;
  });
  path.watch((next) => {
    if (next && !keyDown) messages.clear();
    if (!next && keyDown && sequences++ < PRACTICE) practice?.changed();
    keyDown = next !== undefined;
  });
  for (
    const rom of [
      theme,
      switches,
      overview,
      windows,
      session,
      settings,
      tree,
      path,
      xray,
      unlock,
      env.config,
    ]
  ) {
    rom.watch(changed);
  }
}
