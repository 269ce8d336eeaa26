/** One drag step among 100 windows at 400x120, from mouse to frame: `deno run -A bench/drag.ts`. */
import { startDesktop } from "../tests/support/script.ts";

const WINDOWS = 100;
const STEPS = 500;

await using desktop = await startDesktop({ size: "400x120" });
for (let n = 0; n < WINDOWS; n++) {
  await desktop.run(`open --float --at ${n * 37 % 310 + 2},${n * 13 % 90 + 2},80x24 -- sleep 999`);
}
for (const name of ["plain", "X-ray"]) {
  const [{ x, y }] = await desktop.windows();
  await desktop.run(`mouse down ${x + 10} ${y - 1}`);
  const times: number[] = [];
  for (let step = 0; step < STEPS; step++) {
    const start = performance.now();
    await desktop.run(`mouse move ${20 + step % 200} ${5 + step % 80}`);
    desktop.desktop.monitor.frame();
    times.push(performance.now() - start);
  }
  await desktop.run("mouse up 100 50\nxray");
  times.sort((a, b) => a - b);
  const at = (share: number): string => times[Math.floor(STEPS * share)].toFixed(1);
  console.log(`drag step, ${name}: p50 ${at(0.5)} ms, p95 ${at(0.95)} ms`);
}
