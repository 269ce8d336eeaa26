/** Runs scripts side by side, and tells of each as it ends. */
import { cleanText } from "../../terminal/cells/text.ts";
import type { TestResult } from "../base/testing/test_result.ts";

/** What the pool is handed. */
export interface PoolOptions {
  readonly jobs: number;
  readonly colored: boolean;
  /** No further script starts once this is aborted. */
  readonly signal: AbortSignal;
  run(script: string): Promise<TestResult>;
  print(text: string): void;
}

const WORDS = { ok: ["ok    ", 32], failed: ["FAILED", 31], skipped: ["skip  ", 33] } as const;

/** Resolves to the results in the order of `scripts`, without those that an abort cut short. */
export async function runPool(
  scripts: readonly string[],
  { jobs, colored, signal, run, print }: PoolOptions,
): Promise<TestResult[]> {
  const results: TestResult[] = [];
  const waiting = scripts.entries();
  let done = 0;
  const work = async (): Promise<void> => {
    for (const [at, script] of waiting) {
      if (signal.aborted) return;
      const result = await run(script);
      if (signal.aborted) return;
      results[at] = result;
      const [word, color] = WORDS[result.outcome];
      const count = `${++done}`.padStart(`${scripts.length}`.length);
      print(
        `[${count}/${scripts.length}] ${colored ? `\x1b[${color}m${word}\x1b[m` : word} ` +
          `${cleanText(script, Infinity)} (${(result.ms / 1000).toFixed(2)} s)\n`,
      );
    }
  };
  // Every worker must end its desktop, even if another has thrown.
  const ends = await Promise.allSettled(Array.from({ length: jobs }, work));
  for (const end of ends) if (end.status === "rejected") throw end.reason;
  return results.filter(Boolean);
}
