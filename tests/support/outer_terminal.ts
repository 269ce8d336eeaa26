/** Runs a command on a real pseudo-terminal, with xterm.js in the place of the user's terminal. */
import { concatBytes, encodeText } from "../../components/base/bytes.ts";
import { delay } from "../../components/control/delay.ts";
import { commandFor } from "../../components/core/installation.ts";
import { DRAIN_MS } from "../../terminal/host/exit_sequence.ts";
import { close, open, read } from "../../terminal/os/libc.ts";
import { Outbox } from "../../terminal/os/outbox.ts";
import { OS } from "../../terminal/os/platform.ts";
import { Poller, type Watch } from "../../terminal/os/poller.ts";
import { kill, reap } from "../../terminal/os/process.ts";
import { hasVariable, listProcesses } from "../../terminal/os/process_table.ts";
import { openPty } from "../../terminal/os/pty.ts";
import { spawn } from "../../terminal/os/spawn.ts";
import { setSize, settingsOf, type TtySize } from "../../terminal/os/tty.ts";
import { type Headless, headlessLines, openHeadless, writeNow } from "./headless.ts";

/** The command line of the real program. */
export const NITWM: readonly string[] = commandFor("main");

/** How a command is run. */
export interface OuterOptions {
  /** Arguments for nitwm. */
  readonly args?: readonly string[];
  /** A whole command line, in place of nitwm's. Its first word is an absolute path. */
  readonly command?: readonly string[];
  /** 80x25 by default. */
  readonly size?: TtySize;
  /** Laid over the private environment; `undefined` unsets a variable. */
  readonly env?: Readonly<Record<string, string | undefined>>;
  /** The text of the user's config file. */
  readonly config?: string;
  /** Uses the folders, and so the sessions, of another terminal. That one ends the sessions. */
  readonly beside?: OuterTerminal;
  /** Claims the kitty keyboard protocol. The test sends its sequences itself. */
  readonly kitty?: boolean;
  /** Disagrees with nitwm about the widths of emoji. */
  readonly oldWidths?: boolean;
  /** Claims mode 2027, switched off at first. */
  readonly clusters?: boolean;
  /** Answers questions this late. */
  readonly replyDelayMs?: number;
}

const TIMEOUT_MS = 30_000;
/** Marks every process that descends from a terminal's command. */
const MARK = "OUTER_TERMINAL";
/** Variables that describe the terminal, desktop or session in which the tests themselves run. */
const FOREIGN =
  /^(NITWM_|TMUX|TERM|KITTY_|WEZTERM_|VTE_|XTERM_|WSL_|LC_|NO_COLOR$|ENV$|(WAYLAND_)?DISPLAY$)/;
/** Private modes that are set in a fresh terminal: wrapping and the cursor. */
const SET_AT_FIRST = [7, 25];

function privateEnvironment(folder: string): Record<string, string> {
  const env = Object.entries(Deno.env.toObject()).filter(([name]) => !FOREIGN.test(name));
  for (const kind of ["RUNTIME_DIR", "STATE_HOME", "CONFIG_HOME", "DATA_HOME"]) {
    const path = `${folder}/${kind.split("_")[0].toLowerCase()}`;
    Deno.mkdirSync(path, { recursive: true, mode: 0o700 });
    env.push([`XDG_${kind}`, path]);
  }
  return {
    ...Object.fromEntries(env),
    TERM: "xterm-256color",
    COLORTERM: "truecolor",
    LANG: "C.UTF-8",
    SHELL: "/bin/sh",
    PS1: "$ ",
    [MARK]: folder,
  };
}

/** A terminal with a command in it. Disposing of it ends every process that the command started. */
export class OuterTerminal implements AsyncDisposable {
  /** A private folder, where the command starts. `config`, `state` and `runtime` in it are XDG's. */
  readonly folder: string;
  readonly env: Readonly<Record<string, string>>;
  readonly pid: number;
  readonly xterm: Headless;
  /** The payload of each OSC 52, decoded. */
  readonly copied: string[] = [];
  /** Called each time that output has been taken in. */
  onOutput?: () => void;
  readonly #options: OuterOptions;
  readonly #master: number;
  /** Kept open, so that the settings outlast the command and unread input can be looked at. */
  readonly #slave: number;
  readonly #firstSettings: string;
  readonly #poller = new Poller();
  readonly #watch: Watch;
  readonly #outbox: Outbox;
  readonly #buffer = new Uint8Array(1 << 16);
  readonly #changedModes = new Set<string>();
  readonly #timers = new Set<ReturnType<typeof setTimeout>>();
  #output: Uint8Array[] = [];
  #kittyFlags: number[] = [];
  #status?: number;
  #actedAt = performance.now();
  /** Replies that a busy machine may have held up for longer than a command waits for them. */
  #overdue: string[] = [];

  constructor(options: OuterOptions = {}) {
    const { size = { width: 80, height: 25 }, beside, config } = options;
    this.#options = options;
    this.folder = beside?.folder ?? Deno.realPathSync(Deno.makeTempDirSync({ prefix: "outer" }));
    this.env = Object.fromEntries(
      Object.entries({ ...privateEnvironment(this.folder), ...options.env })
        .filter((entry): entry is [string, string] => entry[1] !== undefined),
    );
    if (config !== undefined) {
      Deno.mkdirSync(`${this.folder}/config/nitwm`, { recursive: true });
      Deno.writeTextFileSync(`${this.folder}/config/nitwm/config.xml`, config);
    }
    this.xterm = openHeadless(size, options.oldWidths);
    this.#listen();
    const { master, slave } = openPty(size);
    this.#master = master;
    this.#slave = open(slave, OS.open.RDWR | OS.open.NOCTTY | OS.open.NONBLOCK);
    this.#firstSettings = settingsOf(master)!.join();
    this.#watch = this.#poller.watch(master, {
      onReadable: () => void this.#read(),
      onWritable: () => this.#outbox.flush(),
    });
    this.#outbox = new Outbox(master, this.#watch, Infinity);
    const argv = options.command ?? [...NITWM, ...options.args ?? []];
    this.pid = spawn({ path: argv[0], argv, env: this.env, cwd: this.folder, stdio: slave });
  }

  /** The rows on show, with trailing spaces cut. */
  get lines(): string[] {
    return headlessLines(this.xterm);
  }

  get screen(): string {
    return this.lines.join("\n");
  }

  /** Everything that the command has written since `clearOutput`. */
  get output(): string {
    return new TextDecoder().decode(concatBytes(this.#output));
  }

  clearOutput(): void {
    this.#output = [];
  }

  /** The exit status, once the command has ended; 128 + n for signal n. */
  get status(): number | undefined {
    return this.#status ??= reap(this.pid)?.status;
  }

  /**
   * What differs from a fresh terminal: private modes such as `?1049`, `kitty`, `modifyOtherKeys`,
   * `cursor shape`, `scroll region`, `title stack` and `stty`. Empty after a clean exit.
   */
  get modes(): string[] {
    const modes = [...this.#changedModes];
    if (this.#kittyFlags.length > 0) modes.push("kitty");
    if (settingsOf(this.#master)!.join() !== this.#firstSettings) modes.push("stty");
    return modes.sort();
  }

  /** Sends bytes as the terminal would. */
  send(data: string | Uint8Array): void {
    this.#act();
    this.#outbox.write(typeof data === "string" ? encodeText(data) : data);
  }

  /** Presses the left button in one cell, drags it and lets go in another. Cells count from 0. */
  drag([x1, y1]: readonly [number, number], [x2, y2]: readonly [number, number]): void {
    const to = `${x2 + 1};${y2 + 1}`;
    this.send(`\x1b[<0;${x1 + 1};${y1 + 1}M\x1b[<32;${to}M\x1b[<0;${to}m`);
  }

  resize(size: TtySize): void {
    this.xterm.resize(size.width, size.height);
    setSize(this.#master, size);
  }

  /** Signals the command itself. */
  kill(signal: Deno.Signal): void {
    this.#act();
    Deno.kill(this.pid, signal);
  }

  /** Resolves once `condition` holds. Otherwise fails with `what` and the screen. */
  async until(condition: () => unknown, what = `${condition}`): Promise<void> {
    const end = performance.now() + TIMEOUT_MS;
    while (!await condition()) {
      if (performance.now() > end) {
        throw new Error(`Waited in vain for ${what} (status ${this.status}):\n${this.screen}`);
      }
      await delay(10);
    }
  }

  /** Resolves once the screen shows `text`. */
  waitFor(text: string | RegExp): Promise<void> {
    const shown = () =>
      typeof text === "string" ? this.screen.includes(text) : text.test(this.screen);
    return this.until(shown, `${text}`);
  }

  /** Resolves to the exit status, with all output taken in. */
  async exited(): Promise<number> {
    await this.until(() => this.status !== undefined, "the command's end");
    while (this.#read());
    return this.status!;
  }

  /** Resolves to the input that the ended command left for the user's shell, less overdue replies. */
  async unreadInput(): Promise<string> {
    await this.until(() => this.#timers.size === 0, "late replies");
    // The line editor hands over only whole lines.
    this.#outbox.write(encodeText("\n"));
    let text = "";
    await this.until(() => {
      const count = read(this.#slave, this.#buffer);
      if (count > 0) text += new TextDecoder().decode(this.#buffer.subarray(0, count));
      return text.endsWith("\n");
    }, "unread input");
    return this.#overdue.reduce((rest, reply) => rest.replace(reply, ""), text.slice(0, -1));
  }

  /** Runs nitwm with no terminal in the same environment, as for `ctl` or `ls`. */
  async nitwm(...args: string[]): Promise<{ code: number; stdout: string; stderr: string }> {
    const { code, stdout, stderr } = await new Deno.Command(NITWM[0], {
      args: [...NITWM.slice(1), ...args],
      cwd: this.folder,
      clearEnv: true,
      env: this.env,
    }).output();
    const decoder = new TextDecoder();
    return { code, stdout: decoder.decode(stdout), stderr: decoder.decode(stderr) };
  }

  /** Returns the living processes that were started from this terminal's folder. */
  processes(): number[] {
    return listProcesses().map(({ pid }) => pid)
      .filter((pid) => hasVariable(pid, `${MARK}=${this.folder}`));
  }

  async [Symbol.asyncDispose](): Promise<void> {
    const owner = !this.#options.beside;
    await this.until(() => {
      const doomed = owner ? this.processes() : [];
      if (this.status === undefined) doomed.push(this.pid);
      for (const pid of doomed) kill(pid, OS.signal.KILL);
      return doomed.length === 0;
    }, "every process to end");
    this.#timers.forEach(clearTimeout);
    this.#watch[Symbol.dispose]();
    await this.#poller.finished();
    close(this.#slave);
    close(this.#master);
    this.xterm.dispose();
    if (owner) Deno.removeSync(this.folder, { recursive: true });
  }

  #act(): void {
    this.#actedAt = performance.now();
    this.#overdue = [];
  }

  #read(): boolean {
    const count = read(this.#master, this.#buffer);
    if (count <= 0) return false;
    const bytes = this.#buffer.slice(0, count);
    this.#output.push(bytes);
    writeNow(this.xterm, bytes);
    this.onOutput?.();
    return true;
  }

  #reply(text: string): void {
    const { replyDelayMs } = this.#options;
    const send = (): void => {
      this.#outbox.write(encodeText(text));
      if (performance.now() - this.#actedAt >= DRAIN_MS) this.#overdue.push(text);
    };
    if (replyDelayMs === undefined) return send();
    const timer = setTimeout(() => {
      this.#timers.delete(timer);
      send();
    }, replyDelayMs);
    this.#timers.add(timer);
  }

  /** Follows the modes, many of which xterm.js does not have or does not show. */
  #listen(): void {
    const { parser } = this.xterm;
    const on = (name: string, listener: (numbers: number[]) => void): void => {
      const prefix = /^[<>?]/.exec(name)?.[0];
      const id = { prefix, intermediates: /^ /.exec(name)?.[0], final: name.at(-1)! };
      parser.registerCsiHandler(id, (numbers) => {
        listener(numbers.flat());
        return false;
      });
    };
    const note = (mode: string, changed: boolean): void => {
      if (changed) this.#changedModes.add(mode);
      else this.#changedModes.delete(mode);
    };
    this.xterm.onData((text: string) => this.#reply(text));
    on("?h", (modes) => modes.forEach((mode) => note(`?${mode}`, !SET_AT_FIRST.includes(mode))));
    on("?l", (modes) => modes.forEach((mode) => note(`?${mode}`, SET_AT_FIRST.includes(mode))));
    on(">m", ([, level]) => note("modifyOtherKeys", level > 0));
    on(" q", ([shape]) => note("cursor shape", shape > 0));
    on("r", ([, bottom]) => note("scroll region", bottom > 0));
    on(">u", ([flags]) => this.#kittyFlags.push(flags));
    on("<u", () => this.#kittyFlags.pop());
    on("?u", () => this.#options.kitty && this.#reply(`\x1b[?${this.#kittyFlags.at(-1) ?? 0}u`));
    parser.registerCsiHandler({ prefix: "?", intermediates: "$", final: "p" }, ([mode]) => {
      if (mode !== 2027 || !this.#options.clusters) return false;
      this.#reply(`\x1b[?2027;${this.#changedModes.has("?2027") ? 1 : 2}$y`);
      return true;
    });
    this.xterm.options.windowOptions = { pushTitle: true, popTitle: true };
    on("t", ([what]) => (what === 22 || what === 23) && note("title stack", what === 22));
    parser.registerOscHandler(52, (data) => {
      const bytes = Uint8Array.fromBase64(data.slice(data.indexOf(";") + 1));
      this.copied.push(new TextDecoder().decode(bytes));
      return true;
    });
  }
}
