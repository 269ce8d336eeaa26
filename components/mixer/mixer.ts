import type { Clock } from "../base/clock.ts";
import { type Fader, type Level, PERIOD, SAMPLE_RATE } from "../base/sessions/audio_out.ts";
import { Input } from "./input.ts";
import type { Levels } from "./levels.ts";
import { gainOf, mixPeriod } from "./mix.ts";
import type { Output } from "./output.ts";
import { type Settings, SIDES } from "./settings.ts";
import { bellPackets } from "./tone.ts";

const PERIOD_MS = 1000 * PERIOD / SAMPLE_RATE;
const TICK_MS = 2 * PERIOD_MS;
/** After a longer stall the sound goes on from where it was, and does not race to catch up. */
const MOST_BEHIND_MS = 200;

/** The inputs and their mix. Its timer runs only while an input has something to play. */
export class Mixer {
  output?: Output;
  /** Oldest first. */
  readonly inputs = new Set<Input>();
  /** The clock's time at which the next period is due. */
  #dueAt = 0;
  #timer?: Disposable;
  #bell?: Float32Array[];

  /** `changed` hears of all that the `channel_list` report shows. */
  constructor(
    private readonly clock: Clock,
    private readonly levels: Levels,
    private readonly changed: () => void,
  ) {}

  configure(settings: Settings): void {
    this.levels.configure(settings);
    for (const input of this.inputs) {
      input.level = this.levels.listed(input.label, input.number, input.level);
    }
    this.changed();
  }

  open(label: string, number: number, onProgress?: () => void): Input {
    const input = new Input(label, number, this.levels.listed(label, number), onProgress);
    this.inputs.add(input);
    this.changed();
    return input;
  }

  close(input: Input): void {
    if (this.inputs.delete(input)) this.changed();
  }

  start(input: Input): void {
    input.active = true;
    input.once = false;
    this.#wake();
    this.changed();
  }

  stop(input: Input): void {
    input.active = false;
    input.packets.length = 0;
    this.changed();
  }

  submit(input: Input, samples: Float32Array): boolean {
    const taken = input.submit(samples);
    if (input.active) this.#wake();
    return taken;
  }

  /** Sounds a bell in `input`, unless one sounds there. Returns whether the terminal should ring. */
  ring(input: Input): boolean {
    if (!this.output || this.output.failed) {
      return gainOf(this.level(input.label)) * gainOf(this.level(undefined)) > 0;
    }
    if (input.active || gainOf(this.levelOf(input)) === 0) return false;
    for (const packet of this.#bell ??= bellPackets()) input.submit(packet);
    this.start(input);
    input.once = true;
    return false;
  }

  levelOf({ label, level }: Input): Level {
    return this.levels.over(label, level);
  }

  /** The levels of a label or of the master, by channel number. */
  sides(fader: Fader): Level[] {
    const inputs = [...this.inputs].filter(({ label }) => label === fader);
    return SIDES.map((_, side) => {
      const input = inputs.findLast(({ number }) => number === side);
      return this.levels.over(fader, input?.level ?? this.levels.listed(fader, side));
    });
  }

  /** Both sides as one: the louder volume, and muted if either is. */
  level(fader: Fader): Level {
    const [left, right] = this.sides(fader);
    return { volume: Math.max(left.volume, right.volume), muted: left.muted || right.muted };
  }

  #wake(): void {
    if (this.#timer) return;
    this.#dueAt = this.clock.now();
    // Not at once, so that both sides of a sound begin in the same period.
    this.#timer = this.clock.after(0, () => this.#tick());
  }

  #tick(): void {
    const now = this.clock.now();
    const masters = this.sides(undefined);
    const ready = (): Input[] => [...this.inputs].filter(({ ready }) => ready).reverse();
    this.#dueAt = Math.max(this.#dueAt, now - MOST_BEHIND_MS);
    let inputs = ready();
    while (inputs.length && this.#dueAt <= now + (this.output?.leadMs ?? 0)) {
      const parts = inputs.map((input) => ({
        number: input.number,
        samples: input.packets.shift()!,
        level: this.levelOf(input),
      }));
      this.output?.write(mixPeriod(parts, masters));
      this.#dueAt += PERIOD_MS;
      for (const input of inputs) {
        if (input.once && !input.ready) this.stop(input);
        input.onProgress?.();
      }
      inputs = ready();
    }
    this.#timer = inputs.length ? this.clock.after(TICK_MS, () => this.#tick()) : undefined;
    if (!this.#timer) this.output?.rest();
  }
}
