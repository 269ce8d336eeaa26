/** A client's connection to a session. */
import { Poller } from "../../../terminal/os/poller.ts";
import { Channel, hearing } from "./channel.ts";
import type { ClientMessage, ServerMessage } from "./protocol.ts";

/** How long the end of a session's last process is awaited. */
const END_TIMEOUT_MS = 10_000;

const poller = new Poller();

/** A message from the server with its bytes. */
export type Reply = ServerMessage & Readonly<{ bytes: Uint8Array }>;

/** Gives the server's messages one by one. */
export class ServerConnection implements Disposable {
  readonly channel: Channel<ServerMessage, ClientMessage>;
  /** Leads to this session whatever its name becomes; known once the server has answered. */
  socket: string | undefined;
  readonly #replies: Reply[] = [];
  #wake: (() => void) | undefined;

  /** Takes over `fd`. */
  constructor(fd: number) {
    this.channel = new Channel(fd, poller);
    this.channel.receiver = hearing((message, bytes) => {
      if (message.type === "welcome") this.socket = message.socket;
      else this.#replies.push({ ...message, bytes });
      this.#wake?.();
    }, () => this.#wake?.());
  }

  /** Resolves to the next message, or to nothing once the connection is gone. */
  async next(): Promise<Reply | undefined> {
    while (this.#replies.length === 0 && !this.channel.closed) {
      await new Promise<void>((resolve) => this.#wake = resolve);
    }
    return this.#replies.shift();
  }

  /** Closes the connection unless the result is disposed within `ms`. */
  deadline(ms: number): Disposable {
    const timer = setTimeout(() => this[Symbol.dispose](), ms);
    return { [Symbol.dispose]: () => clearTimeout(timer) };
  }

  /** Resolves when an ending session has no process left: the keeper holds this connection. */
  async sessionGone(): Promise<void> {
    using _deadline = this.deadline(END_TIMEOUT_MS);
    while (await this.next());
  }

  [Symbol.dispose](): void {
    this.channel.close();
    this.#wake?.();
  }
}
