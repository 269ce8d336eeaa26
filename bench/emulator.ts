/** The emulator with nothing around it, warmed up. */
import { Emulator } from "../terminal/vt/emulator.ts";
import { flood, FLOODS } from "../tests/vt/workloads.ts";
import { Table } from "./support/table.ts";
import { typical } from "./support/timing.ts";

const SIZE = { width: 198, height: 47 };
/** What one read of a pty gives. */
const READ = 4095;

const speeds = new Table("Parsing");
for (const kind of FLOODS) {
  const bytes = flood(kind, 1e6);
  const emulator = new Emulator(SIZE);
  const time = await typical(() => {
    for (let at = 0; at < bytes.length; at += READ) emulator.write(bytes.subarray(at, at + READ));
  });
  speeds.add("MB/s", kind, bytes.length / 1000 / time);
}
speeds.print();

const times = new Table("History, ms");
for (const [kind, rows] of [["ascii", 10_000], ["ascii", 100_000], ["unicode", 100_000]] as const) {
  const emulator = new Emulator({ ...SIZE, historyLimit: rows });
  const bytes = flood(kind, 1e6);
  while (emulator.topRow < rows) emulator.write(bytes);
  const drag = (step: number): void => emulator.resize(60 + step, SIZE.height);
  const jobs = {
    "read all text": (): void => {
      for (let row = emulator.firstRow; row < emulator.topRow; row++) emulator.rowText(row);
    },
    "change the width": drag,
    "change the width and go to the oldest row": (step: number): void => {
      drag(step);
      emulator.rowText(emulator.firstRow);
    },
  };
  for (const [name, job] of Object.entries(jobs)) {
    times.add(name, `${rows.toLocaleString("en")} rows of ${kind}`, await typical(job));
  }
}
times.print();
