import { ASCII } from "./charsets.ts";
import { Colors } from "./colors.ts";
import type { Events } from "./events.ts";
import { initialModes } from "./modes.ts";
import { type Screen, tabStops } from "./screen.ts";

/** Entries in the stack of titles and in each stack of keyboard flags. Overflow drops the oldest. */
export const MAX_STACK = 16;

/** Adds `value` to a bounded stack. */
export function pushBounded<Value>(stack: Value[], value: Value): void {
  if (stack.push(value) > MAX_STACK) stack.shift();
}

let windows = 0;

/** All that a program's output can change. */
export class State {
  readonly screen: Screen;
  readonly events: Events;
  readonly colors = new Colors();
  title = "";
  titles: string[] = [];
  /** DEC modes kept by XTSAVE. */
  readonly savedModes = new Map<number, boolean>();
  /** Starts every link id, since the outer terminal would join equal ids of two windows. */
  linkPrefix = `w${++windows}-`;
  /** An OSC 99 notification whose last part is still to come. */
  notice = { id: "", title: "", body: "" };

  constructor(screen: Screen, events: Events) {
    this.screen = screen;
    this.events = events;
  }

  reply(text: string): void {
    this.events.reply?.(text);
  }

  setTitle(title: string): void {
    if (title === this.title) return;
    this.title = title;
    this.events.title?.(title);
  }

  setSynchronized(on: boolean): void {
    if (this.screen.modes.synchronized === on) return;
    this.screen.modes.synchronized = on;
    this.events.sync?.(on);
  }

  /** DECSTR. */
  softReset(): void {
    const { screen, screen: { modes, pen } } = this;
    modes.insert =
      modes.origin =
      modes.reverseWrap =
      modes.sideMargins =
        false;
    modes.cursorKeys = modes.keypad = false;
    modes.autowrap = modes.cursorVisible = true;
    modes.cursorShape = modes.modifyOtherKeys = 0;
    screen.resetMargins();
    screen.charsets = [ASCII, ASCII, ASCII, ASCII];
    screen.shift = screen.singleShift = 0;
    screen.page.saved = undefined;
    pen.fg = pen.bg = pen.attrs = 0;
    pen.setExtra(0, undefined);
  }

  /** RIS. The history is the user's, so it stays. */
  reset(): void {
    const { screen } = this;
    this.setSynchronized(false);
    this.softReset();
    Object.assign(screen.modes, initialModes());
    screen.pages = screen.pages.map(() => ({ saved: undefined, keyFlags: [] }));
    screen.useAlternate(false);
    screen.alternate?.clearAll();
    screen.main.clearAll();
    screen.unwrap(-1);
    screen.moveTo(0, 0);
    screen.tabs = tabStops(screen.rows.width);
    this.colors.own.clear();
    this.savedModes.clear();
    this.titles = [];
  }
}
