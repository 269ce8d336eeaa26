import { causeOf, Problem } from "../../config/problem.ts";
import { concatBytes } from "../base/bytes.ts";
import { parseSize } from "../control/arguments.ts";
import { PrivateDesktop } from "../core/private_desktop.ts";
import { complain, print } from "./output.ts";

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
const SIGNALS = { SIGHUP: 1, SIGINT: 2, SIGTERM: 15 } as const;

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

/** Runs a script, or with `-` standard input, on a private desktop. Returns the exit status. */
export async function script(file: string, flags: ScriptFlags): Promise<number> {
  const piped = file === "-";
  const size = flags.size === undefined ? undefined : parseSize(flags.size);
  const source = piped ? standardInput(flags.hint) : openScript(file);
  // Whatever ends the script, its programs end with it.
  const { promise: interrupted, resolve } = Promise.withResolvers<number>();
  for (const [signal, number] of Object.entries(SIGNALS)) {
    Deno.addSignalListener(signal as Deno.Signal, () => resolve(128 + number));
  }
  await using running = await PrivateDesktop.start({ ...flags, size, onWarning: complain });
  const { desktop, end } = running;
  end.signal.addEventListener("abort", () => resolve(end.status!));
  const caller = {
    print,
    cwd: Deno.cwd(),
    file: piped ? undefined : file,
    stdin: piped ? undefined : allOfStandardInput,
  };
  if (flags.program?.length) await desktop.run(["open", "--", ...flags.program], caller);
  return await Promise.race([
    desktop.runScript(source, caller).then(() => end.status ?? 0),
    interrupted,
  ]);
}
