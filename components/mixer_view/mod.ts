/** A window that shows the mixer's channels and sets their volumes. */
import type { Env } from "../base/env.ts";
import { clamp } from "../base/geometry.ts";
import { openRom } from "../base/report.ts";
import { WINDOW_LIST } from "../base/reports/window_stack.ts";
import { optional } from "../base/services.ts";
import { pressedChord } from "../base/widgets/keys.ts";
import { openWindow } from "../base/widgets/window.ts";
import { Faders } from "./faders.ts";

const WIDTH = 48;

export async function start(env: Env): Promise<void> {
  const opened: { update?: () => void } = {};
  const [mixer, windows] = await Promise.all([
    env.open("Mixer", { onChange: () => opened.update?.() }),
    openRom(env, WINDOW_LIST),
  ]);
  const labels = (): string[] => {
    const ringing = windows.value.filter(({ rings }) => rings).map(({ label }) => label);
    return [...new Set([...ringing, ...mixer.labels()])];
  };
  const faders = new Faders(mixer);
  const window = await openWindow(env, {
    // The master, the hints and room for one more channel.
    size: { width: WIDTH, height: clamp(labels().length + 3, 5, 16) },
    paint: (grid, theme) => faders.paint(grid, theme),
    input(event, pointer): void {
      if (["q", "esc", "ctrl+q"].includes(pressedChord(event) ?? "")) env.exit(0);
      else faders.handle(event, pointer);
    },
  });
  opened.update = () => {
    faders.show(labels());
    window.repaint();
  };
  windows.watch(opened.update);
  await optional(env.open("Control", {
    port: {
      surface: () => window.surface,
      info: () => ({}),
      input: window.input,
      close: () => env.exit(0),
    },
  }));
}
