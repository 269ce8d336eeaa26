import { Problem } from "../../../config/problem.ts";
import type { Call, Command, Controls } from "../command.ts";

const SIZE = { width: 80, height: 24 };

async function shell(desktop: Controls, call: Call): Promise<void> {
  const { print, signal, env } = call.caller;
  const { promise: ended, resolve, reject } = Promise.withResolvers<number>();
  const decoder = new TextDecoder();
  using program = await desktop.connect("Program", {
    label: "shell",
    // The pseudo-terminal has put a CR before each LF.
    onOutput: (bytes) => print(decoder.decode(bytes, { stream: true }).replaceAll("\r", "")),
    onExit: resolve,
  });
  signal?.throwIfAborted();
  program.launch({ argv: ["sh", "-c", call.args[0]], cwd: call.path("."), env, size: SIZE });
  const abort = (): void => reject(signal!.reason);
  signal?.addEventListener("abort", abort);
  const status = await call.park(ended).finally(() => signal?.removeEventListener("abort", abort));
  if (status) throw new Problem(`the shell command ended with status ${status}`, { status: 1 });
}

export const COMMANDS: readonly Command[] = [{
  name: "shell",
  usage: "LINE",
  summary: "Run a line with sh -c, in no window, and print its output",
  run: shell,
}];
