/** One attached terminal, as the server holds it. */
import { EXIT_SEQUENCE } from "../../../terminal/host/exit_sequence.ts";
import { HostTerminal } from "../../../terminal/host/host_terminal.ts";
import type { InputEvent } from "../../../terminal/keys/event.ts";
import { AGAIN, close, read, setBlocking, write } from "../../../terminal/os/libc.ts";
import { Outbox } from "../../../terminal/os/outbox.ts";
import type { Poller, Watch } from "../../../terminal/os/poller.ts";
import { peerOf } from "../../../terminal/os/socket.ts";
import { StopProbe } from "../../../terminal/os/stop_probe.ts";
import { applySettings, rawSettings, settingsOf, sizeOf } from "../../../terminal/os/tty.ts";
import { REAL_CLOCK } from "../../base/clock.ts";
import { LARGEST_SIDE, type Size } from "../../base/geometry.ts";
import type { Monitor } from "../monitor.ts";
import { type Channel, hearing } from "./channel.ts";
import { FramePacer } from "./frame_pacer.ts";
import type { AttachRequest, ClientMessage, Released, ServerMessage } from "./protocol.ts";

/** A client's connection, as the server holds it. */
export type ClientChannel = Channel<ClientMessage, ServerMessage>;

/** Whom a viewer reports to. */
export interface Audience {
  onEvent(viewer: Viewer, event: InputEvent): void;
  onResize(viewer: Viewer): void;
  /** More is known about the terminal. */
  onInfo(viewer: Viewer): void;
  /** Called before each frame. */
  prepare(viewer: Viewer): void;
  onGone(viewer: Viewer): void;
}

/** Room for the largest frame. A terminal that lets more pile up is let go. */
const MAX_UNSENT_BYTES = 256 << 20;
/** Taken for a terminal that does not know its size, as on a serial line. */
const ASSUMED_SIZE: Size = { width: 80, height: 24 };

/** For this long, a client that was seen running counts as running. */
const LOOK_HOLDS_MS = 10;

const input = new Uint8Array(64 << 10);

/** Returns the size at which a terminal is drawn on. */
export function terminalSize(tty: number): Size {
  const { width, height } = sizeOf(tty) ?? ASSUMED_SIZE;
  return { width: Math.min(width, LARGEST_SIDE), height: Math.min(height, LARGEST_SIDE) };
}

/** Reads a terminal's input and draws on it, and never waits for it. */
export class Viewer {
  readonly host: HostTerminal;
  readonly pacer: FramePacer;
  size: Size;
  readonly #watch: Watch;
  readonly #output: Outbox;
  readonly #client: StopProbe;
  readonly #resources = new DisposableStack();
  #unreleased: InputEvent | undefined;
  #infos = 0;
  #leaving = false;

  /** Takes over `tty`, which is raw and non-blocking. */
  constructor(
    readonly channel: ClientChannel,
    readonly request: AttachRequest,
    readonly monitor: Monitor,
    private readonly place: Readonly<{ tty: number; poller: Poller; audience: Audience }>,
  ) {
    const { tty, poller, audience } = place;
    this.size = terminalSize(tty);
    this.#resources.defer(() => close(tty));
    this.#client = this.#resources.use(new StopProbe(peerOf(channel.fd).pid));
    this.#watch = this.#resources.use(poller.watch(tty, {
      onReadable: () => this.#read(),
      onWritable: () => {
        if (!this.present) return;
        this.#output.flush();
        if (!this.stalled) this.pacer.resume();
      },
    }));
    this.#output = new Outbox(tty, this.#watch, MAX_UNSENT_BYTES);
    this.pacer = this.#resources.use(new FramePacer(poller, (echo) => this.#draw(echo)));
    this.#resources.use(monitor.onDamage(() => this.pacer.damaged()));
    this.host = new HostTerminal({
      env: request.env,
      size: this.size,
      after: REAL_CLOCK.after,
      write: (bytes) => {
        if (!this.#output.write(bytes)) this.release({ reason: "lost", status: 1 });
      },
      onEvent: (event) => this.#take(event),
      onInfo: () => {
        this.#infos++;
        if (this.host.undo) channel.send({ type: "undo", text: this.host.undo });
        audience.onInfo(this);
      },
    });
    channel.receiver = hearing(({ type }) => {
      if (type === "resize") this.#resize();
      if (type === "release") this.release({ reason: "asked" });
    }, () => this.#clientKilled());
  }

  /** Takes over the terminal and draws on it. */
  start(): void {
    this.channel.send({ type: "attached" });
    this.host.start();
    this.pacer.damaged();
  }

  /** The terminal has not taken all that was written to it. */
  get stalled(): boolean {
    return this.#output.pending > 0;
  }

  /**
   * Whether the terminal is still ours. A shell takes it back when the client is stopped, so this
   * is asked before every use, and lets go if need be.
   */
  get present(): boolean {
    if (!this.#leaving && this.#client.stopped(LOOK_HOLDS_MS)) this.release({ reason: "stopped" });
    return !this.#leaving;
  }

  /** Lets go of the terminal, and tells the client why; with no reason, it will simply be back. */
  release(why?: Omit<Released, "type">): void {
    if (this.#leaving) return;
    const stopped = this.#client.stopped();
    this.#leave(stopped);
    this.#resources.dispose();
    if (why) this.channel.send({ type: "released", ...why, probing: this.#infos < 2 });
    else if (stopped) this.channel.send({ type: "released", reason: "stopped" });
    // At the session's end the connection stays, to tell the client when all is gone.
    this.channel.receiver = hearing();
  }

  #leave(undoModes: boolean): void {
    this.#leaving = true;
    this.#output.discard();
    this.host.stop();
    this.#letKeyUp();
    if (undoModes) {
      write(this.place.tty, new TextEncoder().encode(EXIT_SEQUENCE));
      // A client that could not open its terminal anew shares this descriptor with its shell.
      setBlocking(this.place.tty, true);
    }
    this.place.audience.onGone(this);
  }

  #clientKilled(): void {
    const { tty } = this.place;
    const before = Uint8Array.from(this.request.settings);
    this.#leave(true);
    // The shell may have been quicker, and have set the terminal as it likes it.
    if (`${settingsOf(tty)}` === `${rawSettings(before)}`) applySettings(tty, before);
    this.#resources.dispose();
  }

  /** A look at the client would be a tenth of a key's way, so it is taken between the keys. */
  readonly #lookAhead = (): void => void this.#client.stopped(LOOK_HOLDS_MS / 2);

  /** The release that stands in for one that the terminal cannot report waits for the key's echo. */
  #take(event: InputEvent): void {
    this.#letKeyUp();
    if (event.type !== "release" || !event.pressOnly) {
      return this.place.audience.onEvent(this, event);
    }
    this.#unreleased = event;
    Promise.resolve().then(this.#letKeyUp);
  }

  readonly #letKeyUp = (): void => {
    const event = this.#unreleased;
    this.#unreleased = undefined;
    if (event) this.place.audience.onEvent(this, event);
  };

  #read(): void {
    if (!this.present) return;
    const count = read(this.place.tty, input);
    if (count === AGAIN) return;
    if (count <= 0) return this.release({ reason: "lost", status: 1 });
    this.place.poller.attend(this.#lookAhead);
    this.host.feed(input.subarray(0, count));
  }

  #resize(): void {
    this.size = terminalSize(this.place.tty);
    this.host.resize(this.size);
    this.place.audience.onResize(this);
    this.pacer.damaged();
  }

  #draw(echo: boolean): boolean {
    if (this.stalled || !this.present) return false;
    this.place.audience.prepare(this);
    const frame = this.monitor.frame(echo);
    if (frame) this.host.draw(frame);
    return true;
  }
}
