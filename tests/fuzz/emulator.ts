/**
 * Feeds the emulator random and mutated output, with resizes and restores between.
 * Alone: `deno run -A tests/fuzz/emulator.ts [MEGABYTES] [SEED]`.
 */
import assert from "node:assert/strict";
import { clusterCount } from "../../terminal/cells/cluster.ts";
import { extraCount } from "../../terminal/cells/extra.ts";
import { Emulator } from "../../terminal/vt/emulator.ts";
import { assertSound } from "../vt/probe.ts";
import { anyOutput, Random } from "../vt/workloads.ts";

const HISTORY = 300;
const MAX_WIDTH = 250;
/** Far above what such a history and two screens can hold, and far below what a leak reaches. */
const MAX_HISTORY_BYTES = 4 << 20;
const MAX_TABLE = 40_000;
const MAX_RESIDENT_MB = 400;
/** A round takes about a millisecond. */
const HANG_MS = 10_000;

function someBytes(random: Random): Uint8Array {
  const kind = random.between(0, 3);
  const count = random.between(1, 2000);
  if (kind > 0) return anyOutput(random, count, kind === 1 ? 0 : count >> kind * 2);
  return new Uint8Array(count * 4).map(() => random.between(0, 255));
}

/** Rejects, naming the seed and how far it got, if `bytes` bytes of output break anything. */
export async function fuzzEmulator(seed: number, bytes: number): Promise<void> {
  const random = new Random(seed);
  const options = { historyLimit: HISTORY };
  let emulator = new Emulator({ width: 80, height: 24, ...options });
  for (let fed = 0, round = 1; fed < bytes; round++) {
    // Weakly held cells are freed only between turns of the event loop, as in a session.
    if (round % 50 === 0) await new Promise((resolve) => setTimeout(resolve));
    const output = someBytes(random);
    const start = performance.now();
    try {
      emulator.write(output);
      while (random.between(0, 2) === 0) {
        const tiny = random.between(0, 2) === 0;
        const anchor = {
          row: emulator.topRow + random.between(-400, 80),
          x: random.between(0, 99),
        };
        const width = random.pick([emulator.width, random.between(1, tiny ? 6 : MAX_WIDTH)]);
        const height = random.between(1, tiny ? 4 : 70);
        if (height === emulator.height && Math.max(2, width) === emulator.width) continue;
        emulator.resize(width, height, {
          anchors: [anchor],
          editing: emulator.modes.bracketedPaste,
        });
        assert.ok(anchor.x >= 0 && anchor.x < emulator.width && anchor.row >= emulator.firstRow);
      }
      if (random.between(0, 19) === 0) emulator = Emulator.restore(emulator.snapshot(), options);
      if (random.between(0, 3) === 0) assertSound(emulator, 40);
      assert.ok(emulator.historyBytes < MAX_HISTORY_BYTES, "the history grows without bound");
      assert.ok(clusterCount() + extraCount() < MAX_TABLE, "a table grows without bound");
      assert.ok(performance.now() - start < HANG_MS, "a round hung");
    } catch (cause) {
      throw new Error(`Fuzzing failed with seed ${seed} after ${fed} bytes`, { cause });
    }
    fed += output.length;
  }
}

if (import.meta.main) {
  const [megabytes = 100, seed = 1] = Deno.args.map(Number);
  await fuzzEmulator(seed, megabytes * 1e6);
  const rss = Math.round(Deno.memoryUsage().rss / 1e6);
  assert.ok(rss < MAX_RESIDENT_MB, `the process grew to ${rss} MB`);
  console.log(`emulator: ${megabytes} MB with seed ${seed} passed; ${rss} MB resident`);
}
