import { PERIOD, SAMPLE_RATE } from "../base/sessions/audio_out.ts";
import type { Sound } from "./wav.ts";

/** The lobes of the Lanczos kernel on each side, and the entries of its table for each. */
const LOBES = 6;
const STEPS = 512;

let table: Float32Array | undefined;

function kernel(): Float32Array {
  const sinc = (x: number): number => x ? Math.sin(Math.PI * x) / (Math.PI * x) : 1;
  return table ??= new Float32Array(LOBES * STEPS + 1).map((_, i) =>
    sinc(i / STEPS) * sinc(i / STEPS / LOBES)
  );
}

function interpolate(sound: Sound, channel: number, place: number): number {
  const weights = kernel();
  // A wider kernel leaves out what the lower rate cannot hold, which would else alias.
  const width = Math.max(1, sound.rate / SAMPLE_RATE);
  const last = Math.min(sound.frames - 1, place + LOBES * width);
  let [sum, total] = [0, 0];
  for (let frame = Math.max(0, Math.ceil(place - LOBES * width)); frame <= last; frame++) {
    const weight = weights[Math.round(Math.abs(frame - place) / width * STEPS)];
    sum += weight * sound.sample(frame, channel);
    total += weight;
  }
  return sum / total;
}

/** Returns packet number `index` of one channel at the mixer's rate; it is empty past the end. */
export function packetOf(sound: Sound, channel: number, index: number): Float32Array {
  const step = sound.rate / SAMPLE_RATE;
  const first = index * PERIOD;
  const length = Math.max(0, Math.min(PERIOD, Math.round(sound.frames / step) - first));
  return new Float32Array(length).map((_, i) =>
    step === 1
      ? sound.sample(first + i, channel)
      : interpolate(sound, channel, Math.min(sound.frames - 1, (first + i) * step))
  );
}
