import type { Switches } from "../../base/reports/desktop.ts";
import { parseSwitch } from "../arguments.ts";
import type { Command, Controls } from "../command.ts";

/** Sets a switch by the word `on`, `off` or `toggle`. */
export function setSwitch({ switches }: Controls, name: keyof Switches, word = "toggle"): void {
  const on = parseSwitch(word, switches.value[name]);
  switches.set({ ...switches.value, [name]: on });
}

const SUMMARIES = {
  sync: "Type into every terminal of the screen at once",
  lock: "Pass every key to the window, but the one that unlocks",
  frames: "Show or hide the window frames",
  panel: "Show or hide the panel",
  xray: "Tint and label every window by its domain",
};

export const COMMANDS: readonly Command[] = Object.entries(SUMMARIES).map(([name, summary]) => ({
  name,
  usage: "[on|off]",
  summary,
  run: (desktop, { args }) => setSwitch(desktop, name as keyof Switches, args[0]),
}));
