/** Writes the rules of windows that come, and clears up after those that go. */
import type { XmlNode } from "../../config/xml.ts";
import { clamp } from "../base/geometry.ts";
import { policyFor } from "../base/label.ts";
import type { ListedWindow } from "../base/reports/window_stack.ts";
import type { Placement } from "../base/sessions/layout.ts";
import { arrange, screenArea, spotOf } from "./arrangement.ts";
import { type Desk, raise, withRule } from "./desk.ts";
import { floatIn } from "./floating.ts";
import { covering, focusWindow, repairFocus, screenOfLabel } from "./focus.ts";
import { type Assign, floats, isExact, ruleFor, type Rules, screenHolding } from "./rules.ts";
import { LONGEST_SIDE, readAssign } from "./rules_xml.ts";
import { emptyScreen, fetchScreen, fitMonitors } from "./screens.ts";
import { tidy } from "./tile_tree.ts";
import { tileOn } from "./tiling.ts";

/** How many automatic rules wait for windows that are not there. The oldest go first. */
const MOST_REMEMBERED = 256;

function dropRules(desk: Desk, dropped: readonly Assign[]): Desk {
  if (!dropped.length) return desk;
  const gone = new Set(dropped);
  const assigns = desk.rules.assigns.filter((assign) => !gone.has(assign));
  return { ...desk, rules: tidy({ ...desk.rules, assigns }) };
}

function forgetOldest(desk: Desk): Desk {
  const present = new Set<string | undefined>(desk.windows.map(({ label }) => label));
  const waiting = desk.rules.assigns.filter((assign) => assign.auto && !present.has(assign.label));
  return dropRules(desk, waiting.slice(MOST_REMEMBERED));
}

/** Returns what the config asks for a window without a rule of its own. */
function wishFor(desk: Desk, config: XmlNode, label: string): Assign | undefined {
  const rule = ruleFor(desk.rules, label);
  const policy = rule && isExact(rule) ? undefined : policyFor(config, label);
  if (!policy) return rule;
  const wish = readAssign(policy);
  return { ...wish, ...(floats(wish) ? {} : { x: "any", y: "any" }), place: "float" };
}

/** Puts a window on a screen of the layouter's choosing, by an automatic rule if it has none. */
function placeAnew(
  desk: Desk,
  window: ListedWindow,
  wish: Assign,
  placement: Placement,
  after?: number,
): Desk {
  const { label } = window;
  const { how, at, beside } = placement;
  const name = placement.screen ?? spotOf(desk, beside)?.screen.tile.name ??
    (wish.place && screenHolding(desk.rules, wish.target)?.name) ?? desk.screen;
  const screen = screenArea(desk, name);
  if (!screen) return desk;
  const asked = how !== undefined || at !== undefined || beside !== undefined;
  const floating = asked ? how === "float" || !!at : wish.place === "float" || floats(wish);
  const flags = wish.place && !asked ? wish : {};
  const own = isExact(wish);
  let next = withRule(desk, label, { auto: !own || wish.auto, hidden: flags.hidden });
  if (floating) {
    const given = at && {
      x: at.x - screen.rect.x,
      y: at.y - screen.rect.y,
      width: clamp(at.width, 1, LONGEST_SIDE),
      height: clamp(at.height, 1, LONGEST_SIDE),
    };
    const numbers = floatIn(desk, window, screen, given ?? (asked && own ? {} : wish));
    const home = !own || wish.auto ? undefined : floats(wish) ? wish.home : wish.target;
    next = withRule(next, label, { ...numbers, home });
    next = { ...next, rules: tidy(next.rules) };
  } else {
    const side = how === "right" ? "right" : how === "down" ? "bottom" : undefined;
    next = tileOn(next, label, screen.tile.name, { side, beside, after });
  }
  return forgetOldest(raise(withRule(next, label, { maximized: flags.maximized }), label));
}

/** Gives a window its exact rule, with numbers if it floats. `after` counts as focused. */
function placeByRules(desk: Desk, config: XmlNode, window: ListedWindow, after?: number): Desk {
  const { label } = window;
  const wish = wishFor(desk, config, label);
  if (!wish) return desk;
  if (wish.place) return placeAnew(desk, window, wish, {}, after);
  const own = isExact(wish);
  const numbers = [wish.x, wish.y, wish.width, wish.height];
  if (own && (!floats(wish) || numbers.every((value) => typeof value === "number"))) return desk;
  let area = arrange(desk).targets.get(wish.target)?.area;
  if (!area) return desk;
  // Splitting a tile has moved its windows into the first part.
  while (!floats(wish) && area.children[0]?.tile.auto) area = area.children[0];
  const place = floats(wish) ? floatIn(desk, window, area, wish) : { target: area.tile.name };
  const next = withRule(desk, label, { ...place, maximized: wish.maximized, hidden: wish.hidden });
  return own ? next : raise(next, label);
}

function placeAsAsked(desk: Desk, config: XmlNode, window: ListedWindow, asked: Placement): Desk {
  let { screen } = asked;
  if (asked.newScreen) {
    ({ desk, name: screen } = emptyScreen(desk));
    if (asked.focus !== false) desk = fetchScreen(desk, screen);
  }
  const elsewhere = screen !== undefined && screen !== screenOfLabel(desk, window.label);
  if (!elsewhere && (asked.how ?? asked.at ?? asked.beside) === undefined) {
    return placeByRules(desk, config, window);
  }
  return placeAnew(desk, window, wishFor(desk, config, window.label) ?? {}, { ...asked, screen });
}

function admit(before: Desk, config: XmlNode, window: ListedWindow, asked: Placement): Desk {
  const { id, label } = window;
  const listed = {
    ...before,
    windows: [...before.windows, window],
    history: [...before.history, id],
  };
  // Windows with one label share a rule, which the first of them has settled.
  const shares = before.windows.some((other) => other.label === label);
  const desk = shares ? listed : placeAsAsked(listed, config, window, asked);
  if (asked.focus === false) return desk;
  // A window that returns to a loaded layout leaves it as it is, whatever the order of return.
  const returns = ruleFor(desk.rules, label) === ruleFor(before.rules, label);
  const cover = returns && !desk.zoomed ? covering(desk, id)[0] : undefined;
  return focusWindow(desk, cover?.id ?? id);
}

/**
 * Takes in the window list. `placementOf` is asked once for each new window. One that closes leaves
 * its place to the next with its label, if that is `expected`.
 */
export function withWindows(
  desk: Desk,
  config: XmlNode,
  windows: readonly ListedWindow[],
  placementOf: (label: string) => Placement,
  expected: Iterable<string> = [],
): Desk {
  const known = new Map(desk.windows.map(({ id, label }) => [id, label]));
  const isKnown = ({ id, label }: ListedWindow): boolean => known.get(id) === label;
  const staying = windows.filter(isKnown);
  if (staying.length < known.size) {
    const labels = new Set([...staying.map(({ label }) => label), ...expected]);
    const closed = desk.windows.filter(({ label }) => !labels.has(label))
      .flatMap(({ label }) => ruleFor(desk.rules, label) ?? [])
      .filter((rule) => rule.auto && isExact(rule));
    const history = desk.history.filter((id) => staying.some((window) => window.id === id));
    desk = repairFocus(dropRules({ ...desk, windows: staying, history }, closed));
  }
  for (const window of windows.filter((window) => !isKnown(window))) {
    desk = admit(desk, config, window, placementOf(window.label));
  }
  return { ...desk, windows };
}

/**
 * Starts over from `rules`. Windows that these leave to the layouter are placed anew, but those of
 * other screens stay there: else one edit would heap the whole session on the current screen.
 */
export function withRules(before: Desk, config: XmlNode, rules: Rules): Desk {
  let desk: Desk = { ...before, rules, zoomed: false };
  let previous: number | undefined;
  for (const window of before.windows) {
    const screen = screenOfLabel(before, window.label);
    const wish = wishFor(desk, config, window.label);
    if (!wish?.place || wish.target !== undefined) continue;
    if (screen === before.screen || !screenArea(desk, screen)) continue;
    desk = placeAnew(desk, window, wish, { screen }, previous);
    previous = window.id;
  }
  return desk;
}

/** Makes a desk whole after any change: every monitor has a screen, every window a rule. */
export function settle(desk: Desk, config: XmlNode): Desk {
  desk = fitMonitors(desk);
  const { focus, history } = desk;
  if (!screenArea(desk, desk.screen)?.visible) desk = { ...repairFocus(desk), focus, history };
  let previous: number | undefined;
  for (const window of desk.windows) {
    desk = placeByRules(desk, config, window, previous);
    previous = window.id;
  }
  return repairFocus(desk);
}
