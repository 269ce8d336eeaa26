export interface AudioOutArgs {
  /** `left` or `right`. */
  readonly channel?: string;
}

/** One mono channel of 32-bit float samples at 44100 Hz. */
export interface AudioOutSession extends Disposable {
  start(): void;
  stop(): void;
  submit(samples: Float32Array): void;
}
