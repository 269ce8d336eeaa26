/** A flood's MB/s is 1000 divided by its time in milliseconds. */
import { Emulator } from "../terminal/vt/emulator.ts";
import { type Flood, flood, FLOODS } from "../tests/vt/workloads.ts";

const SIZE = { width: 198, height: 47 };
/** What one read of a pty gives. */
const READ = 4095;

for (const kind of FLOODS) {
  const bytes = flood(kind, 1e6).subarray(0, 1e6);
  const emulator = new Emulator(SIZE);
  Deno.bench(`1 MB of ${kind}`, () => {
    for (let at = 0; at < bytes.length; at += READ) emulator.write(bytes.subarray(at, at + READ));
  });
}

function filled(kind: Flood, historyLimit: number): Emulator {
  const emulator = new Emulator({ ...SIZE, historyLimit });
  const bytes = flood(kind, 1e6);
  while (emulator.topRow < historyLimit) emulator.write(bytes);
  return emulator;
}

for (const [kind, rows] of [["ascii", 10_000], ["ascii", 100_000], ["unicode", 100_000]] as const) {
  const emulator = filled(kind, rows);
  const history = `${rows} rows of ${kind}`;
  let step = 0;
  const drag = (): void => emulator.resize(60 + step++ % 100, SIZE.height);
  Deno.bench(`read the text of ${history}`, () => {
    for (let row = emulator.firstRow; row < emulator.topRow; row++) emulator.rowText(row);
  });
  Deno.bench(`snapshot ${history}`, () => void emulator.snapshot());
  Deno.bench(`change the width over ${history}`, drag);
  Deno.bench(`change the width and find the oldest of ${history}`, () => {
    drag();
    emulator.rowText(emulator.firstRow);
  });
}
