import { Problem } from "../../config/problem.ts";
import { parseArguments } from "./arguments.ts";
import { commandNamed } from "./runner.ts";
import { splitWords } from "./words.ts";

/** Says what is wrong with a line of the command language, without running it. */
export function commandComplaint(line: string): string | undefined {
  try {
    const [name, ...words] = splitWords(line);
    if (name) parseArguments(commandNamed(name.text), words);
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    const hint = error.message.startsWith("unknown command") ? ` (for sh, write: shell '…')` : "";
    return error.message + hint;
  }
}
