/** The WAV format: a RIFF file with a `fmt ` and a `data` chunk. */
import { Problem } from "../../config/problem.ts";
import { SAMPLE_RATE } from "../base/sessions/audio_out.ts";

const PCM = 1;
const FLOAT = 3;
const EXTENSIBLE = 0xfffe;
const LOWEST_RATE = 1000;
const HIGHEST_RATE = 384_000;
const MOST_CHUNKS = 1000;
/** Programs that write to a pipe cannot know the length, and give one about this large. */
const UNKNOWN_LENGTH = 0x7fff_0000;
const CONVERT = "convert it, as with: ffmpeg -i FILE -ac 2 -ar 44100 new.wav";

/** Sound that is decoded as it is read. */
export interface Sound {
  readonly rate: number;
  readonly channels: number;
  readonly frames: number;
  sample(frame: number, channel: number): number;
}

type Reader = (view: DataView, at: number) => number;

/** By format tag and bits. */
const READERS: Readonly<Record<string, Reader | undefined>> = {
  [`${PCM} 8`]: (view, at) => (view.getUint8(at) - 128) / 128,
  [`${PCM} 16`]: (view, at) => view.getInt16(at, true) / 2 ** 15,
  [`${PCM} 24`]: (view, at) => (view.getInt8(at + 2) << 16 | view.getUint16(at, true)) / 2 ** 23,
  [`${PCM} 32`]: (view, at) => view.getInt32(at, true) / 2 ** 31,
  [`${FLOAT} 32`]: (view, at) => view.getFloat32(at, true),
  [`${FLOAT} 64`]: (view, at) => view.getFloat64(at, true),
};

function damaged(cause: string): Problem {
  return new Problem(`the WAV file is damaged: ${cause}, save it anew`);
}

function chunksOf(bytes: Uint8Array): Map<string, DataView> {
  const nameAt = (at: number): string => String.fromCharCode(...bytes.subarray(at, at + 4));
  if (nameAt(0) !== "RIFF" || nameAt(8) !== "WAVE") {
    throw new Problem(`it is no WAV file, ${CONVERT}`);
  }
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const chunks = new Map<string, DataView>();
  for (let at = 12, count = 0; at + 8 <= bytes.length && count < MOST_CHUNKS; count++) {
    const name = nameAt(at);
    const left = bytes.length - at - 8;
    let length = view.getUint32(at + 4, true);
    if (name === "data" && length >= UNKNOWN_LENGTH) length = left;
    if (length > left) throw damaged(`it ends ${length - left} bytes early`);
    chunks.set(name, new DataView(bytes.buffer, bytes.byteOffset + at + 8, length));
    if (chunks.has("fmt ") && chunks.has("data")) break;
    at += 8 + length + length % 2;
  }
  return chunks;
}

/** Returns the sound in a WAV file, or throws a `Problem` that says what is wrong with it. */
export function readWav(bytes: Uint8Array): Sound {
  const chunks = chunksOf(bytes);
  const [format, data] = [chunks.get("fmt "), chunks.get("data")];
  if (!format || format.byteLength < 16) throw damaged("it does not give its format");
  if (!data) throw damaged("it has no samples");
  const word = (at: number): number => format.getUint16(at, true);
  const tag = word(0) === EXTENSIBLE && format.byteLength >= 26 ? word(24) : word(0);
  const [channels, rate, stride] = [word(2), format.getUint32(4, true), word(12)];
  // Samples of 12 or 20 bits lie at the top of whole bytes.
  const size = Math.ceil(word(14) / 8);
  const read = READERS[`${tag} ${size * 8}`];
  if (!read) {
    throw new Problem(`its samples (format ${tag}, ${word(14)} bits) are not plain, ${CONVERT}`);
  }
  if (channels !== 1 && channels !== 2) {
    throw new Problem(`it has ${channels} channels, not 1 or 2, ${CONVERT}`);
  }
  if (rate < LOWEST_RATE || rate > HIGHEST_RATE) {
    throw new Problem(
      `its rate of ${rate} Hz is not from ${LOWEST_RATE} to ${HIGHEST_RATE}, ${CONVERT}`,
    );
  }
  if (stride !== size * channels) throw damaged("its frame size contradicts its format");
  return {
    rate,
    channels,
    frames: Math.floor(data.byteLength / stride),
    sample: (frame, channel) => read(data, frame * stride + channel * size),
  };
}

/** Returns samples as little-endian floats of 32 bits, or else integers of 16. */
export function encodeSamples(samples: Float32Array, float: boolean): Uint8Array {
  const view = new DataView(new ArrayBuffer(samples.length * (float ? 4 : 2)));
  samples.forEach((sample, i) => {
    if (float) view.setFloat32(4 * i, sample, true);
    else view.setInt16(2 * i, Math.min(2 ** 15 - 1, Math.round(sample * 2 ** 15)), true);
  });
  return new Uint8Array(view.buffer);
}

/** Returns what goes before `length` bytes of stereo samples from `encodeSamples`. */
export function wavHeader(length: number, float: boolean): Uint8Array {
  const header = new TextEncoder().encode(`RIFF....WAVEfmt ${".".repeat(20)}data....`);
  const view = new DataView(header.buffer);
  const stride = float ? 8 : 4;
  view.setUint32(4, header.length - 8 + length, true);
  view.setUint32(16, 16, true);
  view.setUint16(20, float ? FLOAT : PCM, true);
  view.setUint16(22, 2, true);
  view.setUint32(24, SAMPLE_RATE, true);
  view.setUint32(28, SAMPLE_RATE * stride, true);
  view.setUint16(32, stride, true);
  view.setUint16(34, stride * 4, true);
  view.setUint32(40, length, true);
  return header;
}
