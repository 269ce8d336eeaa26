/** The server's door: it takes connections, and lets only well-formed requests through. */
import { AGAIN, close, userId } from "../../../terminal/os/libc.ts";
import { OS } from "../../../terminal/os/platform.ts";
import type { Poller, Watch } from "../../../terminal/os/poller.ts";
import { accept, peerOf } from "../../../terminal/os/socket.ts";
import { settingsOf } from "../../../terminal/os/tty.ts";
import { Channel, hearing } from "./channel.ts";
import {
  type AttachRequest,
  type ClientMessage,
  PROTOCOL_VERSION,
  type RunRequest,
} from "./protocol.ts";
import type { ClientChannel } from "./viewer.ts";

/** The most connections at once, so that clients cannot use up the descriptors of windows. */
const MAX_CONNECTIONS = 512;
/** How long the door stays shut when there is no descriptor for the next connection. */
const RETRY_MS = 100;

/** What a client may ask for on a connection that is not in use. */
export type Opening =
  | RunRequest
  | AttachRequest & Readonly<{ tty: number }>
  | Readonly<{ type: "info" | "kill" | "await_start" }>;

function isText(value: unknown): value is string {
  return typeof value === "string";
}

function isWords(value: unknown): boolean {
  return Array.isArray(value) && value.every(isText);
}

function areAbsentOr(test: (value: unknown) => boolean, ...values: unknown[]): boolean {
  return values.every((value) => value === undefined || test(value));
}

function isWellFormed(message: ClientMessage, fds: readonly number[]): boolean {
  if (message.type === "attach") {
    const { env, settings, notice, previous, record } = message;
    return fds.length === 1 && settingsOf(fds[0]) !== undefined &&
      typeof env === "object" && env !== null && isWords(Object.values(env)) &&
      Array.isArray(settings) && settings.length === OS.termios.size &&
      settings.every(Number.isInteger) && areAbsentOr(isText, notice, previous, record);
  }
  if (fds.length > 0) return false;
  if (message.type !== "run") return ["info", "kill", "await_start"].includes(message.type);
  return isText(message.cwd) && areAbsentOr(isWords, message.words, message.server) &&
    areAbsentOr(isText, message.window, message.desktop);
}

/** Returns why a request of another release cannot be served. `restart` is the way to upgrade. */
function mismatch(message: ClientMessage): string | undefined {
  if (message.type !== "attach" && message.type !== "run") return undefined;
  if (message.version === PROTOCOL_VERSION) return undefined;
  if (message.type === "run" && JSON.stringify(message.words) === '["restart"]') return undefined;
  const own = typeof message.version === "number" ? message.version : "unknown";
  return `The session speaks protocol version ${PROTOCOL_VERSION} and this nitwm version ${own}: ` +
    `run nitwm ctl restart with the newer nitwm, which keeps all programs, and attach again`;
}

/** Accepts this user's connections. */
export class Reception {
  readonly #channels = new Set<ClientChannel>();
  readonly #watch: Watch;
  #open = true;

  /** `socket` is told to each client. `onOpening` owns the channel until it calls `await`. */
  constructor(
    private readonly listener: number,
    private readonly options: Readonly<{
      poller: Poller;
      socket: string;
      onOpening: (channel: ClientChannel, opening: Opening) => void;
    }>,
  ) {
    this.#watch = options.poller.watch(listener, { onReadable: () => this.admit() });
  }

  /** The connections that are open. */
  get channels(): ClientChannel[] {
    for (const channel of this.#channels) if (channel.closed) this.#channels.delete(channel);
    return [...this.#channels];
  }

  /** Takes every connection that waits. */
  admit(): void {
    for (let fd; this.#open && (fd = accept(this.listener)) !== AGAIN;) {
      if (fd < 0) {
        this.#watch.reading(false);
        return void setTimeout(() => this.#watch.reading(true), RETRY_MS);
      }
      if (peerOf(fd).uid === userId()) this.#welcome(fd);
      else close(fd);
    }
  }

  /** Leaves all further connections waiting, for the next server. */
  shut(): void {
    this.#open = false;
    this.#watch[Symbol.dispose]();
  }

  /** Waits for the next request on a connection. Anything else ends the connection. */
  await(channel: ClientChannel): void {
    channel.receiver = {
      onMessage: (message, { fds }) => {
        const refusal = mismatch(message);
        if (!refusal && isWellFormed(message, fds)) {
          channel.receiver = hearing();
          return this.options.onOpening(channel, { ...message, tty: fds[0] } as Opening);
        }
        fds.forEach(close);
        if (refusal) channel.send({ type: "done", status: 2, message: refusal });
        else if (message.type !== "input") channel.close();
      },
      onClose: () => {},
    };
  }

  #welcome(fd: number): void {
    const { poller, socket } = this.options;
    const channel: ClientChannel = new Channel(fd, poller);
    if (this.channels.length >= MAX_CONNECTIONS) {
      const message = `The session has ${MAX_CONNECTIONS} clients already, end some of them`;
      channel.send({ type: "done", status: 1, message });
      return channel.close();
    }
    this.#channels.add(channel);
    channel.send({ type: "welcome", socket });
    this.await(channel);
  }
}
