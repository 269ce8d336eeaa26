import { Problem } from "../../config/problem.ts";
import type { Env } from "../base/env.ts";
import type { Fader, Level, MixerArgs } from "../base/sessions/audio_out.ts";
import type { Mixer } from "./mixer.ts";
import { Playback } from "./playback.ts";
import { readWav } from "./wav.ts";

/** Each holds its whole file in memory. */
const MOST_PLAYING = 16;
const MOST_PLAYING_BYTES = 256 << 20;

/** Provides the Mixer service. Returns the function that tells its clients of a change. */
export function provideControls(
  env: Env,
  mixer: Mixer,
  set: (fader: Fader, change: Partial<Level>) => void,
): () => void {
  const clients = new Set<MixerArgs>();
  /** With the size of its file. */
  const playbacks = new Map<Playback, number>();

  function play(label: string, wav: Uint8Array): Playback {
    const sound = readWav(wav);
    const held = playbacks.values().reduce((sum, size) => sum + size, wav.length);
    if (playbacks.size >= MOST_PLAYING || held > MOST_PLAYING_BYTES) {
      throw new Problem(
        `at most ${MOST_PLAYING} files of ${MOST_PLAYING_BYTES >> 20} MiB in all play at once, ` +
          "wait or use: play --stop",
        { status: 1 },
      );
    }
    if (!mixer.output) env.notice("Nothing is heard until the mixer's config has an <output>");
    const playback = new Playback(mixer, label, sound, () => {
      for (const other of playbacks.keys()) if (!other.playing) playbacks.delete(other);
    });
    if (playback.playing) playbacks.set(playback, wav.length);
    return playback;
  }

  function stop(label?: string): void {
    for (const playback of playbacks.keys()) {
      if (label === undefined || playback.label === label) playback.stop();
    }
  }

  env.defer(stop);
  env.provide("Mixer", (client) => {
    clients.add(client);
    return {
      labels: () => [...new Set(mixer.inputs.values().map(({ label }) => label))],
      level: (fader) => mixer.level(fader),
      set,
      play,
      stop,
      [Symbol.dispose]: () => void clients.delete(client),
    };
  });
  return () => clients.forEach((client) => client.onChange?.());
}
