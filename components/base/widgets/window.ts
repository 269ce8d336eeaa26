import type { Grid } from "../../../terminal/cells/grid.ts";
import type { Surface } from "../../../terminal/cells/surface.ts";
import type { InputEvent } from "../../../terminal/keys/event.ts";
import type { Env } from "../env.ts";
import { isEmpty, type Point, type Size } from "../geometry.ts";
import type { WindowStatus } from "../sessions/gui.ts";
import { openTheme, type Theme } from "../theme.ts";
import { Canvas } from "./canvas.ts";

/** What a component puts in its window. None of it is called before `openWindow` has resolved. */
export interface WindowContent {
  /** Draws all of it on a blank grid, and sets `grid.cursor` to show one. */
  paint(grid: Grid, theme: Theme): void;
  /** Takes an event, with the pointer's latest place. A repaint follows by itself. */
  input(event: InputEvent, pointer: Point): void;
  /** The user asks to close the window. Without this, the component exits. `killed` allows no question. */
  close?(killed: boolean): void;
  /** The size to ask for when floating. Without it, the layouter chooses. */
  readonly size?: Size;
  /** It is no window until `Window.show` makes it one. */
  readonly hidden?: boolean;
}

export interface Window {
  /** For `WindowPort.surface`. It also tells the window's size. */
  readonly surface: Surface;
  /** For `WindowPort.input`. */
  input(event: InputEvent): void;
  /** Says that something other than input, size or theme has changed the picture. */
  repaint(): void;
  title(text: string): void;
  status(status: WindowStatus): void;
  /** Takes the window away while the component stays, or brings it back as a new one. */
  show(shown: boolean): void;
}

/** The size until the layouter has asked for one. */
const FIRST_SIZE: Size = { width: 80, height: 24 };

/** Opens the component's window: one view that takes whatever size the layouter asks for. */
export async function openWindow(env: Env, content: WindowContent): Promise<Window> {
  let pointer: Point = { x: 0, y: 0 };
  let open = false;
  const theme = await openTheme(env);
  const gui = await env.open("Gui", {
    anySize: !content.size,
    onInput: (event) => open && input(event),
    onMode: () => open && env.post(followMode),
  });
  let view = content.hidden ? undefined : gui.view();
  let title = "";
  const canvas = new Canvas(gui, env.guard((grid) => content.paint(grid, theme.value)));

  function input(event: InputEvent): void {
    if (event.type === "motion") pointer = { x: event.x, y: event.y };
    // Keys and clicks mean what they would on the latest picture, whether or not anybody drew it.
    if (event.type === "press" && !event.stroke) canvas.prepare();
    content.input(event, pointer);
    canvas.invalidate();
  }

  function resize({ width, height }: Size): void {
    canvas.invalidate({ width, height });
    view?.place({ x: 0, y: 0, width, height });
  }

  function followMode(): void {
    if (!isEmpty(gui.mode)) resize(gui.mode);
    if (!gui.mode.closed) return;
    if (content.close) content.close(gui.mode.killed ?? false);
    else env.exit(0);
  }

  function present(): void {
    resize(isEmpty(gui.mode) ? content.size ?? FIRST_SIZE : gui.mode);
    view?.front();
  }

  function show(shown: boolean): void {
    if (shown === Boolean(view)) return;
    view?.[Symbol.dispose]();
    view = shown ? gui.view() : undefined;
    view?.title(title);
    if (open && shown) present();
  }

  // By then the caller has its result, which `content` may need.
  env.whenSettled(() => {
    open = true;
    present();
    theme.watch(() => canvas.invalidate());
  });
  return {
    surface: canvas,
    input: env.guard(input),
    repaint: () => canvas.invalidate(),
    title(text: string): void {
      title = text;
      view?.title(text);
    },
    show,
    status: (status) => gui.status(status),
  };
}
