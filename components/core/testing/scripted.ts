/** A script as a test: in its own folder, on its own desktop, within a time limit. */
import { Problem } from "../../../config/problem.ts";
import { readBounded } from "../../../config/text_file.ts";
import { REAL_CLOCK } from "../../base/clock.ts";
import { absolute, folderOf } from "../../base/path.ts";
import type { SnapshotLedger } from "../../base/testing/snapshot_files.ts";
import { readHeader } from "../../control/script_header.ts";
import type { Desktop } from "../desktop.ts";
import { PrivateDesktop } from "../private_desktop.ts";

const DEFAULT_TIMEOUT_MS = 60_000;
/** How long a command gets to follow an abort, and so to have its line named in the failure. */
const GRACE_MS = 1000;

/** How a script is run. Its own first lines win over `timeoutMs`. */
export interface ScriptedOptions {
  readonly snapshots: SnapshotLedger;
  readonly timeoutMs?: number;
  readonly env?: Readonly<Record<string, string>>;
  readonly signal: AbortSignal;
  print(output: string | Uint8Array): void;
  /** The desktop is up, and the first line is about to run. */
  onStart?(desktop: Desktop): void;
}

/** Resolves when the script has passed and its programs are gone; else rejects with a `Problem`. */
export async function runScripted(file: string, options: ScriptedOptions): Promise<void> {
  const { snapshots, print } = options;
  const bytes = readBounded(file);
  const header = await readHeader(file);
  const cwd = folderOf(absolute(file, Deno.cwd()));
  await using running = await PrivateDesktop.start({
    ...header,
    cwd,
    env: { ...header.env, ...options.env },
    onWarning: (text) => print(`${text}\n`),
  });
  using held = new DisposableStack();
  const stopping = new AbortController();
  const { promise: givenUp, reject } = Promise.withResolvers<never>();
  const stop = (cause: string): void => {
    stopping.abort(new Problem(cause, { status: 1 }));
    held.use(REAL_CLOCK.after(GRACE_MS, () => reject(new Problem(cause, { file, status: 1 }))));
  };
  const ms = header.timeoutMs ?? options.timeoutMs ?? DEFAULT_TIMEOUT_MS;
  const late = `the test ran into its timeout of ${ms / 1000}s, allow more with "#: timeout TIME"`;
  if (ms < Infinity) held.use(REAL_CLOCK.after(ms, () => stop(late)));
  const interrupt = (): void => stop("the test was ended");
  options.signal.addEventListener("abort", interrupt);
  held.defer(() => options.signal.removeEventListener("abort", interrupt));
  if (options.signal.aborted) interrupt();
  options.onStart?.(running.desktop);
  const caller = { print, cwd, file, snapshots, signal: stopping.signal };
  await Promise.race([running.desktop.runScript(ReadableStream.from([bytes]), caller), givenUp]);
  const { status } = running.end;
  if (status) throw new Problem(`the script quit with status ${status}`, { file, status: 1 });
}
