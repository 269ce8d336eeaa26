/** The standard output and error of nitwm's command line. */

/** What a shell reports for a program that wrote to a closed pipe. */
export const BROKEN_PIPE_STATUS = 141;
/** How long a full stream is left alone before the next try. */
const RETRY_MS = 2;

function writeTo(stream: typeof Deno.stdout, output: string | Uint8Array): void {
  const bytes = typeof output === "string" ? new TextEncoder().encode(output) : output;
  for (let at = 0; at < bytes.length;) {
    try {
      at += stream.writeSync(bytes.subarray(at));
    } catch (error) {
      if (!(error instanceof Deno.errors.WouldBlock)) throw error;
      // Another program has made the shared descriptor non-blocking.
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MS);
    }
  }
}

/** Writes to standard output. Throws `BrokenPipe` if nobody reads it any more. */
export function print(output: string | Uint8Array): void {
  writeTo(Deno.stdout, output);
}

/** Writes a line to standard error. */
export function complain(text: string): void {
  try {
    writeTo(Deno.stderr, `${text}\n`);
  } catch {
    // There is nowhere left to say it; the exit status still tells.
  }
}
