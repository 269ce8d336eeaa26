/** Opening, typing in and saving 50 MB files, from command to frame. */
import { startDesktop } from "../tests/support/script.ts";
import { Table } from "./support/table.ts";
import { median, milliseconds, percentile } from "./support/timing.ts";

const SIZE = 50_000_000;
const KEYS = ["a", "b", "space", "left", "backspace", "up", "enter", "pageup", "down", "ctrl+z"];
const ROUNDS = 30;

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

const table = new Table("A 50 MB file, ms");
for (const [name, content] of Object.entries(FILES)) {
  await using desktop = await startDesktop({ size: "160x50", files: { [name]: content() } });
  const timed = (script: string): Promise<number> =>
    milliseconds(async () => {
      await desktop.run(script);
      desktop.desktop.monitor.frame();
    });
  const open = await timed(`edit ${name}:${SIZE}:${SIZE}`);
  const times: number[] = [];
  for (let round = 0; round < ROUNDS; round++) {
    for (const key of KEYS) times.push(await timed(`key ${key}`));
  }
  const find = await timed(`key ctrl+f\npaste ${"z".repeat(5)}\nkey esc`);
  const save = await timed("key ctrl+s\nexpect Saved");
  const figures = {
    open,
    "key p50": median(times),
    "key p99": percentile(times, 0.99),
    find,
    save,
  };
  for (const [column, value] of Object.entries(figures)) table.add(name, column, value);
}
table.print();
