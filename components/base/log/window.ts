import { readBool } from "../../../config/values.ts";
import { CTRL, type InputEvent } from "../../../terminal/keys/event.ts";
import { copyText } from "../copy_text.ts";
import type { Env } from "../env.ts";
import type { Point } from "../geometry.ts";
import { findLinks, type Link, linkAt } from "../links/find.ts";
import { followLink } from "../links/follow.ts";
import { LinkPicker } from "../links/picker.ts";
import { type Target, targetText } from "../links/syntax.ts";
import { hostPath } from "../path.ts";
import type { LogLines } from "../sessions/log.ts";
import { isClick } from "../widgets/keys.ts";
import { openWindow } from "../widgets/window.ts";
import { type Choices, LogView } from "./view.ts";

const VERSION = 1;

function configured(env: Env): Choices {
  const { label = "", filter = "", wrap, time } = env.config.value.attrs;
  return {
    filter: { label, exact: true, text: filter },
    wrap: readBool(wrap) ?? true,
    times: readBool(time) ?? false,
  };
}

/** Shows `lines` in the component's window. Resolves to a function to call when they have grown. */
export async function openLogWindow(env: Env, lines: LogLines): Promise<() => void> {
  const copy = (text: string): void => copyText(env, text);
  const owner = { copy, close: () => env.exit(0) };
  let view = new LogView(lines, configured(env), owner);
  let picker: LinkPicker | undefined;

  const checkpoint = await env.open("Checkpoint", {
    save: () => ({ json: { version: VERSION, ...view.choices } }),
  });
  let config = env.config.value;
  const saved = checkpoint.restored?.json as Choices & { version?: number } | undefined;
  if (saved?.version === VERSION) view = new LogView(lines, saved, owner);

  /** The links in view, each path made absolute from the folder of the program that logged it. */
  function links(): Link[] {
    const { surface } = window;
    const { rows } = view;
    const cells = {
      width: surface.width,
      copyRow: surface.copyRow.bind(surface),
      wrapped: (y: number) => !rows[y].last,
    };
    return findLinks(cells, { top: 0, bottom: rows.length }).map((link) => {
      const { target } = link;
      const { folder } = view.lines.line(rows[link.from.y].rank);
      if (target.kind !== "file" || !folder) return link;
      return { ...link, target: { ...target, path: hostPath(target.path, folder) } };
    });
  }

  const follow = (target: Target): void => followLink(target, { control, copy });

  function input(event: InputEvent, pointer: Point): void {
    window.surface.prepare?.();
    const click = isClick(event);
    if (picker) {
      const picked = click || event.type === "focus_leave" ? {} : picker.handle(event);
      if (picked) picker = undefined;
      if (picked?.target && picked.copy) copy(targetText(picked.target));
      else if (picked?.target) follow(picked.target);
    } else if (click && event.mods & CTRL) {
      const link = linkAt(links(), pointer);
      if (link) follow(link.target);
    } else {
      view.input(event, pointer);
      if (event.type === "press") checkpoint.changed();
    }
  }

  const window = await openWindow(env, {
    input,
    paint(grid, theme) {
      // The labels must stay on their links, so the log stands still meanwhile.
      view.paint(grid, theme, picker !== undefined);
      picker?.draw(grid, theme);
    },
  });
  const control = await env.open("Control", {
    port: {
      surface: () => window.surface,
      input: window.input,
      close: owner.close,
      info: () => ({ cwd: view.lines.line(view.lines.end - 1).folder }),
      pickLink() {
        window.surface.prepare?.();
        const found = links();
        picker = found.length ? new LinkPicker(found) : undefined;
        window.repaint();
        return Promise.resolve(found.length > 0);
      },
    },
  });
  env.config.watch((next) => {
    if (next === config) return;
    config = next;
    view = new LogView(lines, configured(env), owner);
    window.repaint();
  });
  return () => env.post(window.repaint);
}
