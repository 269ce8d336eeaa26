/** A window that hosts one program on a pseudo-terminal. */
import { readBool } from "../../config/values.ts";
import { childOf } from "../../config/xml.ts";
import type { Env } from "../base/env.ts";
import { openRom } from "../base/report.ts";
import { HOST, SETTINGS, SWITCHES } from "../base/reports/desktop.ts";
import { optional } from "../base/services.ts";
import { portOf } from "./port.ts";
import { readSettings } from "./settings.ts";
import { Terminal } from "./terminal.ts";

export async function start(env: Env): Promise<void> {
  const opened: { terminal?: Terminal } = {};
  const [settings, host, switches, checkpoint] = await Promise.all([
    openRom(env, SETTINGS),
    openRom(env, HOST),
    openRom(env, SWITCHES),
    optional(env.open("Checkpoint", { save: (lifetime) => opened.terminal?.save(lifetime) })),
  ]);
  const gui = readBool(env.node.attrs.window) === false ? undefined : await optional(
    env.open("Gui", {
      anySize: !readSettings(childOf(settings.value, "terminal"), env.config.value).initial,
      onInput: (event) => opened.terminal?.typed(event),
      onMode: () => opened.terminal?.followMode({ mayClose: true }),
    }),
  );
  // This comes last, since a program that is running already may write at the next turn.
  const program = await env.open("Program", {
    onOutput: (bytes) => terminal.write(bytes),
    onExit: (status) => {
      terminal.output.transcript?.flush();
      terminal.run.ended(status);
    },
  });
  const terminal = new Terminal(env, { gui, program, checkpoint, settings, host, switches });
  opened.terminal = terminal;
  terminal.control = await optional(env.open("Control", { port: portOf(terminal) }));
}
