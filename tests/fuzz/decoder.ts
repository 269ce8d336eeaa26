/** Feeds the input decoder random and mutated bytes. Alone: `deno run -A FILE [MEGABYTES] [SEED]`. */
import assert from "node:assert/strict";
import { Decoder } from "../../terminal/host/decoder.ts";
import { PASTE_PART_BYTES } from "../../terminal/host/input_parser.ts";
import { chordOf } from "../../terminal/keys/chord.ts";
import type { InputEvent } from "../../terminal/keys/event.ts";

/** Whole sequences of every kind, and pieces of them. */
// deno-fmt-ignore
export const INPUT_SAMPLES: readonly string[] = [
  "a", "Z", "é", "日", "😀", "\r", "\x00", "\x07", "\x7f", "\x1b", "\x1bx", "\x1b[", "\x1bO", "\x1b]",
  "\x1bP", "\x1b\\", ";", ":", "1", "99999999999999999999", "\x1b[A", "\x1bOP", "\x1b[1;5C",
  "\x1b[15;2~", "\x1b[7$", "\x1b[[A", "\x1b\x1b[B", "\x1b[27;6;65~", "\x1b[97u", "\x1b[97;1:3u",
  "\x1b[1092:1060:97;2:2;1060u", "\x1b[57444;9u", "\x1b[57444;1:3u", "\x1b[0;;229:128512u",
  "\x1b[<0;3;4M", "\x1b[<32;5;4M", "\x1b[<0;5;4m", "\x1b[<65;1;1M", "\x1b[M !!", "\x1b[M#!!",
  "\x1b[I", "\x1b[O", "\x1b[200~", "\x1b[201~", "\x1b[201", "\x1b[200~a\x1b[Ab\x1b[201~",
  "\x1b[?62;22c", "\x1b[?31u", "\x1b[?0u", "\x1b[?2026;2$y", "\x1b[6;16;8t",
  "\x1b]11;rgb:11/22/33\x07", "\x1b]4;1;rgb:f/0/0\x1b\\", "\x1bP>|term 1\x1b\\", "\x1b_Gi=1;OK\x1b\\",
];

const CHUNK_BYTES = 8192;

/** Throws if `total` bytes made from `seed` crash the decoder or unbalance its events. */
export function fuzzDecoder(seed: number, total: number): void {
  let state = seed | 0 || 1;
  const random = (below: number): number => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) % below;
  };
  const samples = INPUT_SAMPLES.map((sample) => new TextEncoder().encode(sample));
  let down = 0;
  let timer: (() => void) | undefined;
  const check = (event: InputEvent): void => {
    if (event.type === "press") chordOf(event);
    down += event.type === "press" ? 1 : event.type === "release" ? -1 : 0;
    assert.ok(down >= 0 && down < 32, "presses and releases pair up");
    if (event.type === "paste") assert.ok(event.bytes.length <= PASTE_PART_BYTES);
    if (event.type === "motion") assert.ok(event.x >= 0 && event.y >= 0);
  };
  const decoder = new Decoder({
    onEvent: check,
    after(_ms, callback): Disposable {
      assert.equal(timer, undefined, "one timer at a time");
      timer = callback;
      return { [Symbol.dispose]: () => timer = undefined };
    },
  });
  const chunk = new Uint8Array(CHUNK_BYTES + 64);
  for (let fed = 0; fed < total;) {
    const wanted = 1 + random(random(4) === 0 ? CHUNK_BYTES : 64);
    const noise = random(4) === 0;
    let length = 0;
    while (length < wanted) {
      if (noise) {
        chunk[length++] = random(256);
        continue;
      }
      const sample = samples[random(samples.length)];
      chunk.set(sample, length);
      if (random(4) === 0) chunk[length + random(sample.length)] = 32 + random(96);
      length += random(8) === 0 ? random(sample.length) : sample.length;
    }
    decoder.feed(chunk.subarray(0, length));
    fed += length;
    if (random(3) > 0) continue;
    const due = timer;
    timer = undefined;
    due?.();
  }
  decoder.close();
  assert.equal(down, 0, "closing releases every key");
}

if (import.meta.main) {
  const [megabytes = 100, seed = 1] = Deno.args.map(Number);
  fuzzDecoder(seed, megabytes * 1e6);
  console.log(
    `decoder: ${megabytes} MB from seed ${seed}, ${Deno.memoryUsage().rss >> 20} MB resident`,
  );
}
