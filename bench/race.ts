/** Races nitwm against the bare pty and the peers on `PATH`, each behind a 200x50 pty. */
import { Argument, Command, InvalidArgumentError, Option } from "commander";
import { concatBytes } from "../components/base/bytes.ts";
import { scratchFolder } from "../tests/support/script.ts";
import { type Flood, flood } from "../tests/vt/workloads.ts";
import { CONTENDERS } from "./race/contenders.ts";
import { MEASURES, warmUp } from "./race/measures.ts";
import { Table } from "./support/table.ts";

const BLOCK_BYTES = 500_000;

function positive(text: string): number {
  if (!/^[1-9]\d{0,3}$/.test(text)) throw new InvalidArgumentError("Give a number from 1 to 9999.");
  return Number(text);
}

function versionOf(program: string): string {
  const { stdout } = new Deno.Command(program, { args: ["-V"] }).outputSync();
  return new TextDecoder().decode(stdout).trim();
}

const names = CONTENDERS.map(({ name }) => name);
const command = new Command("deno task bench race")
  .addArgument(new Argument("[measures...]", "all by default").choices(Object.keys(MEASURES)))
  .addOption(new Option("--only <names...>", "the contenders").choices(names).default(names))
  .option("--rounds <count>", "runs of each measure, of which the median counts", positive, 3)
  .option("--mb <size>", "megabytes in a flood", positive, 20)
  .parse(Deno.args, { from: "user" });
const { only, rounds, mb } = command.opts<{ only: string[]; rounds: number; mb: number }>();
const contenders = CONTENDERS.filter(({ name }) => only.includes(name));

using folder = scratchFolder();
const files: Partial<Record<Flood, string>> = {};

function fileOf(kind: Flood): string {
  if (files[kind]) return files[kind];
  // The pty puts the carriage returns back.
  const block = flood(kind, BLOCK_BYTES).filter((byte) => byte !== 0x0d);
  const blocks = Array(Math.ceil(mb * 1e6 / block.length)).fill(block);
  return files[kind] = folder.write(kind, concatBytes(blocks));
}

// A measure blocks, so Ctrl+C is heard only after it, when it has ended what it started.
let interrupted = false;
Deno.addSignalListener("SIGINT", () => interrupted = true);

contenders.forEach(warmUp);
const table = new Table(`Median of ${rounds}`);
for (const measure of command.args.length > 0 ? command.args : Object.keys(MEASURES)) {
  if (!interrupted) console.error(`racing: ${measure}`);
  // Contenders take turns, so that a busy moment of the machine hits all alike.
  for (const contender of Array(rounds).fill(contenders).flat() as typeof contenders) {
    if (interrupted) break;
    for (const [row, value] of Object.entries(MEASURES[measure](contender, fileOf))) {
      table.add(row, contender.name, value);
    }
    await new Promise((resolve) => setTimeout(resolve, 10));
  }
}
const peers = only.filter((name) => name !== "bare" && name !== "nitwm").map(versionOf);
console.log(`\n${[...peers, `Deno ${Deno.version.deno}`].join(", ")}\n`);
if (interrupted) console.log("Interrupted, so the last figures have fewer rounds.\n");
table.print();
