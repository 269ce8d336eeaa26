import type { Command } from "commander";
import { ACTIONS } from "../base/actions.ts";
import { print } from "../base/standard_streams.ts";
import { parseChoice } from "../control/arguments.ts";
import { COMMANDS } from "../control/table.ts";
import { listSessions } from "../core/session/remote.ts";

/** Each shell asks `nitwm complete` with the line so far, and offers files if that has nothing. */
const SCRIPTS = {
  bash: `_nitwm() {
  mapfile -t COMPREPLY < <(nitwm complete "\${COMP_WORDS[*]:0:COMP_CWORD+1}" 2>/dev/null)
}
complete -o default -F _nitwm nitwm
`,
  zsh: `#compdef nitwm
_nitwm() {
  local -a found
  found=(\${(f)"$(nitwm complete "\${words[1,CURRENT]}" 2>/dev/null)"})
  if (( $#found )); then compadd -a found; else _files; fi
}
if [[ $funcstack[1] == _nitwm ]]; then _nitwm; else compdef _nitwm nitwm; fi
`,
  fish: `function __nitwm_complete
  nitwm complete (commandline -cp | string collect) 2>/dev/null | string match -r '.+'
  or __fish_complete_path (commandline -ct)
end
complete -c nitwm -f -a '(__nitwm_complete)'
`,
};
const SHELLS = Object.keys(SCRIPTS) as (keyof typeof SCRIPTS)[];

/** Prints the completion script for a shell. */
export function completions(shell: string): number {
  print(SCRIPTS[parseChoice(shell, "shell", SHELLS)]);
  return 0;
}

async function sessionNames(): Promise<string[]> {
  return (await listSessions()).map(({ name }) => name);
}

/** What may follow `words`, which begin with a command of the table. */
async function afterControl([name, ...rest]: readonly string[], begun: string): Promise<string[]> {
  const { flags = {}, usage = "" } = COMMANDS.find((command) => command.name === name) ?? {};
  if (begun.startsWith("-")) return Object.keys(flags).map((flag) => `--${flag}`);
  const expected = flags[rest.at(-1)?.slice(2) ?? ""] || (rest.length ? "" : usage.split(" ")[0]);
  if (name === "switch") return await sessionNames();
  if (name === "action" && rest.length === 0) return Object.keys(ACTIONS);
  return expected.match(/\b[a-z]+\b/g) ?? [];
}

async function candidates(
  root: Command,
  words: readonly string[],
  begun: string,
): Promise<string[]> {
  let command = root;
  for (let at = 0; at < words.length; at++) {
    const option = command.options.find(({ short, long }) => [short, long].includes(words[at]));
    if (words[at] === "--") return [];
    if (option?.required && ++at === words.length) {
      return option.long === "--session" ? await sessionNames() : [];
    }
    if (option) continue;
    if (command.name() === "ctl") return afterControl(words.slice(at), begun);
    command = command.commands.find((sub) => sub.name() === words[at]) ?? command;
  }
  const help = command.createHelp();
  if (begun.startsWith("-")) return help.visibleOptions(command).map(({ long }) => long!);
  if (command.name() === "ctl") return COMMANDS.map(({ name }) => name);
  if (command.name() === "completions") return SHELLS;
  return help.visibleCommands(command).map((sub) => sub.name());
}

/** Prints the words that can end `line`, one a line. */
export async function complete(root: Command, line: string): Promise<number> {
  const words = line.trimStart().split(/\s+/).slice(1);
  const begun = words.pop() ?? "";
  const found = (await candidates(root, words, begun)).filter((word) => word.startsWith(begun));
  print(found.map((word) => `${word}\n`).join(""));
  return 0;
}
