/** Messages that are too long for the panel, in a box beside it. Loaded on first use. */
import { textWidth } from "../../terminal/cells/width.ts";
import type { Env } from "../base/env.ts";
import type { Margins } from "../base/geometry.ts";
import type { Notice } from "../base/reports/desktop.ts";
import type { GuiSession } from "../base/sessions/gui.ts";
import type { Theme } from "../base/theme.ts";
import { drawBox } from "../base/widgets/box.ts";
import { freeArea, Overlay } from "../base/widgets/overlay.ts";
import { wrap } from "../base/widgets/spans.ts";

export interface ToastOptions {
  readonly messages: readonly Notice[];
  readonly theme: Theme;
  readonly display?: string;
  readonly reserved: Margins;
}

/** No screen holds more of a message. In UTF-16 units. */
const LONGEST_MESSAGE = 16_384;
/** On a narrower screen a message would only hide the windows. The log has it too. */
const NARROWEST = 12;

/** Shows the messages in full, as far as the screen has room, until the result is disposed. */
export function showToast(
  env: Env,
  gui: GuiSession,
  options: ToastOptions,
): Disposable | undefined {
  const { messages, theme, display, reserved } = options;
  const area = freeArea(gui.mode, display, reserved);
  if (area.width < NARROWEST || area.height < 3) return;
  const room = area.width - 4;
  const lines = messages.flatMap(({ text }) =>
    wrap(text.slice(0, LONGEST_MESSAGE).trimEnd(), room)
  );
  const height = Math.min(area.height, lines.length + 2);
  const lost = lines.length - Math.max(1, height - 2);
  const more = lost > 0 ? `${lost} more lines` : "";
  const widest = lines.reduce((most, line) => Math.max(most, textWidth(line)), more.length + 4);
  const width = Math.min(area.width, widest + 4);
  const style = messages.some(({ warning }) => warning) ? theme.warning : theme.accent;
  const overlay = new Overlay(
    gui,
    env.guard((grid) => {
      const footer = more ? [[more, theme.muted] as const] : [];
      const inside = drawBox(grid, { x: 0, y: 0, width, height }, { theme, style, footer });
      lines.slice(0, inside.height).forEach((line, i) => grid.text(inside.x, inside.y + i, line));
    }),
    { clickThrough: true },
  );
  const y = reserved.top ? area.y : area.y + area.height - height;
  overlay.show({ x: area.x + area.width - width, y, width, height }, area, theme);
  return overlay;
}
