import type { Switches } from "../../base/reports/desktop.ts";
import { parseChoice } from "../arguments.ts";
import type { Command, Controls } from "../command.ts";

/** Sets a switch by the word `on`, `off` or `toggle`. */
export function setSwitch({ switches }: Controls, name: keyof Switches, word = "toggle"): void {
  const state = parseChoice(word, "state", ["on", "off", "toggle"]);
  const on = state === "toggle" ? !switches.value[name] : state === "on";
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
