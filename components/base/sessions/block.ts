export interface BlockArgs {
  readonly writeable?: boolean;
}

/** A device of equal blocks. A failed request rejects and leaves the session open. */
export interface BlockSession extends Disposable {
  readonly blockSize: number;
  readonly blockCount: number;
  readonly writeable: boolean;
  read(first: number, count: number): Promise<Uint8Array>;
  write(first: number, bytes: Uint8Array): Promise<void>;
  /** Waits for earlier requests, then flushes. */
  sync(): Promise<void>;
}
