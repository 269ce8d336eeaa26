/** What a layouter action does, in words for hints and help. */
export interface ActionInfo {
  readonly summary: string;
  /** What its `target` names, as a usage word; absent if it takes none. */
  readonly target?: string;
  /** It also runs without a target. */
  readonly optionalTarget?: boolean;
}

/** The preset layouts, in the order of `next_layout`. */
export const LAYOUTS = ["columns", "rows", "main", "grid"] as const;

const TABLE = {
  focus_left: { summary: "Focus left" },
  focus_down: { summary: "Focus down" },
  focus_up: { summary: "Focus up" },
  focus_right: { summary: "Focus right" },
  move_left: { summary: "Move left" },
  move_down: { summary: "Move down" },
  move_up: { summary: "Move up" },
  move_right: { summary: "Move right" },
  resize_left: { summary: "Resize left", target: "CELLS", optionalTarget: true },
  resize_down: { summary: "Resize down", target: "CELLS", optionalTarget: true },
  resize_up: { summary: "Resize up", target: "CELLS", optionalTarget: true },
  resize_right: { summary: "Resize right", target: "CELLS", optionalTarget: true },

  next_window: { summary: "Next window" },
  prev_window: { summary: "Previous window" },
  next_tile: { summary: "Next tile" },
  last_window: { summary: "Last window" },
  raise_window: { summary: "Raise window" },
  toggle_fullscreen: { summary: "Maximize or restore" },
  toggle_float: { summary: "Float or tile" },
  toggle_visible: { summary: "Hide or show window", target: "LABEL", optionalTarget: true },
  close_window: { summary: "Close window" },
  next_layout: { summary: "Next layout" },
  layout: { summary: "Arrange tiles", target: LAYOUTS.join("|") },

  screen: { summary: "Go to screen", target: "SCREEN" },
  move_to_screen: { summary: "Move to screen", target: "SCREEN" },
  next_screen: { summary: "Next screen" },
  prev_screen: { summary: "Previous screen" },
  last_screen: { summary: "Last screen" },
  new_screen: { summary: "Add a screen", target: "TITLE", optionalTarget: true },
  name_screen: { summary: "Name this screen", target: "TITLE", optionalTarget: true },
  pick_up: { summary: "Carry window" },
  place_down: { summary: "Put window down" },

  drag: { summary: "Start dragging" },
  drop: { summary: "Stop dragging" },
  free_arrange: { summary: "Drag from anywhere" },
  strict_arrange: { summary: "Drag by the frame" },
  release_grab: { summary: "Release the pointer" },
  none: { summary: "Do nothing" },
} as const;

export type ActionName = keyof typeof TABLE;

/** Every action of the layouter, for the press tree and the `action` command. */
export const ACTIONS: Readonly<Record<ActionName, ActionInfo>> = TABLE;

/** Whether `name` is in `ACTIONS`. */
export function isAction(name: string): name is ActionName {
  return Object.hasOwn(ACTIONS, name);
}
