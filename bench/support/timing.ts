/** Clocks and statistics that the benchmarks share. */
import process from "node:process";

/** Milliseconds; with `--cpu`, of this process's CPU time, which other work disturbs less. */
export function now(): number {
  if (!Deno.args.includes("--cpu")) return performance.now();
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/** Returns how long `work` takes. */
export async function milliseconds(work: () => unknown): Promise<number> {
  const start = now();
  await work();
  return now() - start;
}

/** Returns how long each of `count` steps takes. */
export async function timesOf(count: number, step: (index: number) => unknown): Promise<number[]> {
  const times: number[] = [];
  for (let index = 0; index < count; index++) times.push(await milliseconds(() => step(index)));
  return times;
}

/** Returns the value that `share` of `values` do not exceed. */
export function percentile(values: readonly number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.max(0, Math.ceil(values.length * share) - 1)];
}

/** Returns the middle one of `values`. */
export function median(values: readonly number[]): number {
  return percentile(values, 0.5);
}

/** Returns the median time of a short job, over enough runs for it to be compiled. */
export async function typical(job: (index: number) => unknown): Promise<number> {
  return median(await timesOf(50, job));
}

/** Returns the gaps between the ticks of a 1 ms timer during `work`, longest first. */
export async function stalls(work: () => Promise<unknown>): Promise<number[]> {
  const gaps: number[] = [];
  let last = now();
  const tick = (): void => void gaps.push(-last + (last = now()));
  const timer = setInterval(tick, 1);
  await work();
  tick();
  clearInterval(timer);
  return gaps.sort((a, b) => b - a);
}
