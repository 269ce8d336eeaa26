/** Shows, orders and adds screens, and keeps one on each monitor. */
import { quoted, unknown } from "../../config/nearest.ts";
import { Problem } from "../../config/problem.ts";
import { element } from "../../config/xml.ts";
import { sameRect } from "../base/geometry.ts";
import type { Display } from "../base/sessions/gui.ts";
import type { ScreenArea } from "./areas.ts";
import { arrange, screenArea } from "./arrangement.ts";
import type { Desk } from "./desk.ts";
import { isAutomatic } from "./displays.ts";
import { replaceTile, ruleFor, type Rules, type Screen, screenHolding, tilesIn } from "./rules.ts";

const MOST_SCREENS = 99;

function numberOf(name: string): number | undefined {
  const digits = /^screen_(\d{1,9})$/.exec(name)?.[1];
  return digits === undefined ? undefined : Number(digits);
}

/**
 * Returns the screens in an order that showing one does not change: those with a name of their own
 * as in `written`, then the numbered ones as on the keyboard, where 0 follows 9.
 */
export function steadyOrder({ screens }: Rules, written: readonly string[]): Screen[] {
  const ranks = new Map(written.map((name, index) => [name, index - written.length]));
  const rank = ({ name }: Screen): number => {
    const number = numberOf(name);
    return number === undefined ? ranks.get(name) ?? 0 : number || 9.5;
  };
  return screens.toSorted((a, b) => rank(a) - rank(b) || (a.name < b.name ? -1 : 1));
}

/** Returns the name of the screen that has `word` as its name, title or number. */
export function findScreen({ screens }: Rules, word: string): string {
  const screen = screens.find(({ name }) => name === word) ??
    screens.find(({ title }) => title === word) ??
    screens.find(({ name }) => name === `screen_${word}`);
  if (!screen) throw new Problem(unknown("screen", word, screens.map(({ name }) => name)));
  return screen.name;
}

/**
 * Returns the screen that a key bound to `screen_N` means: the Nth one with a name of its own, such
 * as Genode's `desk`, which no key would reach otherwise, unless `screen_N` is in use.
 */
export function screenOfKey(rules: Rules, written: readonly string[], name: string): string {
  const own = steadyOrder(rules, written).filter((screen) => numberOf(screen.name) === undefined);
  const standIn = own[(numberOf(name) ?? 0) - 1];
  const screen = rules.screens.find((screen) => screen.name === name);
  const inUse = screen?.children.length || screen?.title !== undefined ||
    rules.assigns.some(({ target }) => target === name);
  return standIn && !inUse ? standIn.name : name;
}

function toFront(rules: Rules, name: string | undefined): Rules {
  const screen = rules.screens.find((screen) => screen.name === name);
  if (!screen || screen === rules.screens[0]) return rules;
  return { ...rules, screens: [screen, ...rules.screens.filter((other) => other !== screen)] };
}

/** Whether no hand-written display holds `screen` to a monitor. */
function roams({ displays }: Rules, { display }: Screen): boolean {
  if (display === undefined) return displays.every(isAutomatic);
  return displays.some((node) => node.attrs.name === display && isAutomatic(node));
}

/** Shows the screen `name` on its own monitor, and has the user work there. */
export function visitScreen(desk: Desk, name: string): Desk {
  if (screenArea(desk, name)?.visible) return { ...desk, screen: name };
  return { ...desk, rules: toFront(desk.rules, name), screen: name };
}

/** Shows the screen `name` where the user is, if it may move. A monitor that had it trades. */
export function fetchScreen(desk: Desk, name: string): Desk {
  const [here, there] = [screenArea(desk, desk.screen), screenArea(desk, name)];
  let { rules } = desk;
  if (
    here && there && here.monitor !== there.monitor && roams(rules, there.tile) &&
    (!there.visible || roams(rules, here.tile))
  ) {
    rules = replaceTile(rules, there.tile, { ...there.tile, display: here.tile.display });
    if (there.visible) {
      rules = replaceTile(rules, here.tile, { ...here.tile, display: there.tile.display });
      rules = toFront(rules, here.tile.name);
    }
  }
  return { ...desk, rules: toFront(rules, name), screen: name };
}

/** Returns the screens that the user's monitor can turn to, and the one that it shows. */
export function screensInReach(desk: Desk): ScreenArea[] {
  const here = screenArea(desk, desk.screen);
  return arrange(desk).screens.filter((screen) =>
    screen === here || !screen.visible &&
      (here && sameRect(screen.rect, here.rect) || roams(desk.rules, screen.tile))
  );
}

/** Adds a screen behind the others, on the display of the current one. */
export function addScreen(desk: Desk): Readonly<{ desk: Desk; name: string }> {
  const { screens } = desk.rules;
  if (screens.length >= MOST_SCREENS) {
    throw new Problem(`there are ${MOST_SCREENS} screens already, use an empty one`);
  }
  const numbers = screens.flatMap((screen) => tilesIn(screen))
    .map(({ name = "" }) => numberOf(name) ?? 0);
  const name = `screen_${numbers.reduce((a, b) => Math.max(a, b), 0) + 1}`;
  const display = screenArea(desk, desk.screen)?.tile.display;
  const screen: Screen = { type: "screen", name, display, children: [] };
  return { desk: { ...desk, rules: { ...desk.rules, screens: [...screens, screen] } }, name };
}

/** Returns the next screen after the current one that has no window, adding one if need be. */
export function emptyScreen(desk: Desk): Readonly<{ desk: Desk; name: string }> {
  const { rules } = desk;
  const used = new Set(
    desk.windows.map(({ label }) => screenHolding(rules, ruleFor(rules, label)?.target)),
  );
  const reachable = new Set(screensInReach(desk).map(({ tile }) => tile));
  const order = steadyOrder(rules, []);
  const at = order.findIndex(({ name }) => name === desk.screen);
  const screen = [...order.slice(at + 1), ...order.slice(0, Math.max(0, at))]
    .find((screen) => reachable.has(screen) && !used.has(screen));
  return screen ? { desk, name: screen.name } : addScreen(desk);
}

/** Gives the current screen a title, or takes it away. */
export function nameScreen(desk: Desk, text: string | undefined): Desk {
  const tile = screenArea(desk, desk.screen)?.tile;
  const title = text?.replace(/[\x00-\x1f\x7f-\x9f]/g, " ").trim() || undefined;
  const isTaken = (other: Screen): boolean =>
    other !== tile && (other.name === title || other.title === title);
  if (title !== undefined && desk.rules.screens.some(isTaken)) {
    throw new Problem(`another screen is called ${quoted(title)}, choose another name`);
  }
  return tile ? { ...desk, rules: replaceTile(desk.rules, tile, { ...tile, title }) } : desk;
}

function dropStaleDisplays(rules: Rules, monitors: readonly Display[]): Rules {
  const others = monitors.slice(1).map(({ name }) => name);
  const stale = rules.displays.filter((node) =>
    isAutomatic(node) && !others.includes(node.children[0]?.attrs.label ?? "")
  );
  if (!stale.length) return rules;
  const isLoose = ({ display }: Screen): boolean => stale.some((d) => d.attrs.name === display);
  return {
    ...rules,
    displays: rules.displays.filter((node) => !stale.includes(node)),
    screens: [
      ...rules.screens.filter((screen) => !isLoose(screen)),
      ...rules.screens.filter(isLoose).map((screen) => ({ ...screen, display: undefined })),
    ],
  };
}

function giveScreen(before: Desk, { name: monitor }: Display): Desk {
  const { desk, name } = emptyScreen(before);
  const { tile } = screenArea(desk, name)!;
  const isMine = (node: Rules["displays"][number]): boolean =>
    isAutomatic(node) && node.children[0]?.attrs.label === monitor;
  const others = desk.rules.displays.filter((node) => !isMine(node));
  let display = monitor;
  while (others.some(({ attrs }) => attrs.name === display)) display += "+";
  const capture = element("capture", { label: monitor });
  const displays = [...others, element("display", { name: display, auto: true }, [capture])];
  return { ...desk, rules: replaceTile({ ...desk.rules, displays }, tile, { ...tile, display }) };
}

/** Gives each further monitor a display and a screen, and frees the screens of those now gone. */
export function fitMonitors(desk: Desk): Desk {
  const rules = dropStaleDisplays(desk.rules, desk.monitors);
  if (rules !== desk.rules) desk = { ...desk, rules };
  for (const monitor of desk.monitors.slice(1)) {
    const { screens } = arrange(desk);
    const served = screens.some((screen) => screen.monitor === monitor.name);
    if (!served && screens.length && screens.length < MOST_SCREENS) {
      desk = giveScreen(desk, monitor);
    }
  }
  return desk;
}

/** Takes in new monitors. Each one that stays goes on showing its screen. */
export function withMonitors(desk: Desk, monitors: readonly Display[]): Desk {
  const kept = arrange(desk).screens.filter(({ visible, monitor }) =>
    visible && monitors.some(({ name }) => name === monitor)
  );
  let next = fitMonitors({ ...desk, monitors });
  for (const { tile } of kept) {
    if (screenArea(next, tile.name)?.visible) continue;
    next = { ...next, rules: toFront(next.rules, tile.name) };
  }
  return next;
}
