/** Makes and reads WAV files without the mixer's own code. */
import { concatBytes } from "../../components/base/bytes.ts";

export interface WavOptions {
  rate?: number;
  bits?: number;
  float?: boolean;
  extensible?: boolean;
  /** A format tag other than PCM's or float's. */
  tag?: number;
}

function little(value: number, size: number): Uint8Array {
  return new Uint8Array(size).map((_, i) => value >> 8 * i);
}

export function chunk(name: string, ...parts: Uint8Array[]): Uint8Array {
  const body = concatBytes(parts);
  const padding = new Uint8Array(body.length % 2);
  return concatBytes([new TextEncoder().encode(name), little(body.length, 4), body, padding]);
}

/** `channels` holds the samples of each, from -1 to 1. */
export function makeWav(channels: readonly (readonly number[])[], options: WavOptions = {}) {
  const { rate = 44100, float = false, bits = float ? 32 : 16, extensible } = options;
  const tag = options.tag ?? (float ? 3 : 1);
  const stride = channels.length * bits / 8;
  const encode = (sample: number) =>
    float
      ? new Uint8Array((bits === 32 ? Float32Array : Float64Array).of(sample).buffer)
      : little(Math.round(sample * 2 ** (bits - 1)) + (bits === 8 ? 128 : 0), bits / 8);
  const format = [
    little(extensible ? 0xfffe : tag, 2),
    little(channels.length, 2),
    little(rate, 4),
    little(rate * stride, 4),
    little(stride, 2),
    little(bits, 2),
    ...extensible ? [little(22, 2), little(bits, 2), little(3, 4), little(tag, 2)] : [],
    new Uint8Array(extensible ? 14 : 0),
  ];
  const samples = channels[0].flatMap((_, i) => channels.map((channel) => encode(channel[i])));
  return chunk(
    "RIFF",
    new TextEncoder().encode("WAVE"),
    chunk("LIST", new Uint8Array(3)),
    chunk("fmt ", ...format),
    chunk("data", concatBytes(samples)),
  );
}

/** A mono file that holds one value. */
export function steady(value: number, frames = 1024): Uint8Array {
  return makeWav([Array(frames).fill(value)], { float: true });
}

/** Reads a file that the mixer wrote, and checks the lengths in its header. */
export function readMix(path: string): { left: number[]; right: number[] } {
  const { buffer } = Deno.readFileSync(path);
  const view = new DataView(buffer);
  const lengths = [view.getUint32(4, true) + 8, view.getUint32(40, true) + 44];
  if (lengths.some((length) => length !== buffer.byteLength)) throw new Error("wrong lengths");
  const samples = view.getUint16(20, true) === 3
    ? [...new Float32Array(buffer, 44)]
    : [...new Int16Array(buffer, 44)].map((sample) => sample / 32768);
  const side = (number: number) => samples.filter((_, i) => i % 2 === number);
  return { left: side(0), right: side(1) };
}
