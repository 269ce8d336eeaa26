/** The `Program` service: real programs on pseudo-terminals. */
import { causeOf, Problem } from "../../config/problem.ts";
import { close, OsError } from "../../terminal/os/libc.ts";
import { spawnLimited } from "../../terminal/os/limits.ts";
import { OS } from "../../terminal/os/platform.ts";
import { Poller } from "../../terminal/os/poller.ts";
import { kill, openProcess } from "../../terminal/os/process.ts";
import { commandLineOf, endProcesses, hasVariable } from "../../terminal/os/process_table.ts";
import { openPty } from "../../terminal/os/pty.ts";
import type { Request } from "../base/env.ts";
import type { Launch, ProgramArgs, ProgramSession } from "../base/sessions/program.ts";
import { DESKTOP_VARIABLE, isSessionProcess } from "./installation.ts";
import {
  findExecutable,
  type Overrides,
  programVariables,
  startFolder,
  userShell,
  type Variables,
  writeLauncher,
} from "./program_environment.ts";
import { type Handles, RunningProgram } from "./running_program.ts";

/** Someone who holds on to programs while this process is away. Keys are the owners'. */
export interface Custody {
  /** The programs that an earlier process left. */
  readonly inherited: ReadonlyMap<string, Handles>;
  /** Keeps copies of the handles, in place of any earlier ones. The master comes first, alone. */
  keep(key: string, handles: Handles | Pick<Handles, "master">): void;
  /** Notes the status of a process that is about to be reaped here. */
  ended(pid: number, status: number): void;
  /** Closes the copies. After an exit that waits until the owner has had time to save the news. */
  release(key: string, when: "now" | "after_save"): void;
  /** Resolves to the status of an inherited program that has ended. */
  statusOf(pid: number): Promise<number>;
}

/** How programs are started. */
export interface ProgramsOptions {
  /** The folder in which the session began; the current one by default. */
  readonly cwd?: string;
  /** The variables to inherit; this process's by default. */
  readonly environment?: Variables;
  /** Laid over them, such as `NITWM_SESSION`. */
  readonly overrides?: Overrides;
  /** An existing private folder for the `nitwm` launcher; a temporary one by default. */
  readonly folder?: string;
  /** Called with the folder, before the first program starts. A failure is ignored. */
  readonly onFolder?: (folder: string, poller: Poller) => void;
  readonly poller?: Poller;
  readonly custody?: Custody;
  /** Some program has written for the first time since it was given input: perhaps an echo. */
  readonly onAnswer?: () => void;
}

/** An owner's place for a program. */
interface Slot {
  program?: RunningProgram;
  listener?: ProgramArgs;
  ownerWatch?: Disposable;
}

/** Runs the programs of one desktop. */
export class Programs {
  /** Laid over the inherited variables of every program started from now on. */
  overrides: Overrides;
  readonly #options: ProgramsOptions;
  readonly #poller: Poller;
  readonly #slots = new Map<string, Slot>();
  /** Programs that were hung up and have not ended yet. */
  readonly #leaving = new Set<RunningProgram>();
  #folder: string | undefined;
  #stopping: Promise<void> | undefined;

  constructor(options: ProgramsOptions = {}) {
    this.#options = options;
    this.overrides = options.overrides ?? {};
    this.#poller = options.poller ?? new Poller();
    for (const [key, handles] of options.custody?.inherited ?? []) {
      this.#slots.set(key, { program: this.#run(handles) });
    }
    if (options.folder) this.#prepareFolder();
  }

  /** Opens a session, which finds any program that its owner has already. */
  open(request: Request<"Program">): ProgramSession {
    const { key } = request.owner;
    const slot = this.#slots.get(key) ?? {};
    this.#slots.set(key, slot);
    const listener: ProgramArgs = {
      onOutput: request.onOutput,
      onExit: (status) => {
        slot.program = undefined;
        this.#options.custody?.release(key, "after_save");
        request.onExit(status);
      },
    };
    slot.listener = listener;
    slot.program?.listen(listener);
    slot.ownerWatch?.[Symbol.dispose]();
    slot.ownerWatch = request.owner.onGone(() => this.#remove(key, slot));
    const program = (): RunningProgram | undefined =>
      slot.listener === listener ? slot.program : undefined;
    let folder: string | undefined;
    return {
      get startFolder() {
        return folder;
      },
      get pid() {
        return program()?.pid;
      },
      launch: (launch) => {
        if (slot.listener !== listener || this.#stopping) return;
        this.#hangUp(key, slot);
        const { handles, cwd } = this.#launch(key, launch);
        folder = cwd;
        slot.program = this.#run(handles);
        slot.program.listen(listener);
      },
      write: (bytes) => program()?.write(bytes),
      resize: (size) => program()?.resize(size),
      redraw: () => program()?.redraw(),
      cwd: () => program()?.cwd(),
      job: () => program()?.job(),
      [Symbol.dispose]: () => {
        program()?.listen(undefined);
        if (slot.listener === listener) slot.listener = undefined;
      },
    };
  }

  /** Returns whether one of the programs has this process id. */
  runs(pid: number): boolean {
    return this.#slots.values().some(({ program }) => program?.pid === pid);
  }

  /**
   * Gives a new owner key to each inherited program whose owner is not to come, and returns those
   * keys. An owner may come if its key, or that of the init around it, is among `owners`.
   */
  rekeyStrays(owners: readonly string[]): string[] {
    const expected = (key: string): boolean =>
      owners.some((owner) => key === owner || key.startsWith(`${owner}/`));
    const { custody } = this.#options;
    return [...custody?.inherited ?? []].flatMap(([key, handles]) => {
      const slot = this.#slots.get(key);
      if (!slot || slot.ownerWatch || expected(key)) return [];
      this.#slots.delete(key);
      const stray = `stray ${handles.pid}`;
      if (slot.program!.ended) this.#hangUp(key, slot);
      if (!slot.program) return [];
      this.#slots.set(stray, slot);
      custody!.keep(stray, handles);
      if (stray !== key) custody!.release(key, "now");
      return stray;
    });
  }

  /** Leaves all further output in the ptys, for the process that takes over. */
  pause(): void {
    for (const { program } of this.#slots.values()) program?.listen(undefined);
  }

  /**
   * Ends every program and all that it started, even in the background or as a daemon; only other
   * nitwm sessions stay. Call it before the owners go, while the process trees can still be traced.
   */
  stop(): Promise<void> {
    return this.#stopping ??= this.#stop();
  }

  async #stop(): Promise<void> {
    const present = [...this.#slots.values()].flatMap(({ program }) => program ?? []);
    const all = [...this.#leaving, ...present];
    const sessions = new Set(all.filter(({ ended }) => !ended).map(({ pid }) => pid));
    const mark = `${DESKTOP_VARIABLE}=${this.#folder}`;
    const ending = this.#folder === undefined ? undefined : endProcesses({
      chosen: ({ pid, session }) => sessions.has(session) || hasVariable(pid, mark),
      spared: ({ pid }) => isSessionProcess(commandLineOf(pid)),
    });
    for (const [key, slot] of this.#slots) this.#remove(key, slot);
    await ending;
    for (const program of all) program.abandon();
    if (!this.#options.poller) await this.#poller.finished();
    if (this.#folder && !this.#options.folder) {
      await Deno.remove(this.#folder, { recursive: true }).catch(() => {});
    }
  }

  #remove(key: string, slot: Slot): void {
    this.#hangUp(key, slot);
    slot.listener = undefined;
    slot.ownerWatch?.[Symbol.dispose]();
    if (this.#slots.get(key) === slot) this.#slots.delete(key);
  }

  #hangUp(key: string, slot: Slot): void {
    this.#options.custody?.release(key, "now");
    slot.program?.hangUp();
    if (slot.program && !slot.program.ended) this.#leaving.add(slot.program);
    slot.program = undefined;
  }

  #run(handles: Handles): RunningProgram {
    const { custody } = this.#options;
    const program: RunningProgram = new RunningProgram(handles, {
      poller: this.#poller,
      onAnswer: this.#options.onAnswer,
      statusOf: (pid) => custody?.statusOf(pid) ?? Promise.resolve(0),
      onEnded: (status) => {
        if (!this.#leaving.delete(program)) custody?.ended(handles.pid, status);
      },
    });
    return program;
  }

  #prepareFolder(): string {
    if (this.#folder !== undefined) return this.#folder;
    this.#folder = this.#options.folder ?? `/nonexistent/nitwm-${crypto.randomUUID()}`;
    try {
      this.#folder = this.#options.folder ?? Deno.makeTempDirSync({ prefix: "nitwm-" });
      writeLauncher(this.#folder);
      this.#options.onFolder?.(this.#folder, this.#poller);
    } catch {
      // A full or missing folder costs programs only the launcher; its name still marks them.
    }
    return this.#folder;
  }

  #launch(key: string, launch: Launch): { handles: Handles; cwd: string } {
    const { environment = Deno.env.toObject(), cwd: base = Deno.cwd(), custody } = this.#options;
    const overrides = { ...this.overrides, ...launch.env };
    const env = programVariables(environment, overrides, this.#prepareFolder());
    const cwd = env.PWD = startFolder(launch.cwd, base, env.HOME);
    const argv = launch.argv.length > 0 ? launch.argv : [userShell(env)];
    const refusal = (cause: string): Problem =>
      new Problem(`Cannot run ${JSON.stringify(argv[0])}: ${cause}`);
    if ([...argv, ...Object.entries(env).flat()].some((word) => word.includes("\0"))) {
      throw refusal("an argument or variable holds a NUL byte, remove it");
    }
    const path = findExecutable(argv[0], env, cwd);
    let master = -1;
    let pid = 0;
    try {
      const pty = openPty(launch.size);
      master = pty.master;
      // Were this process to die with the only master, the new program would be hung up.
      custody?.keep(key, { master });
      const process = { path, argv, env, cwd, stdio: pty.slave };
      try {
        pid = spawnLimited(process, launch);
      } catch (error) {
        if (!(error instanceof OsError && error.code === OS.errno.ENOEXEC)) throw error;
        // Like a shell, take an executable without a known format for a script.
        const script = ["sh", path, ...argv.slice(1)];
        pid = spawnLimited({ ...process, path: "/bin/sh", argv: script }, launch);
      }
      const handles = { pid, master, pidfd: openProcess(pid) };
      custody?.keep(key, handles);
      return { handles, cwd };
    } catch (error) {
      custody?.release(key, "now");
      kill(pid, OS.signal.KILL);
      close(master);
      if (!(error instanceof OsError)) throw error;
      const cure = error.code === OS.errno.ENOENT
        ? ", check the interpreter in its first line"
        : "";
      throw refusal(causeOf(error) + cure);
    }
  }
}
