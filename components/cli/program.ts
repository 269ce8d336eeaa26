import { Command, CommanderError } from "commander";
import { unknown } from "../../config/nearest.ts";
import { Problem } from "../../config/problem.ts";
import manifest from "../../package.json" with { type: "json" };
import { complain, print } from "../base/standard_streams.ts";
import { parseSize } from "../control/arguments.ts";
import { enter } from "./enter.ts";
import { ctl } from "./plain_call.ts";
import { addTestCommand } from "./test.ts";
import { addVaultCommands } from "./vault.ts";

const SESSION = [
  "-s, --session <name>",
  "the session (default: main, or inside a window its own)",
] as const;
const CONFIG = ["-c, --config <file>", "the config to lay over the built-in one"] as const;
const SIZE = ["--size <WxH>", "the size of the screen (default: 80x24)"] as const;
const RECORD = [
  "--record <file>",
  "record to FILE.cast (asciicast) or FILE.nit (a script)",
] as const;

/** After these, two dashes belong to the subcommand and begin no program. */
const TAKE_DASHES = ["ctl", "vault", "test"];

/** Takes the result of a subcommand: its exit status. */
export type Finish = (status: number | Promise<number>) => Promise<void>;

/** Adds examples to a command's help. Each is a call, then what it does. */
export function withExamples(
  command: Command,
  ...examples: (readonly [string, string])[]
): Command {
  const width = Math.max(...examples.map(([call]) => call.length));
  const lines = examples.map(([call, meaning]) => `  ${call.padEnd(width)}  # ${meaning}`);
  return command.addHelpText("after", `\nExamples:\n${lines.join("\n")}`);
}

/** Returns the command line's grammar. `program` holds the words after `--`. */
export function buildProgram(finish: Finish, program: readonly string[]): Command {
  const root = new Command("nitwm")
    .description("A window manager for the terminal. Ctrl+B ? shows the keys.")
    .usage("[-s NAME] [-c FILE] [-- PROGRAM ARG…]\n       nitwm COMMAND …")
    .version(`nitwm ${manifest.version}`, "-V, --version")
    .exitOverride()
    .configureOutput({
      writeOut: print,
      outputError: (text) => complain(text.replace(/^error/, "nitwm").trim()),
    })
    .enablePositionalOptions()
    .helpCommand(true)
    .allowExcessArguments()
    .option(...SESSION)
    .option(...CONFIG)
    .option("--own-view", "attach as a monitor with its own size, screen and focus")
    .option("--read-only", "attach only to watch")
    .option("--detach-others", "detach all other terminals")
    .option(...RECORD)
    .action((flags, { args }) => {
      if (args.length === 0) return finish(enter(flags, program));
      const names = root.commands.map((command) => command.name());
      throw new Problem(`${unknown("command", args[0], names)} (a program goes after --)`);
    });
  withExamples(
    root,
    ["nitwm", "attach to the session main, starting it if need be"],
    ["nitwm -s notes -- vim todo.md", "a session that runs one program"],
    ["echo 'open -- htop' | nitwm -s main", "send it commands"],
  );
  const sub = (name: string, summary: string): Command =>
    root.command(name).description(summary).allowExcessArguments(false);
  /** `-s` and `-c` may stand before the subcommand too. */
  const flagsOf = <T>(own: T): T & { session?: string; config?: string } => ({
    ...root.opts(),
    ...own,
  });

  withExamples(
    sub("script [file]", "run commands on a private desktop, with no terminal")
      .option(...CONFIG)
      .option(...SIZE)
      .option("--state <dir>", "keep the rules in this folder")
      .option(...RECORD)
      .action(async (file, flags) => {
        const { script } = await import("./script.ts");
        await finish(script(file ?? "-", { ...flagsOf(flags), hint: file === undefined, program }));
      }),
    ["printf 'open -- vim\\nwait VIM\\nframe\\n' | nitwm script", "print what vim shows"],
    ["nitwm script demo.nit --size 120x40", "run a file"],
  );
  withExamples(
    sub("ctl <command> [args...]", "run one command in a live session, or with - a script")
      .option(...SESSION)
      .passThroughOptions()
      .action((name, args, flags) => finish(ctl(flagsOf(flags).session, [name, ...args]))),
    ["nitwm ctl open --right -- htop", "split the focused window"],
    ["nitwm ctl -s work capture build --history", "read a window"],
    ["nitwm commands", "list all commands"],
  );
  withExamples(
    sub("start", "start a session without attaching; a program may follow --")
      .option(...SESSION)
      .option(...CONFIG)
      .option(...SIZE)
      .action(async (flags) => {
        const { session: name, config } = flagsOf(flags);
        const size = flags.size === undefined ? undefined : parseSize(flags.size);
        const { startDetached } = await import("../core/session/remote.ts");
        await finish(
          startDetached({ name, config, size, program: program.length ? program : undefined }),
        );
      }),
    ["nitwm start -s work -c project.xml", "start a project's programs"],
    ["nitwm start -s build -- make", "run one program"],
  );
  withExamples(
    sub("ls", "list the sessions")
      .option("--json", "as one line of JSON")
      .action(async (flags) => finish((await import("./sessions.ts")).list(flags))),
    ["nitwm ls --json", "names, pids, and counts of windows and terminals"],
  );
  withExamples(
    sub("kill", "end a session with its programs")
      .option(...SESSION)
      .action(async (flags) =>
        finish((await import("../core/session/remote.ts")).killSession(flagsOf(flags).session))
      ),
    ["nitwm kill -s work", "end the session work"],
  );
  withExamples(
    sub("check [file]", "validate a config")
      .option("--defaults", "print the built-in config")
      .option("--strict", "exit with 1 if there are warnings")
      .action(async (file, flags) =>
        finish((await import("./check.ts")).check(file ?? root.opts().config, flags))
      ),
    ["nitwm check", "your own config"],
    ["nitwm check --defaults | less", "see what it is laid over"],
  );
  addTestCommand(root, finish);
  withExamples(
    sub("commands", "list the commands of scripts, ctl and key bindings")
      .action(async () => finish((await import("./commands.ts")).listCommands())),
    ["nitwm commands | grep -A1 ^wait", "how to write one"],
  );
  withExamples(
    sub("doctor", "say what this terminal can do, and show keys as they are decoded")
      .action(async () => finish((await import("./doctor.ts")).doctor())),
    ["nitwm doctor", "find out why a key or a copy does not work"],
  );
  withExamples(
    sub("completions <shell>", "print completions for bash, zsh or fish")
      .action(async (shell) => finish((await import("./completions.ts")).completions(shell))),
    ["source <(nitwm completions bash)", "in ~/.bashrc; the same for zsh, after compinit"],
    ["nitwm completions fish | source", "in ~/.config/fish/config.fish"],
  );
  root.command("complete [line]", { hidden: true })
    .action(async (line = "") => finish((await import("./completions.ts")).complete(root, line)));
  addVaultCommands(root, finish);
  return root;
}

/** Returns the first word that is neither an option nor an option's value. */
function subcommandOf(args: readonly string[]): string | undefined {
  const valued = [SESSION, CONFIG, RECORD].flatMap(([flags]) => flags.split(/,? /).slice(0, -1));
  return args.find((word, at) => !word.startsWith("-") && !valued.includes(args[at - 1]));
}

/** Parses and runs any command line, and returns the exit status. */
export async function runProgram(args: readonly string[]): Promise<number> {
  const dashes = args.indexOf("--");
  const split = dashes >= 0 && !TAKE_DASHES.includes(subcommandOf(args.slice(0, dashes)) ?? "");
  let status = 0;
  const finish: Finish = async (result) => void (status = await result);
  try {
    await buildProgram(finish, split ? args.slice(dashes + 1) : [])
      .parseAsync(split ? args.slice(0, dashes) : args, { from: "user" });
    return status;
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    return error.exitCode === 0 ? 0 : 2;
  }
}
