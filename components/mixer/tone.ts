import { PERIOD, SAMPLE_RATE } from "../base/sessions/audio_out.ts";

const HERTZ = 880;
const PEAK = 0.5;
const PERIODS = 13;
/** A sound that starts at once clicks. */
const ATTACK = 0.02;

/** Returns the packets of the bell: a sine that dies away in 150 ms. */
export function bellPackets(): Float32Array[] {
  const length = PERIODS * PERIOD;
  const samples = new Float32Array(length).map((_, i) => {
    const envelope = Math.min(1, i / length / ATTACK) * (1 - i / length) ** 2;
    return PEAK * envelope * Math.sin(2 * Math.PI * HERTZ * i / SAMPLE_RATE);
  });
  return Array.from({ length: PERIODS }, (_, i) => samples.subarray(i * PERIOD, (i + 1) * PERIOD));
}
