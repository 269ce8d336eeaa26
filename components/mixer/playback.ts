import type { Input } from "./input.ts";
import type { Mixer } from "./mixer.ts";
import { packetOf } from "./resample.ts";
import { SIDES } from "./settings.ts";
import type { Sound } from "./wav.ts";

/** A sound that plays as a left and a right input, and is decoded a packet at a time. */
export class Playback {
  playing = true;
  readonly #inputs: Input[];

  constructor(
    private readonly mixer: Mixer,
    readonly label: string,
    sound: Sound,
    private readonly onEnd: () => void,
  ) {
    let index = 0;
    const feed = (): void => {
      if (!this.playing || this.#inputs.some(({ ready }) => ready)) return;
      const left = packetOf(sound, 0, index);
      if (left.length === 0) return this.stop();
      const packets = [left, sound.channels > 1 ? packetOf(sound, 1, index) : left];
      index++;
      for (const input of this.#inputs) mixer.submit(input, packets[input.number]);
    };
    this.#inputs = SIDES.map((_, number) => mixer.open(label, number, feed));
    for (const input of this.#inputs) mixer.start(input);
    feed();
  }

  stop(): void {
    this.playing = false;
    for (const input of this.#inputs) this.mixer.close(input);
    this.onEnd();
  }
}
