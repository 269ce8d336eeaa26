import { Problem } from "../../../config/problem.ts";

/** The most bytes that one request may move. */
export const MOST_REQUEST_BYTES = 4 << 20;
/** The most requests that may be under way in one session. */
export const MOST_REQUESTS = 256;

/** A failed request, or a device that cannot be opened. */
export class BlockError extends Problem {
  constructor(message: string) {
    super(message, { status: 1 });
  }
}

export interface BlockArgs {
  /** False asks for a read-only session, whatever the server's policy allows. */
  readonly writeable?: boolean;
}

/**
 * A device of equal blocks. Requests take effect in the order in which they were made. A failed
 * one rejects with a `BlockError` and leaves the session open.
 */
export interface BlockSession extends Disposable {
  readonly blockSize: number;
  readonly blockCount: number;
  readonly writeable: boolean;
  read(first: number, count: number): Promise<Uint8Array>;
  /** `bytes` are whole blocks, and must stay as they are until the request has ended. */
  write(first: number, bytes: Uint8Array): Promise<void>;
  /** Waits for earlier requests, then flushes. */
  sync(): Promise<void>;
}
