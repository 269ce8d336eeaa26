/** Where the mix goes. */
export interface Output {
  /** How far the mix must be ahead of the clock. */
  readonly leadMs: number;
  /** The last sound did not get through. */
  readonly failed: boolean;
  /** Takes a period, left and right in turn. It never blocks. */
  write(frames: Float32Array): void;
  /** Says that nothing follows for now. */
  rest(): void;
}
