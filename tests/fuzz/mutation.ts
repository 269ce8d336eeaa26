/** What the fuzzers of scripts and configs share. */
import assert from "node:assert/strict";
import { concatBytes } from "../../components/base/bytes.ts";
import { Problem } from "../../config/problem.ts";
import type { Random } from "../vt/workloads.ts";

/** Values that readers tend to get wrong. */
// deno-fmt-ignore
export const ODD_VALUES: readonly string[] = [
  "", " ", "0", "-1", "1", "2", "7", "40", "-0", "1.5", "1e9", "0x10", "NaN", "2147483648",
  "999999999999999", "-999999999999999", "__proto__", "constructor", "toString", "@0", "@1", "@99",
  "a", "a -> b", " -> ", "wm -> a", "é", "日本語", "e\u0301", "👩‍👩‍👧", "\u202e", "\x1b[2J", "\x07", "\n",
  "%s", "$&", "(", "[", "\\", "*", "..", "/", "~", "<&>", "'", '"', "x".repeat(300),
];

/** Returns `bytes` with a few of them changed, dropped, doubled or taken from `pieces`. */
export function mutated(random: Random, bytes: Uint8Array, pieces: readonly string[]): Uint8Array {
  do {
    const from = random.between(0, bytes.length);
    const to = Math.min(bytes.length, from + random.between(0, random.pick([0, 1, 4, 60])));
    const part = bytes.subarray(from, to);
    const middle = random.pick([
      () => [],
      () => [part, part],
      () => [Uint8Array.of(random.between(0, 255))],
      () => [new TextEncoder().encode(random.pick(pieces))],
    ])();
    bytes = concatBytes([bytes.subarray(0, from), ...middle, bytes.subarray(to)]);
  } while (random.between(0, 1));
  return bytes;
}

/** Resolves to the result of `work`, or to the `Problem` that it throws. Anything else rejects. */
export async function orProblem<T>(work: () => T | Promise<T>): Promise<T | Problem> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    assert.doesNotMatch(error.message, /[\0-\x08\x0b-\x1f]/, "a message holds a control character");
    assert.doesNotMatch(error.message, /Cannot read properties|Maximum call stack/);
    return error;
  }
}

/** Runs one case, and names it if it fails or never ends. */
export async function attempt(name: () => string, work: () => Promise<void>): Promise<void> {
  const { promise: hung, reject } = Promise.withResolvers<void>();
  const timer = setTimeout(() => reject(new Error("it hangs")), 60_000);
  try {
    await Promise.race([work(), hung]);
  } catch (cause) {
    throw new Error(`Fuzzing failed at ${name()}`, { cause });
  } finally {
    clearTimeout(timer);
  }
}
