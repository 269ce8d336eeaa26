/**
 * Opening, typing in and saving 50 MB files, from command to frame: `deno run -A bench/text_area.ts`.
 * With `--cpu` it gives the process's CPU time, which other work on the machine disturbs less.
 */
import process from "node:process";
import { startDesktop } from "../tests/support/script.ts";

const SIZE = 50_000_000;
const KEYS = ["a", "b", "space", "left", "backspace", "up", "enter", "pageup", "down", "ctrl+z"];
const ROUNDS = 30;

function now(): number {
  if (!Deno.args.includes("--cpu")) return performance.now();
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

function filled(unit: Uint8Array | string): Uint8Array {
  const bytes = new Uint8Array(SIZE);
  const first = typeof unit === "string" ? new TextEncoder().encode(unit) : unit;
  bytes.set(first);
  for (let done = first.length; done < SIZE; done *= 2) bytes.copyWithin(done, 0, done);
  return bytes;
}

const FILES: Record<string, () => Uint8Array> = {
  "prose.txt": () => filled("The quick brown fox jumps over the lazy dog, 日本語 and all.\n"),
  "source.ts": () => filled(Deno.readFileSync(new URL(import.meta.url))),
  "25M-lines.txt": () => filled("y\n"),
  "one-line.txt": () => filled("lorem ipsum "),
  "binary.bin": () => filled(Uint8Array.from({ length: 65_521 }, (_, i) => i * i * i / 7)),
};

for (const [name, content] of Object.entries(FILES)) {
  await using desktop = await startDesktop({ size: "160x50", files: { [name]: content() } });
  const timed = async (script: string): Promise<number> => {
    const start = now();
    await desktop.run(script);
    desktop.desktop.monitor.frame();
    return now() - start;
  };
  const open = await timed(`edit ${name}:${SIZE}:${SIZE}`);
  const times: number[] = [];
  for (let round = 0; round < ROUNDS; round++) {
    for (const key of KEYS) times.push(await timed(`key ${key}`));
  }
  const find = await timed(`key ctrl+f\npaste ${"z".repeat(5)}\nkey esc`);
  const save = await timed("key ctrl+s\nexpect Saved");
  times.sort((a, b) => a - b);
  const at = (share: number): string => times[Math.floor(times.length * share)].toFixed(1);
  console.log(
    `${name.padEnd(14)} open ${open.toFixed(0)} ms, key p50 ${at(0.5)} ms, p99 ${at(0.99)} ms, ` +
      `fruitless find ${find.toFixed(0)} ms, save ${save.toFixed(0)} ms`,
  );
}
