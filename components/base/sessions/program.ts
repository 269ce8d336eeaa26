import type { Size } from "../geometry.ts";

/** A program to run on a new pseudo-terminal. */
export interface Launch {
  /** Empty for the user's shell. */
  readonly argv: readonly string[];
  /** Relative to the folder in which the session began. */
  readonly cwd?: string;
  /** Laid over the session's environment, which has `TERM`, `PATH` and `NITWM_SESSION` set. */
  readonly env?: Readonly<Record<string, string>>;
  readonly size: Size;
  readonly ramBytes?: number;
  readonly nice?: number;
  readonly cpus?: readonly number[];
}

export interface ProgramArgs {
  /** `bytes` is valid only during the call. */
  readonly onOutput: (bytes: Uint8Array) => void;
  /** Comes after all output. A program ended by signal n has the status 128 + n. */
  readonly onExit: (status: number) => void;
}

/**
 * A place for one program. The program belongs to the session's owner: when the component or the
 * whole window manager restarts, it runs on, and the owner's next session finds it. It is hung up
 * when the owner is gone.
 */
export interface ProgramSession extends Disposable {
  /** The running program; set from the start if it was left by an earlier session. */
  readonly pid: number | undefined;
  /** Ends any running program silently, and starts this one. Throws a `Problem` if it cannot. */
  launch(launch: Launch): void;
  /** Never blocks: what the program does not take now is queued. */
  write(bytes: Uint8Array): void;
  resize(size: Size): void;
  /** Makes a full-screen program draw everything again. */
  redraw(): void;
  /** The folder of the foreground process. */
  cwd(): string | undefined;
  /** The folder in which this session last launched a program, which may have ended at once. */
  readonly startFolder?: string;
  /** The command line of the foreground job, if that is not the program itself. */
  job(): string | undefined;
}
