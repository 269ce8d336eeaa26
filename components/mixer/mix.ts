import { type Level, PERIOD } from "../base/sessions/audio_out.ts";

/** One period of one input. */
export type Part = Readonly<{ number: number; samples: Float32Array; level: Level }>;

/** What a level multiplies samples by. */
export function gainOf({ volume, muted }: Level): number {
  return muted ? 0 : Math.fround(volume / 100);
}

/** Returns one period, left and right in turn, each sample `clamp(Σ sample·volume) · master`. */
export function mixPeriod(parts: readonly Part[], masters: readonly Level[]): Float32Array {
  const frames = new Float32Array(PERIOD * 2);
  for (const { number, samples, level } of parts) {
    const gain = gainOf(level);
    if (gain === 0) continue;
    // One input's NaN must not silence the others.
    for (let i = 0; i < PERIOD; i++) frames[2 * i + number] += Math.fround(samples[i] * gain) || 0;
  }
  const gains = masters.map(gainOf);
  return frames.map((sum, i) => Math.max(-1, Math.min(1, sum || 0)) * gains[i & 1]);
}
