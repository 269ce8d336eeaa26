import { print } from "../base/standard_streams.ts";
import { synopsis } from "../control/arguments.ts";
import { COMMANDS } from "../control/table.ts";

/** Prints how each command is written, and what it does. */
export function listCommands(): number {
  print(COMMANDS.map((command) => `${synopsis(command)}\n    ${command.summary}\n`).join(""));
  return 0;
}
