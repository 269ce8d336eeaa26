import { causeOf, Problem } from "../../config/problem.ts";
import { VirtualClock } from "../base/clock.ts";
import type { Size } from "../base/geometry.ts";
import { hostPath } from "../base/path.ts";
import { Desktop } from "./desktop.ts";
import { MemoryCheckpoints } from "./memory_checkpoints.ts";
import { Programs } from "./programs.ts";
import { SCRIPT_SESSION, ScriptDoor } from "./script_door.ts";

/** How a private desktop starts. It reads no user config or saved state unless told here. */
export interface PrivateOptions {
  readonly size?: Size;
  /** The path of a config. */
  readonly config?: string;
  /** The path of a folder in which the rules are kept. */
  readonly state?: string;
  /** The folder in which programs start; the current one by default. */
  readonly cwd?: string;
  /** Laid over the environment of programs; `undefined` removes a variable. */
  readonly env?: Readonly<Record<string, string | undefined>>;
  onWarning?(text: string): void;
}

/** The same for every script, so that frames repeat on any machine. */
const FIXED_VARIABLES = {
  LANG: "C.UTF-8",
  LANGUAGE: undefined,
  NITWM_SESSION: SCRIPT_SESSION,
  ...Object.fromEntries(
    "ALL COLLATE CTYPE MESSAGES MONETARY NUMERIC TIME".split(" ")
      .map((part) => [`LC_${part}`, undefined]),
  ),
};

function makeStateFolder(path: string, cwd: string): string {
  try {
    Deno.mkdirSync(hostPath(path, cwd), { recursive: true, mode: 0o700 });
    return hostPath(path, cwd);
  } catch (error) {
    throw new Problem(`cannot keep state here: ${causeOf(error)}, name a folder`, { file: path });
  }
}

/** A desktop in this process, with no terminal and with virtual time: what scripts run on. */
export class PrivateDesktop implements AsyncDisposable {
  #stopping?: Promise<void>;

  private constructor(
    readonly desktop: Desktop,
    private readonly programs: Programs,
    private readonly door: ScriptDoor,
    /** Has a status once `quit` or a propagated exit has ended the desktop. */
    readonly end: Readonly<{ status?: number; signal: AbortSignal }>,
  ) {}

  static async start(options: PrivateOptions = {}): Promise<PrivateDesktop> {
    const cwd = options.cwd ?? Deno.cwd();
    const stateFolder = options.state === undefined
      ? undefined
      : makeStateFolder(options.state, cwd);
    const started = Promise.withResolvers<Desktop>();
    const door = new ScriptDoor(started.promise);
    const programs = new Programs({
      cwd,
      overrides: { ...FIXED_VARIABLES, ...options.env },
      onFolder: (folder, poller) => door.open(folder, poller),
    });
    const ending = new AbortController();
    const end: { status?: number; signal: AbortSignal } = { signal: ending.signal };
    try {
      const desktop = await Desktop.start({
        config: options.config === undefined ? undefined : { file: options.config },
        stateFolder,
        cwd,
        size: options.size ?? { width: 80, height: 24 },
        info: { folder: cwd },
        clock: new VirtualClock(),
        programs,
        checkpoints: new MemoryCheckpoints(),
        onWarning: options.onWarning,
        onQuit(status: number): void {
          end.status = status;
          ending.abort();
        },
      });
      started.resolve(desktop);
      await desktop.scheduler.settled();
      return new PrivateDesktop(desktop, programs, door, end);
    } catch (error) {
      door[Symbol.dispose]();
      await programs.stop();
      throw error;
    }
  }

  /** Ends the desktop and all its programs. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.#stopping ??= this.desktop.stop().finally(() => {
      this.door[Symbol.dispose]();
      return this.programs.stop();
    });
  }
}
