import { quoted } from "../../../config/nearest.ts";
import { Problem } from "../../../config/problem.ts";
import { element } from "../../../config/xml.ts";
import { parseVariable } from "../arguments.ts";
import type { Call, Command, Controls } from "../command.ts";
import { type Opening, openWindow, WINDOW_FLAGS } from "../opening.ts";
import { watchExit } from "../watching.ts";

const PROGRAM_FLAGS = { ...WINDOW_FLAGS, cwd: "DIR", hold: "", env: "K=V" };
const SCRATCH = "scratch";

function terminalFor(call: Call): Opening {
  const given = call.values("env").map((text) => parseVariable(text, "--env "));
  const variables = [...Object.entries(call.caller.env ?? {}), ...given];
  return {
    binary: "terminal",
    label: "shell",
    numbered: true,
    attrs: { cwd: call.path(call.value("cwd") ?? "."), hold: call.has("hold") },
    children: [
      ...call.program.map((value) => element("arg", { value })),
      ...variables.map(([key, value]) => element("env", { key, value })),
    ],
  };
}

async function run(desktop: Controls, call: Call): Promise<void> {
  if (call.program.length === 0) throw new Problem("there is no program, use: run -- PROGRAM ARG…");
  const label = await openWindow(desktop, call, terminalFor(call));
  const status = await watchExit(desktop, call, label, { timeoutMs: Infinity, failure: "" });
  if (status) {
    throw new Problem(`${quoted(call.program[0])} ended with status ${status}`, { status });
  }
}

export const COMMANDS: readonly Command[] = [
  {
    name: "open",
    usage: "[-- PROGRAM ARG…]",
    summary: "Open a shell or a program in a new window",
    flags: PROGRAM_FLAGS,
    run: async (desktop, call) => void await openWindow(desktop, call, terminalFor(call)),
  },
  {
    name: "run",
    usage: "-- PROGRAM ARG…",
    summary: "Open a program, wait for its end, and fail with its status",
    flags: PROGRAM_FLAGS,
    run,
  },
  {
    name: "scratch",
    usage: "",
    summary: "Show or hide the floating scratch shell",
    async run(desktop: Controls, call: Call): Promise<void> {
      if (desktop.windows.find(SCRATCH)) {
        return (await desktop.service("Layout")).act("toggle_visible", SCRATCH);
      }
      const shell = { ...terminalFor(call), label: SCRATCH, numbered: false };
      await openWindow(desktop, call, { ...shell, placement: { how: "float" } });
    },
  },
];
