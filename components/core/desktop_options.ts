import type { Clock } from "../base/clock.ts";
import type { Request } from "../base/env.ts";
import type { Size } from "../base/geometry.ts";
import type { SessionInfo } from "../base/reports/desktop.ts";
import type { CheckpointSession } from "../base/sessions/checkpoint.ts";
import type { HostSession } from "../base/sessions/host.ts";
import type { ProgramSession } from "../base/sessions/program.ts";
import type { SessionHooks } from "../control/session_hooks.ts";
import type { ConfigFile } from "./config_source.ts";

/** What a desktop is made from. A script and a session differ only in these. */
export interface DesktopOptions {
  readonly config?: ConfigFile;
  /** The folder for `rules.xml` and recovered text. It must exist. */
  readonly stateFolder?: string;
  /** The folder in which the desktop began. */
  readonly cwd: string;
  readonly size: Size;
  /** The interface's time; real by default. */
  readonly clock?: Clock;
  /** Whoever made it stops it. */
  readonly programs: { open(request: Request<"Program">): ProgramSession };
  /** Core keeps its own state there too, under the owner key `desktop`. */
  readonly checkpoints: { open(request: Request<"Checkpoint">): CheckpointSession };
  readonly host?: Omit<HostSession, keyof Disposable>;
  readonly session?: SessionHooks;
  readonly info?: SessionInfo;
  /**
   * Makes it a desktop that always has a window: a fresh one opens this program in place of the
   * config's or, given no words, the shell if the config opens nothing.
   */
  readonly program?: readonly string[];
  onWarning?(text: string): void;
  /** A config was accepted; `bytes` is the file's content, if there is one. */
  onConfig?(bytes: Uint8Array | undefined): void;
  /** A window was opened or closed. */
  onWindows?(): void;
  /** The desktop should end now. `last_window` comes only where `program` is given. */
  onQuit(status: number, reason: "quit" | "last_window"): void;
}
