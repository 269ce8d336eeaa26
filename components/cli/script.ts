import { causeOf, Problem } from "../../config/problem.ts";
import { concatBytes, encodeText } from "../base/bytes.ts";
import { complain, print } from "../base/standard_streams.ts";
import { parseSize } from "../control/arguments.ts";
import { readHeader } from "../control/script_header.ts";
import { scriptLines } from "../control/script_lines.ts";
import { quoteWord } from "../control/words.ts";
import type { Desktop } from "../core/desktop.ts";
import { PrivateDesktop } from "../core/private_desktop.ts";
import type { Recording } from "../core/recording/mod.ts";
import { onEndingSignal } from "./signals.ts";

/** The flags of `nitwm script`. */
export interface ScriptFlags {
  readonly config?: string;
  readonly size?: string;
  readonly state?: string;
  readonly record?: string;
  /** The user named no script, and may not know that one is awaited. */
  readonly hint?: boolean;
  /** Opened before the first line. */
  readonly program?: readonly string[];
}

const HINT_MS = 1000;
const MOST_PASTED = 64 * 1024 * 1024;

async function* standardInput(hint: boolean | undefined): AsyncGenerator<Uint8Array> {
  const timer = hint && setTimeout(() => {
    complain(
      "nitwm: standard input is not a terminal, so it is waiting for a script there, " +
        "one command a line (end it with Ctrl+D, or see nitwm --help)",
    );
  }, HINT_MS);
  try {
    for await (const chunk of Deno.stdin.readable) {
      if (timer) clearTimeout(timer);
      yield chunk;
    }
  } finally {
    if (timer) clearTimeout(timer);
  }
}

async function allOfStandardInput(): Promise<Uint8Array> {
  const chunks = [];
  let length = 0;
  for await (const chunk of Deno.stdin.readable.values({ preventCancel: true })) {
    if ((length += chunk.length) > MOST_PASTED) {
      throw new Problem("standard input is larger than the limit of 64 MiB, paste less");
    }
    chunks.push(chunk);
  }
  return concatBytes(chunks);
}

function openScript(file: string): AsyncIterable<Uint8Array> {
  try {
    if (Deno.statSync(file).isDirectory) throw new Error("it is a folder");
    return Deno.openSync(file).readable;
  } catch (error) {
    throw new Problem(`cannot read the script: ${causeOf(error)}, check the path`, { file });
  }
}

async function record(desktop: Desktop, target: string, script: string): Promise<Recording> {
  if (sameFile(target, script)) {
    throw new Problem("the recording would replace the script, give it another name", {
      file: target,
    });
  }
  (await import("../core/recording/file.ts")).createRecording(target);
  const { startRecording } = await import("../core/recording/mod.ts");
  return startRecording(target, { desktop, monitor: desktop.monitor, by: "script" });
}

function sameFile(a: string, b: string): boolean {
  try {
    return Deno.realPathSync(a) === Deno.realPathSync(b);
  } catch {
    return false;
  }
}

/** Passes a script on a line at a time, and tells the recording of each just before it runs. */
async function* overheard(
  source: AsyncIterable<Uint8Array>,
  file: string,
  recording: Recording,
): AsyncGenerator<Uint8Array> {
  for await (const line of scriptLines(source, file)) {
    recording.command?.(line);
    yield encodeText(`${line}\n`);
  }
}

/** Runs a script, or with `-` standard input, on a private desktop. Returns the exit status. */
export async function script(file: string, flags: ScriptFlags): Promise<number> {
  const piped = file === "-";
  const size = flags.size === undefined ? undefined : parseSize(flags.size);
  const source = piped ? standardInput(flags.hint) : openScript(file);
  // Whatever ends the script, its programs end with it.
  const { promise: interrupted, resolve } = Promise.withResolvers<number>();
  onEndingSignal(resolve);
  const header = piped ? undefined : await readHeader(file);
  await using running = await PrivateDesktop.start({
    size: size ?? header?.size,
    config: flags.config ?? header?.config,
    state: flags.state,
    env: header?.env,
    onWarning: complain,
  });
  const { desktop, end } = running;
  using recording = flags.record === undefined
    ? undefined
    : await record(desktop, flags.record, file);
  end.signal.addEventListener("abort", () => resolve(end.status!));
  const caller = {
    print,
    cwd: Deno.cwd(),
    file: piped ? undefined : file,
    stdin: piped ? undefined : allOfStandardInput,
  };
  if (flags.program?.length) {
    const words = ["open", "--", ...flags.program];
    recording?.command?.(`open -- ${flags.program.map(quoteWord).join(" ")}`);
    await desktop.run(words, caller);
  }
  const lines = recording ? overheard(source, caller.file ?? "<stdin>", recording) : source;
  return await Promise.race([
    desktop.runScript(lines, caller).then(() => end.status ?? 0),
    interrupted,
  ]);
}
