/** One drag step among 100 overlapping windows at 400x120, from mouse to frame. */
import { startDesktop } from "../tests/support/script.ts";
import { Table } from "./support/table.ts";
import { median, percentile, timesOf } from "./support/timing.ts";

const WINDOWS = 100;
const STEPS = 500;

await using desktop = await startDesktop({ size: "400x120" });
for (let n = 0; n < WINDOWS; n++) {
  await desktop.run(`open --float --at ${n * 37 % 310 + 2},${n * 13 % 90 + 2},80x24 -- sleep 999`);
}
const table = new Table("Drag step, ms");
for (const name of ["plain", "X-ray"]) {
  const [{ x, y }] = await desktop.windows();
  await desktop.run(`mouse down ${x + 10} ${y - 1}`);
  const times = await timesOf(STEPS, async (step) => {
    await desktop.run(`mouse move ${20 + step % 200} ${5 + step % 80}`);
    desktop.desktop.monitor.frame();
  });
  await desktop.run("mouse up 100 50\nxray");
  table.add(name, "p50", median(times));
  table.add(name, "p95", percentile(times, 0.95));
}
table.print();
