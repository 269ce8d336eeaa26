import { Problem } from "../../config/problem.ts";
import { readBool } from "../../config/values.ts";
import { cleanText } from "../../terminal/cells/text.ts";
import { encodeText } from "../base/bytes.ts";
import type { Env } from "../base/env.ts";
import type { WindowStatus } from "../base/sessions/gui.ts";
import type { Launch, ProgramSession } from "../base/sessions/program.ts";
import { shellQuote } from "../base/shell_quote.ts";
import type { WindowInfo } from "../base/window_port.ts";
import { invocationOf } from "./invocation.ts";
import type { Restored, RunState } from "./saved.ts";
import type { Terminal } from "./terminal.ts";

/** The status of a program that could not be started, as in a shell. */
const CANNOT_RUN = 127;
/** The most of a command line that is shown or offered. */
const LONGEST_COMMAND = 2000;
const [LF, CR] = [0x0a, 0x0d];

/** The life of a window's program: its start, its end, and what comes after. */
export class Run {
  readonly #env: Env;
  readonly #terminal: Terminal;
  readonly #program: ProgramSession;
  readonly #invocation: Omit<Launch, "size">;
  readonly #started = Promise.withResolvers<void>();
  #state: RunState = {};
  #pid: number | undefined;
  #launches = 0;
  #restarting = false;
  /** The command that ran in the shell before a reboot, until the user types. */
  #offeredJob: string | undefined;
  /** What OSC 7 said last, and what the process's folder was at that time. */
  #reported: Readonly<{ path: string; real: string | undefined }> | undefined;
  /** The prompt at which the shell waits, with the status of the command before it. */
  prompt: Readonly<{ status?: number }> | undefined;

  constructor(env: Env, terminal: Terminal, program: ProgramSession) {
    this.#env = env;
    this.#terminal = terminal;
    this.#program = program;
    this.#invocation = invocationOf(env.node, env.name);
    this.#pid = program.pid;
    // Nobody waits for a start of the config.
    this.started.catch(() => {});
    env.defer(this.#started.resolve);
  }

  get started(): Promise<void> {
    return this.#started.promise;
  }

  get running(): boolean {
    return this.#program.pid !== undefined;
  }

  /** What the frame says about the program. */
  get status(): Pick<WindowStatus, "note" | "failed"> {
    const { exitStatus, offered } = this.#state;
    if (exitStatus === undefined) return offered ? { note: "not started" } : {};
    const note = `exit ${exitStatus}${this.#restarting ? ", restarting" : ""}`;
    return { note, failed: exitStatus !== 0 };
  }

  info(): WindowInfo {
    const command = this.#command();
    return { pid: this.#pid, command, cwd: this.cwd(), exitStatus: this.#state.exitStatus };
  }

  /** The folder of the foreground process, or the last one known. */
  cwd(): string | undefined {
    const real = this.#program.cwd();
    // The shell's word keeps symbolic links, but holds only until it changes folders silently.
    const reported = !real || real === this.#reported?.real ? this.#reported?.path : undefined;
    const cwd = reported ?? real ?? this.#state.cwd;
    if (cwd !== this.#state.cwd) this.#state = { ...this.#state, cwd };
    return cwd;
  }

  /** The program has named its folder by OSC 7. That of a remote shell means nothing here. */
  reportCwd(path: string, host: string): void {
    const local = ["", "localhost", Deno.hostname().split(".")[0].toLowerCase()];
    if (!local.includes(host.split(".")[0].toLowerCase())) return;
    this.#reported = { path, real: this.#program.cwd() };
  }

  /** What closing the window would cut short: a shell's job, or a full-screen program. */
  work(): string | undefined {
    const fullScreen = this.running && this.#terminal.emulator.modes.altScreen;
    return this.#job() ?? (fullScreen ? this.#command() : undefined);
  }

  state(): RunState {
    const job = this.#offeredJob ? { job: this.#offeredJob, offered: true } : { job: this.#job() };
    return { ...this.#state, cwd: this.cwd(), ...job };
  }

  write(bytes: Uint8Array): void {
    if (this.prompt && (bytes.includes(CR) || bytes.includes(LF))) this.prompt = undefined;
    if (bytes.length > 0) this.#program.write(bytes);
  }

  /** Writes text that is meant for the program as it is. It declines an offered job. */
  send(bytes: Uint8Array): void {
    this.#offeredJob = undefined;
    this.#terminal.expectAnswer(false);
    this.write(bytes);
  }

  /** Takes up what an earlier run left, or else starts the program. The window has its size. */
  begin(restored: Restored | undefined): void {
    const { argv } = this.#invocation;
    const past = restored?.run ?? {};
    const live = restored?.lifetime === "live";
    if (this.#pid !== undefined) {
      if (past.offered) this.#offeredJob = past.job;
      if (argv.length > 0 || this.#job() || !restored?.emulator) this.#program.redraw();
    } else if (live && past.exitStatus !== undefined) {
      this.#state = past;
      this.#stayOrGo(past.exitStatus);
    } else if (restored && argv.length > 0 && this.#env.launched) {
      this.#state = { cwd: past.cwd, offered: true };
      if (!(live && past.offered)) this.#terminal.say(`Press Enter to run: ${this.#command()}`);
    } else {
      if (argv.length === 0 && past.job) {
        this.#offeredJob = cleanText(past.job, LONGEST_COMMAND);
        this.#terminal.say(`Press Enter to get back the command: ${this.#offeredJob}`);
      }
      const cwd = argv.length === 0 ? past.cwd : undefined;
      const problem = (cwd === undefined || this.#launch(cwd)) && this.#launch();
      if (problem && this.#env.launched && !restored) return this.#started.reject(problem);
      if (problem) this.#refused(problem);
    }
    this.#started.resolve();
    this.#terminal.changed();
  }

  /** Starts the program again, ending it first if it runs. Returns why that failed, if it did. */
  again(): Problem | undefined {
    const problem = this.#launch();
    if (problem) this.#refused(problem);
    this.#terminal.changed();
    return problem;
  }

  /** A key is pressed. Returns whether it takes up an offer: to run the program, or a past job. */
  offers(enter: boolean): boolean {
    const job = this.#offeredJob;
    this.#offeredJob = undefined;
    if (!enter || (this.running && !job)) return false;
    // The job is only typed: its quoting is lost, so the user must see it before it runs.
    if (this.running) this.write(encodeText(job!));
    else this.again();
    return true;
  }

  ended(exitStatus: number): void {
    this.#state = { cwd: this.cwd(), exitStatus };
    this.#terminal.emit({ type: "exit", status: exitStatus });
    this.#stayOrGo(exitStatus);
  }

  #stayOrGo(status: number): void {
    const env = this.#env;
    const launches = this.#launches;
    this.#restarting = env.programEnded(status, () => {
      if (this.#launches === launches) this.again();
    });
    const failedStart = status !== 0 && !env.launched;
    if (this.#restarting || failedStart || readBool(env.node.attrs.hold)) this.#terminal.changed();
    else env.exit(status);
  }

  /** The window stays, since it is the only place that says why. */
  #refused({ message }: Problem): void {
    this.#terminal.say(message);
    this.#env.log(message);
    if (!this.#env.launched) return this.ended(CANNOT_RUN);
    this.#state = { cwd: this.#state.cwd, exitStatus: CANNOT_RUN };
    this.#terminal.emit({ type: "exit", status: CANNOT_RUN });
  }

  #job(): string | undefined {
    const job = this.#program.job();
    return job && cleanText(job, LONGEST_COMMAND);
  }

  #argv(): readonly string[] {
    const { argv } = this.#invocation;
    return argv.length > 0 ? argv : this.#terminal.settings.shell;
  }

  #command(): string {
    const words = this.#argv().map((word) =>
      /^[^\s"'\\$`*?;&|<>()]+$/.test(word) ? word : shellQuote(word)
    );
    return this.#env.node.attrs.command ?? (words.join(" ") || Deno.env.get("SHELL") || "/bin/sh");
  }

  #launch(cwd: string | undefined = this.#invocation.cwd): Problem | undefined {
    const terminal = this.#terminal;
    terminal.makeRoom();
    terminal.expectAnswer(this.#invocation.argv.length === 0);
    this.#launches++;
    this.#pid = this.#reported = this.prompt = undefined;
    try {
      this.#program.launch({ ...this.#invocation, argv: this.#argv(), cwd, size: terminal.size });
    } catch (error) {
      if (error instanceof Problem) return error;
      throw error;
    }
    this.#pid = this.#program.pid;
    this.#state = { cwd: this.#program.cwd() ?? this.#program.startFolder };
    this.#restarting = false;
  }
}
