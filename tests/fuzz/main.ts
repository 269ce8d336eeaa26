/** Runs the fuzzers: `deno task fuzz [NAME…] [--seed 1] [--megabytes 100]`. */
import assert from "node:assert/strict";
import { parseArgs } from "node:util";
import { fuzzConfigs } from "./config.ts";
import { fuzzControlSocket } from "./control_socket.ts";
import { fuzzDecoder } from "./decoder.ts";
import { fuzzEmulator } from "./emulator.ts";
import { tryExtremes } from "./extremes.ts";
import { fuzzScripts } from "./script.ts";

/** The byte parsers run first, in a process that has loaded everything but holds little. */
const MOST_RESIDENT_MB = 500;

const { values, positionals } = parseArgs({
  options: {
    seed: { type: "string", default: "1" },
    megabytes: { type: "string", default: "100" },
  },
  allowPositionals: true,
});
const [seed, megabytes] = [Number(values.seed), Number(values.megabytes)];

/** The size is in bytes for the two byte parsers; the others do work in proportion. */
const scaled = (each: number): number => Math.ceil(megabytes * each);

async function bytesThrough(fuzz: (seed: number, bytes: number) => unknown): Promise<string> {
  await fuzz(seed, scaled(1e6));
  const resident = Math.round(Deno.memoryUsage().rss / 1e6);
  assert.ok(resident < MOST_RESIDENT_MB, `the process grew to ${resident} MB`);
  return `${megabytes} MB, ${resident} MB resident`;
}

const FUZZERS: Readonly<Record<string, () => Promise<string>>> = {
  emulator: () => bytesThrough(fuzzEmulator),
  decoder: () => bytesThrough(fuzzDecoder),
  socket: async () =>
    `${scaled(1000)} connections, ${await fuzzControlSocket(seed, scaled(1000))} let in`,
  script: async () => `${scaled(200)} lines, ${await fuzzScripts(seed, scaled(200))} accepted`,
  config: async () => `${scaled(20)} configs, ${await fuzzConfigs(seed, scaled(20))} run live`,
  extremes: async () => `the slowest took ${Math.round(await tryExtremes())} ms`,
};

const names = Object.keys(FUZZERS);
if (!Number.isInteger(seed) || !(megabytes > 0) || positionals.some((n) => !names.includes(n))) {
  console.error(`use: deno task fuzz [${names.join("|")}]… [--seed N] [--megabytes N]`);
  Deno.exit(2);
}
for (const name of names.filter((name) => !positionals.length || positionals.includes(name))) {
  const began = performance.now();
  const summary = await FUZZERS[name]();
  const seconds = Math.round((performance.now() - began) / 1000);
  console.log(`${name}: passed with seed ${seed} in ${seconds} s: ${summary}`);
}
