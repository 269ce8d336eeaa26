/** The user's terminal as one object: bytes in and out on one side, events and frames on the other. */
import { Grid } from "../cells/grid.ts";
import type { Frame } from "../cells/surface.ts";
import { cleanText } from "../cells/text.ts";
import type { InputEvent } from "../keys/event.ts";
import {
  type Capabilities,
  type Environment,
  guessCapabilities,
  learn,
  MODES,
} from "./capabilities.ts";
import { type After, Decoder } from "./decoder.ts";
import { MOUSE_OFF } from "./exit_sequence.ts";
import { Renderer, type Size } from "./renderer.ts";
import type { Reply } from "./replies.ts";
import { MODIFY_OTHER_KEYS, MOUSE_ON, probeSequence, START_SEQUENCE } from "./start_sequence.ts";

/** What the rest of the desktop wants to know of a terminal. */
export type TerminalInfo = Pick<
  Capabilities,
  "unicode" | "colors" | "foreground" | "background" | "palette" | "cellPixels"
>;

/** A `HostTerminal`'s connections to the world. */
export interface HostOptions {
  readonly env: Environment;
  readonly size: Size;
  /** Sends bytes to the terminal, all and in order. They are valid only during the call. */
  readonly write: (bytes: Uint8Array) => void;
  readonly after: After;
  readonly onEvent: (event: InputEvent) => void;
  /** Called by `start`, and again when the terminal has answered. */
  readonly onInfo: (info: TerminalInfo) => void;
}

/** How long replies are collected before a terminal that has not sent the last one is given up on. */
export const PROBE_MS = 500;
/** The least time between two bells. */
export const BELL_GAP_MS = 100;
/** So many notifications pass in so much time, since several jobs may end together. */
const MOST_NOTIFICATIONS = 5;
export const NOTIFICATION_GAP_MS = 5000;
/** The longest text, in bytes, that is sent by OSC 52. */
export const MAX_COPY_BYTES = 1 << 20;

/** The capabilities that change what the renderer writes. */
const RENDERING = [
  "unicode",
  "colors",
  "styledUnderlines",
  "margins",
  "synchronizedOutput",
] as const;

const encoder = new TextEncoder();

/** One attached terminal, which the caller has put in raw mode. */
export class HostTerminal {
  readonly #options: HostOptions;
  readonly #decoder: Decoder;
  readonly #timers = new Map<string, Disposable>();
  #size: Size;
  #capabilities: Capabilities;
  /** The capabilities in use. They follow the others once a burst of replies is over. */
  #applied: Capabilities;
  #renderer?: Renderer;
  /** What the terminal shows is not known, or was drawn for other capabilities. */
  #stale = false;
  #frame?: Frame;
  #fitted?: Grid & Frame;
  #running = false;
  #mouse = true;
  #title?: string;
  #modifiesOtherKeys = false;

  constructor(options: HostOptions) {
    this.#options = options;
    this.#size = options.size;
    this.#capabilities = this.#applied = guessCapabilities(options.env);
    const { after, onEvent } = options;
    this.#decoder = new Decoder({ after, onEvent, onReply: (reply) => this.#learn(reply) });
  }

  get capabilities(): Capabilities {
    return this.#capabilities;
  }

  get info(): TerminalInfo {
    const { unicode, colors, foreground, background, palette, cellPixels } = this.#capabilities;
    return { unicode, colors, foreground, background, palette, cellPixels };
  }

  /** Takes over the terminal and probes it. Frames can be drawn at once. */
  start(): void {
    const { env, after, onInfo } = this.#options;
    this.#running = true;
    this.#renderer = this.#title = undefined;
    this.#modifiesOtherKeys = false;
    this.#capabilities = this.#applied = guessCapabilities(env);
    this.#decoder.expectsReplies = true;
    this.#timers.set("probe", after(PROBE_MS, () => this.#endProbe()));
    this.#send(START_SEQUENCE + (this.#mouse ? MOUSE_ON : "") + probeSequence(env));
    onInfo(this.info);
  }

  /** Undoes the one mode that `EXIT_SEQUENCE` cannot know of, if that has been set. */
  get undo(): string {
    return this.#applied.clusters === "off" ? `\x1b[?${MODES.clusters}l` : "";
  }

  /** Releases held keys and stops all timers and output. The caller has `EXIT_SEQUENCE` written. */
  stop(): void {
    if (this.undo) this.#send(this.undo);
    this.#running = false;
    this.#decoder.close();
    for (const timer of this.#timers.values()) timer[Symbol.dispose]();
    this.#timers.clear();
  }

  /** Takes bytes that the terminal sent. */
  feed(bytes: Uint8Array): void {
    this.#decoder.feed(bytes);
    if (this.#applied !== this.#capabilities && !this.#timers.has("probe")) this.#apply();
  }

  /** Notes the terminal's size. The next frame is drawn whole, even if the size is the same. */
  resize(size: Size): void {
    this.#size = size;
    this.#stale = true;
  }

  /** Shows `frame`, cut or filled to the terminal's size. Frames may be skipped freely. */
  draw(frame: Frame): void {
    if (!this.#running) return;
    this.#frame = frame;
    if (this.#stale || !this.#renderer) {
      this.#renderer = new Renderer(this.#size, this.#applied, this.#renderer);
      this.#stale = false;
    }
    const bytes = this.#renderer.render(this.#fit(frame));
    if (bytes.length > 0) this.#options.write(bytes);
  }

  /** Switches mouse reports on or off. They start on. */
  setMouse(on: boolean): void {
    if (on === this.#mouse) return;
    this.#mouse = on;
    this.#send(on ? MOUSE_ON : MOUSE_OFF);
    this.#decoder.releaseButtons();
  }

  /** Sets how long a lone ESC waits before it is the Esc key. */
  setEscapeDelay(ms: number): void {
    this.#decoder.escapeMs = ms;
  }

  /** Sets the title of the terminal's own window. */
  setTitle(title: string): void {
    if (title === this.#title || !this.#capabilities.strings) return;
    this.#title = title;
    this.#send(`\x1b]2;${this.#clean(title)}\x07`);
  }

  bell(): void {
    if (this.#takeTurn("bell", BELL_GAP_MS)) this.#send("\x07");
  }

  /** Asks for a desktop notification. A terminal that is not known gets the commonest form. */
  notify(text: string): void {
    const { notifications = 9, strings } = this.#capabilities;
    if (!strings) return this.bell();
    if (!this.#takeTurn("notification", NOTIFICATION_GAP_MS, MOST_NOTIFICATIONS)) return;
    const clean = this.#clean(text);
    if (notifications === 99) this.#send(`\x1b]99;;${clean}\x1b\\`);
    else if (notifications === 777) this.#send(`\x1b]777;notify;nitwm;${clean}\x07`);
    // After OSC 9, a leading number selects one of ConEmu's commands.
    else this.#send(`\x1b]9;${clean.replace(/^\d/, " $&")}\x07`);
  }

  /** Offers `text` to the clipboard by OSC 52. Returns whether that is believed to have worked. */
  copy(text: string): boolean {
    const bytes = encoder.encode(text);
    if (!this.#running || !this.#capabilities.strings || bytes.length > MAX_COPY_BYTES) {
      return false;
    }
    this.#send(`\x1b]52;c;${bytes.toBase64()}\x07`);
    return this.#capabilities.clipboard;
  }

  #send(text: string): void {
    if (this.#running) this.#options.write(encoder.encode(text));
  }

  #clean(text: string): string {
    const clean = cleanText(text);
    return this.#capabilities.unicode ? clean : clean.replace(/[^ -~]/gu, "?");
  }

  #takeTurn(kind: "bell" | "notification", gapMs: number, turns = 1): boolean {
    for (let turn = 0; this.#running && turn < turns; turn++) {
      const name = `${kind} ${turn}`;
      if (this.#timers.has(name)) continue;
      this.#timers.set(name, this.#options.after(gapMs, () => this.#timers.delete(name)));
      return true;
    }
    return false;
  }

  /** Terminals of different sizes can share one session. */
  #fit(frame: Frame): Frame {
    const { width, height } = this.#size;
    if (frame.width === width && frame.height === height) return frame;
    const grid = this.#fitted?.width === width && this.#fitted.height === height
      ? this.#fitted
      : this.#fitted = Object.assign(new Grid(width, height), {
        rowVersions: new Uint32Array(height),
      });
    grid.clear();
    grid.blit(frame);
    grid.cursor = frame.cursor;
    grid.rowVersions.fill(grid.rowVersions[0] + 1);
    return grid;
  }

  #learn(reply: Reply): void {
    const known = this.#capabilities;
    // Once the mode is switched on, a repeated answer must not hide that it has to be undone.
    if (reply.kind === "mode" && reply.mode === MODES.clusters && known.clusters) return;
    this.#capabilities = { ...known, ...learn(known, reply, this.#options.env) };
    if (reply.kind === "attributes") this.#endProbe();
  }

  #endProbe(): void {
    this.#timers.get("probe")?.[Symbol.dispose]();
    this.#timers.delete("probe");
    this.#decoder.expectsReplies = false;
    this.#apply();
  }

  #apply(): void {
    if (!this.#running) return;
    const before = this.#applied;
    const now = this.#applied = this.#capabilities;
    if (now.kittyFlags === 0 && now.strings && !this.#modifiesOtherKeys) {
      this.#modifiesOtherKeys = true;
      this.#send(MODIFY_OTHER_KEYS);
    }
    if (now.clusters === "off" && !before.clusters) this.#send(`\x1b[?${MODES.clusters}h`);
    if (RENDERING.some((name) => now[name] !== before[name])) {
      this.#stale = true;
      if (this.#frame) this.draw(this.#frame);
    }
    this.#options.onInfo(this.info);
  }
}
