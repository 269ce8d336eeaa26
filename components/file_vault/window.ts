import { Grid } from "../../terminal/cells/grid.ts";
import type { Env } from "../base/env.ts";
import { optional } from "../base/services.ts";
import { openWindow } from "../base/widgets/window.ts";
import type { Lifecycle } from "./lifecycle.ts";
import { readPassphraseFile } from "./passphrase_file.ts";
import { Sheet } from "./sheet.ts";

/**
 * Gives the vault its window and its port for commands, and returns a function that shows the
 * window. It floats, and goes by itself once the vault has been unlocked.
 */
export async function offerWindow(env: Env, lifecycle: Lifecycle): Promise<() => void> {
  const sheet = new Sheet(lifecycle, () => hide());
  const window = await optional(openWindow(env, sheet));
  const layout = window && await optional(env.open("Layout", {}));
  let placement: Disposable | undefined;
  let shown = false;

  function hide(): void {
    placement?.[Symbol.dispose]();
    placement = undefined;
    window?.show(shown = false);
    sheet.reset();
  }

  function show(): void {
    hide();
    lifecycle.look();
    placement = layout?.place(env.name, { how: "float" });
    window?.show(shown = true);
  }

  let lastState: string | undefined;
  lifecycle.report.watch(({ state }) => {
    window?.repaint();
    if (state === lastState) return;
    lastState = state;
    window?.title(state);
    if (state === "unlocked") hide();
    else sheet.reset();
  });

  await env.open("Control", {
    port: {
      get secret(): boolean {
        return shown;
      },
      surface: () => window?.surface ?? new Grid(1, 1),
      info: () => ({}),
      input: (event) => shown && window?.input(event),
      close: env.guard(hide),
      vault: {
        show: env.guard(show),
        unlock: async (file) => await lifecycle.unlock(readPassphraseFile(file)),
        lock: () => lifecycle.lock(),
      },
    },
  });
  return show;
}
