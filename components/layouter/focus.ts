/** Moves the focus, and keeps it on a window that can be seen. */
import { intersect, isEmpty } from "../base/geometry.ts";
import { arrange, recent, screenArea, type Spot, spotOf } from "./arrangement.ts";
import { type Desk, raise, withRule } from "./desk.ts";
import { ruleFor, screenHolding } from "./rules.ts";
import { visitScreen } from "./screens.ts";

/** Puts the focused window at the head of the history. */
export function commitFocus(desk: Desk): Desk {
  const { focus, history } = desk;
  if (!history.includes(focus) || history[0] === focus) return desk;
  return { ...desk, history: [focus, ...history.filter((id) => id !== focus)] };
}

/** Returns the maximized windows that lie over the window `id`. */
export function covering(desk: Desk, id: number): Spot[] {
  const { spots, byId } = arrange(desk);
  const spot = byId.get(id);
  if (!spot) return [];
  return spots.slice(0, spots.indexOf(spot)).filter((other) =>
    other.maximized && other.shown && other.screen === spot.screen && other.rule !== spot.rule &&
    (other.boundary === spot.screen || !isEmpty(intersect(other.clip, spot.content)))
  );
}

/** Gets a window out from behind maximized ones: by raising it, or else by restoring them. */
export function uncover(desk: Desk, id: number): Desk {
  if (!covering(desk, id).length) return desk;
  const raised = raise(desk, spotOf(desk, id)!.label);
  return covering(raised, id)
    .reduce((next, { label }) => withRule(next, label, { maximized: false }), raised);
}

/** Focuses a window and shows its screen, without touching the history. */
function pointFocus(desk: Desk, id: number): Desk {
  const spot = spotOf(desk, id);
  if (!spot?.shown) return desk;
  return uncover({ ...visitScreen(desk, spot.screen.tile.name), focus: id }, id);
}

/** Focuses a window as the user's latest choice. */
export function focusWindow(desk: Desk, id: number): Desk {
  return commitFocus(pointFocus(commitFocus(desk), id));
}

/** Focuses and raises a window, even one that its rule hides. */
export function activate(desk: Desk, id: number): Desk {
  const label = desk.windows.find((window) => window.id === id)?.label;
  if (label === undefined) return desk;
  if (ruleFor(desk.rules, label)?.hidden) desk = withRule(desk, label, { hidden: false });
  return focusWindow(raise(desk, label), id);
}

/** Focuses the next older (1) or newer (-1) visible window of the history. */
export function cycleFocus(desk: Desk, step: 1 | -1): Desk {
  const ids = desk.history.filter((id) => isAtHand(desk, spotOf(desk, id)));
  const at = ids.indexOf(desk.focus);
  return pointFocus(desk, at < 0 ? ids[0] : ids[(at + step + ids.length) % ids.length]);
}

/** Whether `spot` is visible on the monitor that the user is at. */
export function isAtHand(desk: Desk, spot: Spot | undefined): boolean {
  return spot?.visible === true && spot.screen.monitor === screenArea(desk, desk.screen)?.monitor;
}

/** Raises the windows whose label starts with `prefix`, and focuses the newest. */
export function requestFocus(desk: Desk, prefix: string): Desk {
  const windows = desk.windows.filter(({ label }) => label.startsWith(prefix));
  if (!windows.length) return desk;
  return pointFocus(raise(desk, ...windows.map(({ label }) => label)), windows.at(-1)!.id);
}

/** Returns the name of the screen that the rule of `label` sends its window to. */
export function screenOfLabel({ rules }: Desk, label: string): string | undefined {
  return screenHolding(rules, ruleFor(rules, label)?.target)?.name;
}

/** Gives the focus to the latest window in sight, on the current screen if that has one. */
export function refocus(desk: Desk): Desk {
  const spots = recent(desk).filter((spot) => isAtHand(desk, spot));
  const here = spots.filter(({ screen }) => screen.tile.name === desk.screen);
  const inSight = ({ id }: Spot): boolean => !covering(desk, id).length;
  const focus = (here.find(inSight) ?? spots.find(inSight))?.id ?? 0;
  return commitFocus({ ...commitFocus(desk), focus });
}

/** Makes the current screen a visible one, and moves a focus that is out of sight. */
export function repairFocus(desk: Desk): Desk {
  const current = screenArea(desk, desk.screen);
  if (!current?.visible) {
    const visible = arrange(desk).screens.filter((screen) => screen.visible);
    const monitor = current?.monitor ?? desk.monitors[0].name;
    const screen = visible.find((screen) => screen.monitor === monitor) ?? visible[0];
    desk = { ...desk, screen: screen?.tile.name };
  }
  const fine = isAtHand(desk, spotOf(desk, desk.focus)) && !covering(desk, desk.focus).length;
  return fine ? desk : refocus(desk);
}

/** Has the user work at the monitor `name`, with the screen and the focus that it last had. */
export function useMonitor(desk: Desk, name: string): Desk {
  if (screenArea(desk, desk.screen)?.monitor === name) return desk;
  const isThere = (screen: Spot["screen"]): boolean => screen.visible && screen.monitor === name;
  const screen = recent(desk).map(({ screen }) => screen).find(isThere) ??
    arrange(desk).screens.find(isThere);
  return screen ? refocus({ ...desk, screen: screen.tile.name }) : desk;
}
