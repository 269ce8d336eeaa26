const encoder = new TextEncoder();

/** What a shell reports for a program that wrote to a closed pipe. */
export const BROKEN_PIPE_STATUS = 141;

function writeAll(
  stream: { writeSync(bytes: Uint8Array): number },
  output: string | Uint8Array,
): void {
  const bytes = typeof output === "string" ? encoder.encode(output) : output;
  for (let at = 0; at < bytes.length;) at += stream.writeSync(bytes.subarray(at));
}

/** Writes to standard output. Throws `BrokenPipe` if nobody reads it any more. */
export function print(output: string | Uint8Array): void {
  writeAll(Deno.stdout, output);
}

/** Writes a line to standard error. */
export function complain(text: string): void {
  try {
    writeAll(Deno.stderr, `${text}\n`);
  } catch {
    // There is nowhere left to say it; the exit status still tells.
  }
}
