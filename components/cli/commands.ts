import { synopsis } from "../control/arguments.ts";
import { COMMANDS } from "../control/table.ts";
import { print } from "./output.ts";

/** Prints how each command is written, and what it does. */
export function listCommands(): number {
  print(COMMANDS.map((command) => `${synopsis(command)}\n    ${command.summary}\n`).join(""));
  return 0;
}
