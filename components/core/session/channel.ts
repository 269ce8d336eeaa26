/**
 * Messages over a Unix socket. A frame is a header (a mark, the number of descriptors, and two
 * 32-bit little-endian lengths), a JSON object with a `type`, and raw bytes. This framing never
 * changes, so that any two versions can at least tell each other their version.
 */
import { AGAIN, close, duplicate, FAILED } from "../../../terminal/os/libc.ts";
import type { Poller, Watch } from "../../../terminal/os/poller.ts";
import { MAX_DESCRIPTORS, receive, send } from "../../../terminal/os/socket.ts";

const MARK = 0x6e;
const HEADER_BYTES = 10;
/** The most JSON in a frame: room for the longest command line and environment. */
const MAX_JSON_BYTES = 16 << 20;
/** The most raw bytes in a frame. */
export const MAX_PAYLOAD_BYTES = 256 << 10;

const NO_BYTES: Uint8Array = new Uint8Array(0);
const scratch = new Uint8Array(64 << 10);

/** What every message has. */
export type Message = Readonly<{ type: string }>;

/** What travels beside a message. */
export interface Cargo {
  readonly bytes: Uint8Array;
  /** The receiver must close them. */
  readonly fds: readonly number[];
}

/** Returns the frame for a message. */
export function encodeFrame(message: Message, bytes = NO_BYTES, fdCount = 0): Uint8Array {
  const json = new TextEncoder().encode(JSON.stringify(message));
  const frame = new Uint8Array(HEADER_BYTES + json.length + bytes.length);
  const header = new DataView(frame.buffer);
  frame.set([MARK, fdCount]);
  header.setUint32(2, json.length, true);
  header.setUint32(6, bytes.length, true);
  frame.set(json, HEADER_BYTES);
  frame.set(bytes, HEADER_BYTES + json.length);
  return frame;
}

function parseMessage(json: Uint8Array): Message | undefined {
  try {
    const message = JSON.parse(new TextDecoder().decode(json));
    return typeof message?.type === "string" ? message : undefined;
  } catch {
    return undefined;
  }
}

/** Who hears a channel. Beyond their `type`, messages are as the peer sent them. */
export interface Receiver<In> {
  onMessage(message: In, cargo: Cargo): void;
  /** The peer has gone or has sent a malformed frame. Not called after `close()`. */
  onClose(): void;
}

/** Returns a receiver that has no use for descriptors, and closes any that come. */
export function hearing<In>(
  onMessage?: (message: In, bytes: Uint8Array) => void,
  onClose?: () => void,
): Receiver<In> {
  return {
    onMessage(message, { bytes, fds }): void {
      fds.forEach(close);
      onMessage?.(message, bytes);
    },
    onClose: () => onClose?.(),
  };
}

/** One end of a connection. Sending never blocks. */
export class Channel<In extends Message, Out extends Message> {
  /** The number of bytes that the peer has not taken yet. */
  pending = 0;
  readonly #watch: Watch;
  readonly #queue: { bytes: Uint8Array; fds: number[] }[] = [];
  readonly #fds: number[] = [];
  #drained: (() => void)[] = [];
  #input = NO_BYTES;
  #inputLength = 0;
  #closed = false;

  /** Takes over `fd`. */
  constructor(readonly fd: number, poller: Poller, public receiver: Receiver<In> = hearing()) {
    this.#watch = poller.watch(fd, {
      onReadable: () => this.#read(),
      onWritable: () => this.#flush(),
    });
  }

  get closed(): boolean {
    return this.#closed;
  }

  /** Sends a message with copies of its cargo. */
  send(message: Out, { bytes, fds = [] }: Partial<Cargo> = {}): void {
    if (this.#closed) return;
    const frame = encodeFrame(message, bytes, fds.length);
    this.#queue.push({ bytes: frame, fds: fds.map((fd) => duplicate(fd)) });
    this.pending += frame.length;
    if (this.#queue.length === 1) this.#flush();
  }

  /** Resolves when all is sent, or the connection is gone. */
  drained(): Promise<void> {
    return this.pending === 0 ? Promise.resolve() : new Promise((done) => this.#drained.push(done));
  }

  close(): void {
    if (this.#closed) return;
    this.#closed = true;
    this.#flush();
    this.#watch[Symbol.dispose]();
    [this.fd, ...this.#fds.splice(0)].forEach(close);
  }

  #flush(): void {
    for (let next; (next = this.#queue[0]);) {
      let count = this.#closed ? FAILED : send(this.fd, next.bytes, next.fds);
      if (count === AGAIN) return this.#watch.writing(true);
      // A peer that has gone is noticed by reading, after its last messages.
      if (count === FAILED) count = next.bytes.length;
      next.fds.splice(0).forEach(close);
      next.bytes = next.bytes.subarray(count);
      this.pending -= count;
      if (next.bytes.length === 0) this.#queue.shift();
    }
    this.#watch.writing(false);
    for (const done of this.#drained.splice(0)) done();
  }

  #read(): void {
    const count = receive(this.fd, scratch, this.#fds);
    if (count === AGAIN) return;
    if (count > 0) this.#append(scratch.subarray(0, count));
    if ((count > 0 && this.#deliver()) || this.#closed) return;
    this.close();
    this.receiver.onClose();
  }

  #append(bytes: Uint8Array): void {
    if (this.#inputLength + bytes.length > this.#input.length) {
      const larger = new Uint8Array(2 * this.#inputLength + bytes.length);
      larger.set(this.#input.subarray(0, this.#inputLength));
      this.#input = larger;
    }
    this.#input.set(bytes, this.#inputLength);
    this.#inputLength += bytes.length;
  }

  /** Hands on each whole frame. Returns whether the input is well formed so far. */
  #deliver(): boolean {
    while (this.#inputLength > 0 && !this.#closed) {
      const input = this.#input;
      if (input[0] !== MARK) return false;
      if (this.#inputLength < HEADER_BYTES) break;
      const header = new DataView(input.buffer, input.byteOffset);
      const jsonLength = header.getUint32(2, true);
      const payloadLength = header.getUint32(6, true);
      if (jsonLength > MAX_JSON_BYTES || payloadLength > MAX_PAYLOAD_BYTES) return false;
      const payload = HEADER_BYTES + jsonLength;
      const end = payload + payloadLength;
      if (this.#inputLength < end) break;
      const message = parseMessage(input.subarray(HEADER_BYTES, payload));
      if (!message || input[1] > this.#fds.length) return false;
      this.#inputLength -= end;
      this.#input = this.#inputLength > 0 ? input.subarray(end) : NO_BYTES;
      const cargo = { bytes: input.subarray(payload, end), fds: this.#fds.splice(0, input[1]) };
      this.receiver.onMessage(message as In, cargo);
    }
    return this.#fds.length <= MAX_DESCRIPTORS;
  }
}
