import { readBool, readInt } from "../../config/values.ts";
import type { Grid } from "../../terminal/cells/grid.ts";
import type { Env } from "../base/env.ts";
import type { Rect } from "../base/geometry.ts";
import { openRom, type Rom } from "../base/report.ts";
import type { KeyPath } from "../base/reports/keys.ts";
import { OVERVIEW } from "../base/reports/overview.ts";
import { RESERVED } from "../base/reports/shell.ts";
import { WINDOW_LIST } from "../base/reports/window_stack.ts";
import { openTheme } from "../base/theme.ts";
import { freeArea, Overlay } from "../base/widgets/overlay.ts";
import { keyBox } from "./key_box.ts";
import { switcher } from "./switcher.ts";

/** Who knows the keys has typed the next one by then, and sees no box. */
const DEFAULT_DELAY_MS = 500;

/** A picture and its place. */
export interface Popup {
  readonly rect: Rect;
  paint(grid: Grid): void;
}

/** Keeps the overlay that goes with the key sequence on the screen. */
export async function follow(env: Env, path: Rom<KeyPath | undefined>): Promise<void> {
  const [theme, overview, windows, reserved] = await Promise.all([
    openTheme(env),
    openRom(env, OVERVIEW),
    openRom(env, WINDOW_LIST),
    openRom(env, RESERVED),
  ]);
  const changed = (): void => env.post(update);
  const gui = await env.open("Gui", { onMode: changed });
  let overlay: Overlay | undefined;
  let popup: Popup | undefined;
  let delay: Disposable | undefined;
  let due = false;

  function popupFor({ fired, next }: KeyPath, area: Rect): Popup | undefined {
    const { attrs } = env.config.value;
    if (fired?.action === "next_window" || fired?.action === "prev_window") {
      if (readBool(attrs.switcher) === false) return;
      return switcher(overview.value, { windows: windows.value, area, theme: theme.value });
    }
    // Who has fired a binding and holds the key for more wants to see the windows.
    if (fired || !next.length || readBool(attrs.hints) === false) return;
    const ms = readInt(attrs.delay_ms) ?? DEFAULT_DELAY_MS;
    if (due || ms <= 0) {
      return keyBox(next, { area, theme: theme.value, atTop: reserved.value.top > 0 });
    }
    delay ??= env.clock.after(ms, () => {
      due = true;
      changed();
    });
  }

  function update(): void {
    if (!path.value) {
      delay?.[Symbol.dispose]();
      [delay, due] = [undefined, false];
    }
    const area = freeArea(gui.mode, overview.value.display, reserved.value);
    popup = path.value && popupFor(path.value, area);
    if (popup) {
      overlay ??= new Overlay(gui, env.guard((grid) => popup?.paint(grid)));
      overlay.show(popup.rect, area, theme.value);
    } else {
      overlay?.[Symbol.dispose]();
      overlay = undefined;
    }
  }

  for (const rom of [path, theme, overview, windows, reserved, env.config]) rom.watch(changed);
}
