import type { InputEvent } from "../../../terminal/keys/event.ts";
import type { WindowEvent, WindowPort } from "../window_port.ts";

export interface RunOptions {
  /** The folder for relative paths and new shells; the focused window's by default. */
  readonly cwd?: string;
  /** Added to the environment of any program that the command starts. */
  readonly env?: Readonly<Record<string, string>>;
}

export interface ControlArgs {
  /** Given by a window, so that commands can reach it. */
  readonly port?: WindowPort;
  /** Hears what the terminal in any window does. */
  readonly onWindowEvent?: (label: string, event: WindowEvent) => void;
}

/** The command language, for components. */
export interface ControlSession extends Disposable {
  /**
   * Runs a line, or a command's words, on the user's behalf. It never rejects: a failure and
   * anything printed are shown to the user. The desktop tracks it, so the caller must not.
   */
  run(command: string | readonly string[], options?: RunOptions): Promise<void>;
  /** Tells commands and hooks what happened in this session's window. */
  emit(event: WindowEvent): void;
  /** Gives `event` to the port of every other terminal on this window's screen. */
  broadcast(event: InputEvent): void;
}
