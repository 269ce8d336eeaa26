/** `deno task bench [NAME] [ARGUMENT…]`: runs a benchmark in a process of its own. */
const BENCHMARKS: Readonly<Record<string, string>> = {
  race: "nitwm, the bare pty, tmux and Zellij side by side (the default; see race --help)",
  scaling: "Few against many windows, short against long history, small against large screens",
  drag: "A drag step among 100 overlapping windows",
  emulator: "Parsing, reading and reflowing, with nothing around the emulator",
  layouter: "One layout pass",
  list: "Filtering a list of 50,000 entries",
  files: "Big folders, big files and a flooded log",
  text_area: "Editing 50 MB files",
  vault: "The vault against its raw cipher",
};

if (["--help", "-h"].includes(Deno.args[0])) {
  console.log("Usage: deno task bench [NAME] [ARGUMENT…]\n");
  for (const [name, does] of Object.entries(BENCHMARKS)) console.log(`  ${name.padEnd(11)}${does}`);
  console.log("\nAll but the race take --cpu, to count CPU time on a busy machine.");
} else {
  const named = Object.hasOwn(BENCHMARKS, Deno.args[0]);
  const [name, ...rest] = named ? Deno.args : ["race", ...Deno.args];
  // Ctrl+C is for the benchmark, which may have to clean up first.
  Deno.addSignalListener("SIGINT", () => {});
  const args = ["run", "-A", `${import.meta.dirname}/${name}.ts`, ...rest];
  Deno.exit((await new Deno.Command(Deno.execPath(), { args }).spawn().status).code);
}
