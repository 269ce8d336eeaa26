/** Samples a second. */
export const SAMPLE_RATE = 44_100;
/** Samples in a packet. */
export const PERIOD = 512;

export interface AudioOutArgs {
  /** `left`, the default, or `right`. The mixer's label is the session's less its last element. */
  readonly channel?: string;
  /** A packet has been played, so there is room for another. */
  readonly onProgress?: () => void;
}

/** One mono channel of 32-bit float samples from -1 to 1. */
export interface AudioOutSession extends Disposable {
  /** The packets that wait to be played. */
  readonly queued: number;
  /** Joins the mix where it is now. */
  start(): void;
  /** Falls silent, and drops what waits. */
  stop(): void;
  /** Queues one packet, padded if it is short. Returns false, and takes nothing, if 256 wait. */
  submit(samples: Float32Array): boolean;
  /** Sounds a bell in this channel. Returns whether the terminal's own bell should ring for it. */
  ring(): boolean;
}

/** How loud a channel is; the volume runs from 0 to 100. */
export type Level = Readonly<{ volume: number; muted: boolean }>;

/** The label of the inputs that are meant, or nothing for the master. */
export type Fader = string | undefined;

export interface MixerArgs {
  /** A level has changed, or a channel has come or gone. */
  readonly onChange?: () => void;
}

/** The mixer's controls. They act on the left and the right channel together. */
export interface MixerSession extends Disposable {
  /** The labels that have a channel now, oldest first. */
  labels(): string[];
  /** A label needs no channel yet to have a level. */
  level(fader: Fader): Level;
  /** Holds until the config says something new of that label. */
  set(fader: Fader, change: Partial<Level>): void;
  /** Plays the bytes of a WAV file as a channel of its own. Throws a `Problem` if it cannot. */
  play(label: string, wav: Uint8Array): { readonly playing: boolean };
  /** Ends the files that play under `label`, or else all of them. */
  stop(label?: string): void;
}
