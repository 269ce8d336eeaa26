/**
 * Drives terminal programs from TypeScript, on a private desktop that needs no terminal.
 *
 * ```ts
 * import { Desktop } from "nitwm";
 *
 * await using desktop = await Desktop.start({ size: "80x24" });
 * await desktop.run('open -- vim\nwait "VIM"');
 * console.log(desktop.frame());
 * ```
 *
 * @module
 */
import { concatBytes, encodeText } from "./components/base/bytes.ts";
import { hostPath } from "./components/base/path.ts";
import { parseSize } from "./components/control/arguments.ts";
import { frameText } from "./components/control/formats.ts";
import type { Runner } from "./components/control/runner.ts";
import { PrivateDesktop } from "./components/core/private_desktop.ts";
import { startFolder } from "./components/core/program_environment.ts";
import { holdNoLibrary } from "./terminal/os/libc.ts";

/** How a desktop starts. It reads no user config or saved state unless told here. */
export interface DesktopOptions {
  /** Columns and rows, such as `"100x30"`. The default is `"80x24"`. */
  readonly size?: string;
  /** The path of a config to lay over the built-in one. */
  readonly config?: string;
  /** The path of a folder in which the layout's rules are kept from one desktop to the next. */
  readonly state?: string;
  /** The folder for programs and for relative paths. The default is the current one. */
  readonly cwd?: string;
  /** Laid over the environment of programs; `undefined` removes a variable. */
  readonly env?: Readonly<Record<string, string | undefined>>;
}

/**
 * A whole desktop in this process, as `nitwm script` runs it. Any number can run at once. Dispose
 * of each, best by `await using`: that ends every process that was started in it.
 */
export class Desktop implements AsyncDisposable {
  readonly #running: PrivateDesktop;
  readonly #runner: Runner;
  /** The end of the last script, after which the next one begins. */
  #idle: Promise<unknown> = Promise.resolve();
  #disposed = false;

  private constructor(running: PrivateDesktop, runner: Runner) {
    this.#running = running;
    this.#runner = runner;
  }

  /** Starts a desktop with no window but the config's. Rejects if an option or the config is bad. */
  static async start(options: DesktopOptions = {}): Promise<Desktop> {
    const { size, config, state, cwd = ".", env } = options;
    holdNoLibrary();
    const running = await PrivateDesktop.start({
      size: size === undefined ? undefined : parseSize(`${size}`),
      cwd: startFolder(hostPath(cwd), "/"),
      config,
      state,
      env,
      onWarning: (text) => console.warn(text),
    });
    return new Desktop(running, await running.desktop.runner());
  }

  /**
   * Runs commands, one a line, after those of any earlier call, and resolves to what they print.
   * The first failure rejects with an `Error` that shows the line and the screen; the desktop can
   * still be used after it.
   */
  run(script: string): Promise<string> {
    const printed = this.#idle.then(() => this.#run(script));
    this.#idle = printed.catch(() => {});
    return printed;
  }

  /** Returns the screen as text: a line for each row, as the `frame` command prints it. */
  frame(): string {
    if (this.#disposed) throw new Error("The desktop has been disposed, start another");
    this.#running.desktop.scheduler.drain();
    return frameText(this.#runner.controls.frame());
  }

  /** Ends the desktop, any script that still runs, and all programs with what they started. */
  async [Symbol.asyncDispose](): Promise<void> {
    this.#disposed = true;
    await this.#running[Symbol.asyncDispose]();
    await this.#idle;
  }

  async #run(script: string): Promise<string> {
    const { desktop, end } = this.#running;
    if (desktop.ending) throw new Error("The desktop has ended, start another");
    const printed: Uint8Array[] = [];
    await desktop.runScript(script, {
      file: "<script>",
      cwd: desktop.options.cwd,
      print: (output) =>
        printed.push(typeof output === "string" ? encodeText(output) : output.slice()),
    });
    if (this.#disposed) throw new Error("The desktop was disposed while a script ran, await it");
    if (end.status) throw new Error(`The desktop has quit with status ${end.status}`);
    return new TextDecoder("utf-8", { ignoreBOM: true }).decode(concatBytes(printed));
  }
}
