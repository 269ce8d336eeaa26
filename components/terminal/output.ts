import { readBool } from "../../config/values.ts";
import type { Events } from "../../terminal/vt/emulator.ts";
import { encodeText } from "../base/bytes.ts";
import type { Env } from "../base/env.ts";
import type { Mark, OutputTap } from "../base/terminal_port.ts";
import { NOTIFICATIONS } from "./desk.ts";
import { NewText } from "./mark.ts";
import type { Terminal } from "./terminal.ts";
import { Transcript } from "./transcript.ts";

/** What a chunk of output asks for. Of each kind the last counts, so a flood costs one a chunk. */
interface Requests {
  replies?: string;
  title?: string;
  bell?: true;
  notifications?: string[];
  copy?: string;
  read?: (text: string) => void;
  cwd?: readonly [path: string, host: string];
  prompt?: Readonly<{ status?: number }>;
}

/** Takes a program's output: to the emulator, and to whoever else listens. */
export class Output {
  readonly #env: Env;
  readonly #terminal: Terminal;
  readonly #marks = new Set<NewText>();
  #tap: OutputTap | undefined;
  #requests: Requests | undefined;
  #commandStatus: number | undefined;
  /** Only for a start with `ready` or `log`. */
  readonly transcript: Transcript | undefined;

  /** For the emulator. */
  readonly events: Events = {
    reply: (text) => this.#asked.replies = (this.#asked.replies ?? "") + text,
    title: (text) => this.#asked.title = text,
    bell: () => this.#asked.bell = true,
    notify: (text) => {
      const notifications = this.#asked.notifications ??= [];
      // More would not pass the rate limit anyway.
      if (notifications.length < NOTIFICATIONS.burst) notifications.push(text);
    },
    clipboardWrite: (text) => this.#asked.copy = text,
    clipboardRead: (answer) => this.#asked.read = answer,
    cwd: (path, host) => this.#asked.cwd = [path, host],
    prompt: (kind, status) => {
      if (kind === "prompt") this.#asked.prompt = { status: this.#commandStatus };
      else if (kind !== "input") this.#commandStatus = status;
    },
    sync: (on) => this.#terminal.picture?.sync(on),
  };

  constructor(env: Env, terminal: Terminal) {
    this.#env = env;
    this.#terminal = terminal;
    const { ready, log } = env.node.attrs;
    if (ready !== undefined || readBool(log)) {
      this.transcript = new Transcript(env);
    }
    env.defer(() => this.pipe(undefined));
  }

  write(bytes: Uint8Array): void {
    this.show(bytes);
    this.transcript?.write(bytes);
    this.#tap?.(bytes);
    this.#terminal.emit({ type: "output", bytes });
    this.serve();
  }

  /** Puts `bytes` on the screen only. */
  show(bytes: Uint8Array): void {
    this.#terminal.emulator.write(bytes);
    if (this.#marks.size > 0) { for (const mark of this.#marks) mark.write(bytes); }
  }

  /** Does what the program has asked of the emulator since the last call. */
  serve(): void {
    if (!this.#requests) return;
    const { replies, title, bell, notifications, copy, read, cwd, prompt } = this.#requests;
    const terminal = this.#terminal;
    const { run, desk } = terminal;
    this.#requests = undefined;
    if (prompt) run.prompt = prompt;
    if (replies) run.write(encodeText(replies));
    if (title !== undefined) terminal.retitle();
    if (cwd) run.reportCwd(...cwd);
    if (copy) desk.copyForProgram(copy);
    if (read) {
      desk.pasteForProgram((text) => {
        read(text);
        this.serve();
      });
    }
    for (const text of notifications ?? []) desk.notify(text);
    if (bell) desk.bell();
    if (bell || notifications) terminal.alert();
    if (bell) terminal.emit({ type: "bell" });
    if (prompt) terminal.emit({ type: "prompt", ...prompt });
  }

  /** The emulator has a new size. */
  resized(): void {
    const { width, height } = this.#terminal.emulator;
    for (const mark of this.#marks) mark.resize(width, height);
    this.serve();
  }

  mark(pattern: RegExp): Mark {
    const mark = new NewText(this.#terminal.emulator, pattern);
    this.#marks.add(mark);
    return { found: () => mark.found, [Symbol.dispose]: () => void this.#marks.delete(mark) };
  }

  pipe(tap: OutputTap | undefined): boolean {
    const old = this.#tap;
    this.#tap = tap;
    const ending = old?.(undefined);
    if (ending) this.#env.track(ending);
    return old !== undefined;
  }

  get #asked(): Requests {
    return this.#requests ??= {};
  }
}
