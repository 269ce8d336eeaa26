/** Turns actions and the pointer into the next desk. */
import { quoted, unknown } from "../../config/nearest.ts";
import { Problem } from "../../config/problem.ts";
import { readInt } from "../../config/values.ts";
import { type ActionName, ACTIONS, isAction, LAYOUTS } from "../base/actions.ts";
import type { Point, Rect } from "../base/geometry.ts";
import type { Hover } from "../base/reports/window_stack.ts";
import { recent, screenArea, type Spot, spotOf } from "./arrangement.ts";
import { type Desk, raise, type Side } from "./desk.ts";
import { focusNextTile, focusToward, moveToward, resizeToward } from "./directions.ts";
import {
  type Drag,
  dragTo,
  dropAt,
  partByPosition,
  previewAt,
  startDrag,
  windowAt,
} from "./drag.ts";
import { toggleFloat } from "./floating.ts";
import { activate, cycleFocus, focusWindow, refocus, uncover } from "./focus.ts";
import { carryToScreen, sendToScreen, toggleMaximized, toggleVisible } from "./moves.ts";
import type { Highlight } from "./outputs.ts";
import { applyPreset } from "./presets.ts";
import {
  addScreen,
  fetchScreen,
  findScreen,
  nameScreen,
  screensInReach,
  steadyOrder,
} from "./screens.ts";

/** What actions need, and do, beyond the desk. */
export interface Surroundings {
  /** The names of the config's screens, in its order. */
  writtenScreens(): readonly string[];
  followsPointer(): boolean;
  /** Asks the client to close its window. */
  close(id: number): void;
  /** Reports the focus again, which ends a client's pointer grab. */
  repeatFocus(): void;
}

type Handler = (desk: Desk, target?: string) => Desk | void;

function onFocused(change: (desk: Desk, spot: Spot, target?: string) => Desk | void): Handler {
  return (desk, target) => {
    const spot = spotOf(desk, desk.focus);
    return spot && change(desk, spot, target);
  };
}

function toward(side: Side, change: (desk: Desk, spot: Spot, side: Side) => Desk): Handler {
  return onFocused((desk, spot) => change(desk, spot, side));
}

function resizing(side: Side): Handler {
  return onFocused((desk, spot, target) => {
    const cells = readInt(target);
    if (target !== undefined && !(cells! > 0)) {
      throw new Problem(`cannot resize by ${quoted(target)}, give a number of cells such as 5`);
    }
    return resizeToward(desk, spot, side, cells);
  });
}

function arrangeAs(desk: Desk, target = ""): Desk {
  const preset = LAYOUTS.find((name) => name === target);
  if (!preset) throw new Problem(unknown("layout", target, LAYOUTS));
  return applyPreset(desk, preset);
}

function hideOrShow(desk: Desk, label?: string): Desk | void {
  const window = desk.windows.find(({ id, label: own }) =>
    label === undefined ? id === desk.focus : own === label || `@${id}` === label
  );
  if (window) return toggleVisible(desk, window.id, window.label);
  if (label === undefined) return;
  throw new Problem(unknown("window", label, desk.windows.map((window) => window.label)));
}

/** Holds what lasts only while keys or buttons are down: none of it is layout. */
export class Controller {
  readonly #around: Surroundings;
  #pointer: Point = { x: 0, y: 0 };
  #hover?: Hover;
  #drag?: Drag;
  /** A drag began over no window, and takes the next one that is hovered. */
  #searching = false;
  #carried?: number;
  #free = false;

  readonly #handlers: Readonly<Record<ActionName, Handler>> = {
    focus_left: toward("left", focusToward),
    focus_down: toward("bottom", focusToward),
    focus_up: toward("top", focusToward),
    focus_right: toward("right", focusToward),
    move_left: toward("left", moveToward),
    move_down: toward("bottom", moveToward),
    move_up: toward("top", moveToward),
    move_right: toward("right", moveToward),
    resize_left: resizing("left"),
    resize_down: resizing("bottom"),
    resize_up: resizing("top"),
    resize_right: resizing("right"),

    next_window: (desk) => cycleFocus(desk, 1),
    prev_window: (desk) => cycleFocus(desk, -1),
    next_tile: focusNextTile,
    last_window(desk: Desk): Desk | void {
      const last = recent(desk).find(({ id, shown }) => shown && id !== desk.focus);
      return last && activate(desk, last.id);
    },
    raise_window: onFocused((desk, { label }) => raise(desk, label)),
    toggle_fullscreen: onFocused(toggleMaximized),
    toggle_float: onFocused((desk, spot) => uncover(toggleFloat(desk, spot), spot.id)),
    toggle_visible: hideOrShow,
    close_window: onFocused((_, { id }) => this.#around.close(id)),
    next_layout: (desk) => applyPreset(desk),
    layout: arrangeAs,

    screen: (desk, target) => this.#turnTo(desk, findScreen(desk.rules, target!)),
    move_to_screen(desk: Desk, target?: string): Desk | void {
      const name = findScreen(desk.rules, target!);
      const spot = spotOf(desk, desk.focus);
      return spot && uncover(sendToScreen(desk, spot, name), spot.id);
    },
    next_screen: (desk) => this.#turnBy(desk, 1),
    prev_screen: (desk) => this.#turnBy(desk, -1),
    last_screen: (desk) => {
      // Showing a screen moves it to the front, so the rules hold them in the order of use.
      const last = screensInReach(desk).find(({ visible }) => !visible);
      return last && this.#turnTo(desk, last.tile.name);
    },
    new_screen: (before, title) => {
      const { desk, name } = addScreen(before);
      return nameScreen(this.#turnTo(desk, name), title);
    },
    name_screen: nameScreen,
    pick_up: onFocused((desk, { id, label }) => {
      this.#carried = id;
      return raise(desk, label);
    }),
    place_down: () => void (this.#carried = undefined),

    drag: (desk) => this.#grab(desk),
    drop: (desk) => this.#drop(desk),
    free_arrange: () => void (this.#free = true),
    strict_arrange: () => void (this.#free = false),
    release_grab: () => this.#around.repeatFocus(),
    none: () => {},
  };

  constructor(around: Surroundings) {
    this.#around = around;
  }

  get dragging(): boolean {
    return this.#drag?.moved === true;
  }

  get highlight(): Highlight | undefined {
    const { id, part } = this.#drag ?? this.#hover ?? {};
    return id && part ? { id, part, pressed: this.#drag !== undefined } : undefined;
  }

  preview(desk: Desk): Rect | undefined {
    return this.#drag && previewAt(desk, this.#drag, this.#pointer);
  }

  /** Runs an action. Throws a `Problem` if it or its target makes no sense. */
  act(desk: Desk, action: string, target?: string): Desk {
    if (!isAction(action)) throw new Problem(unknown("action", action, Object.keys(ACTIONS)));
    const { target: usage, optionalTarget } = ACTIONS[action];
    if (usage && !optionalTarget && target === undefined) {
      throw new Problem(`action ${action} needs a target, add ${usage}`);
    }
    return this.#handlers[action](desk, target) ?? desk;
  }

  /** The last key is up. A release that was lost must not leave a window in the hand. */
  endSequence(): void {
    this.#carried = undefined;
  }

  point(desk: Desk, { x, y }: Point): Desk {
    this.#pointer = { x, y };
    const drag = this.#drag;
    if (drag && (x !== drag.from.x || y !== drag.from.y)) this.#drag = { ...drag, moved: true };
    return this.follow(desk);
  }

  /** Applies the drag under way, if any, to a desk whose windows may have changed size. */
  follow(desk: Desk): Desk {
    return this.#drag ? dragTo(desk, this.#drag, this.#pointer) : desk;
  }

  hover(desk: Desk, hover: Hover | undefined): Desk {
    const entered = hover && hover.id !== this.#hover?.id;
    this.#hover = hover;
    if (this.#searching) return this.#grab(desk);
    const follows = entered && !this.#drag && !this.#carried && this.#around.followsPointer();
    return follows && spotOf(desk, hover.id)?.visible ? focusWindow(desk, hover.id) : desk;
  }

  #grab(desk: Desk): Desk {
    if (this.#drag) return desk;
    const hovered = this.#free ? undefined : spotOf(desk, this.#hover?.id);
    const spot = hovered?.visible ? hovered : windowAt(desk, this.#pointer);
    this.#searching = !spot;
    if (!spot) return desk;
    let part = spot === hovered ? this.#hover?.part : undefined;
    if (this.#free) part = partByPosition(desk, spot, this.#pointer);
    this.#drag = startDrag(spot, part, this.#pointer);
    const next = activate(desk, spot.id);
    return part === "maximizer" ? toggleMaximized(next, spot) : next;
  }

  #drop(desk: Desk): Desk {
    const drag = this.#drag;
    this.#drag = undefined;
    this.#searching = false;
    if (!drag) return desk;
    if (drag.part === "closer" && this.#hover?.part === "closer" && this.#hover.id === drag.id) {
      this.#around.close(drag.id);
    }
    const next = dropAt(desk, drag, this.#pointer);
    return drag.moved && spotOf(next, drag.id)?.visible ? focusWindow(next, drag.id) : next;
  }

  #turnTo(desk: Desk, name: string): Desk {
    const held = spotOf(desk, this.#carried ?? this.#drag?.id);
    if (!held) return refocus(fetchScreen(desk, name));
    return focusWindow(fetchScreen(carryToScreen(desk, held, name), name), held.id);
  }

  #turnBy(desk: Desk, step: 1 | -1): Desk | void {
    const reachable = new Set(screensInReach(desk).map(({ tile }) => tile));
    const order = steadyOrder(desk.rules, this.#around.writtenScreens())
      .filter((screen) => reachable.has(screen));
    const at = order.indexOf(screenArea(desk, desk.screen)?.tile!);
    const next = order[(at + step + order.length) % order.length];
    return next && this.#turnTo(desk, next.name);
  }
}
