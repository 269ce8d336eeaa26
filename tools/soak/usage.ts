import assert from "node:assert/strict";
import { commandLineOf, listProcesses } from "../../terminal/os/process_table.ts";

/** What the desktop holds, measured whenever it is back at its twenty windows. */
export type Usage = Readonly<Record<"descriptors" | "processes" | "heapMb" | "residentMb", number>>;

/** How far each may exceed its highest value in the warm-up. Code is loaded and compiled late. */
const SLACK: Usage = { descriptors: 6, processes: 0, heapMb: 24, residentMb: 120 };

/** Collects garbage, if the runtime allows that, and counts. */
export function measure(isProgram: (pid: number) => boolean): Usage {
  (globalThis as { gc?: () => void }).gc?.();
  const { heapUsed, external, rss } = Deno.memoryUsage();
  // A loop's `sleep` comes and goes, but each window has one child of ours and one `cat`.
  const processes = listProcesses().filter(({ pid, parent }) =>
    parent === Deno.pid || commandLineOf(pid)[0] === "cat" && isProgram(pid)
  );
  return {
    descriptors: [...Deno.readDirSync("/proc/self/fd")].length,
    processes: processes.length,
    heapMb: Math.round((heapUsed + external) / 1e6),
    residentMb: Math.round(rss / 1e6),
  };
}

/** Throws if `now` has grown past what the rounds of the warm-up used. */
export function assertSteady(warmUp: readonly Usage[], now: Usage): void {
  for (const [name, slack] of Object.entries(SLACK) as [keyof Usage, number][]) {
    const before = Math.max(...warmUp.map((usage) => usage[name]));
    assert.ok(now[name] <= before + slack, `${name} grew from ${before} to ${now[name]}`);
  }
}
