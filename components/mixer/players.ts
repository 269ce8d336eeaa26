import { hostPath, nameOf } from "../base/path.ts";
import { SAMPLE_RATE } from "../base/sessions/audio_out.ts";

const RATE = `--rate=${SAMPLE_RATE}`;

/** The arguments that make each player read 16-bit stereo samples from its standard input. */
export const PLAYERS: Readonly<Record<string, readonly string[]>> = {
  "pw-play": ["--format=s16", RATE, "--channels=2", "-"],
  paplay: ["--raw", "--format=s16le", RATE, "--channels=2", "--latency-msec=80"],
  aplay: ["-q", "-t", "raw", "--format=S16_LE", RATE, "--channels=2", "--buffer-time=100000"],
};

/** Reads the name of a player, or a path that ends in one. */
export function playerOf(text: string): string | undefined {
  const program = text.includes("/") ? hostPath(text.trim()) : text.trim().toLowerCase();
  return Object.hasOwn(PLAYERS, nameOf(program)) ? program : undefined;
}
