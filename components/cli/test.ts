import type { Command } from "commander";
import { type Finish, withExamples } from "./program.ts";

/** Adds `nitwm test` to the command line. */
export function addTestCommand(root: Command, finish: Finish): void {
  withExamples(
    root.command("test [paths...]")
      .description("run snapshot scripts (*.nit) and autopilot lists (*.xml)")
      .option("-u, --update", "write the snapshots that are missing or differ")
      .option("--filter <text>", "only tests with this in their path or name, or a /regex/")
      .option("--junit <file>", "also write the results as JUnit XML")
      .option("-j, --jobs <count>", "scripts at a time (default: the cores, from 4 to 16)")
      .option("--timeout <time>", "the most that a script may take (default: 60s)")
      .option("--repeat <mode>", "for lists: false, until_failed or until_forever")
      .action(async (paths, flags) => finish((await import("./test_run.ts")).test(paths, flags))),
    ["nitwm test", "all tests under this folder"],
    ["nitwm test tests/menu.nit --update", "accept what a script shows now"],
    ["nitwm test nightly.xml --junit report.xml", "an autopilot list, for CI"],
  );
}
