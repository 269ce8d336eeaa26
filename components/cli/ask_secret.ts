import { Problem } from "../../config/problem.ts";
import { decodeText, encodeText } from "../base/bytes.ts";

const SIGNALS = { SIGHUP: 1, SIGINT: 2, SIGQUIT: 3, SIGTERM: 15 } as const;
/** A shell reports a death by a signal as this plus its number. */
const SIGNALLED = 128;
const [INTERRUPT, END, KILL_LINE, QUIT] = [0x03, 0x04, 0x15, 0x1c];
const ENTER = [0x0a, 0x0d];
const ERASE = [0x08, 0x7f];

/** Reads one byte at a time, so that a second line that was typed ahead stays for the next call. */
async function readLine(tty: Deno.FsFile): Promise<string> {
  const line: number[] = [];
  for (const buffer = new Uint8Array(1);;) {
    const byte = await tty.read(buffer) ? buffer[0] : INTERRUPT;
    if (ENTER.includes(byte)) return decodeText(Uint8Array.from(line));
    if (byte === INTERRUPT || byte === QUIT || byte === END && line.length === 0) {
      throw new Problem("cancelled", { status: SIGNALLED + SIGNALS.SIGINT });
    }
    if (byte === KILL_LINE) line.length = 0;
    else if (ERASE.includes(byte)) line.length = Math.max(0, line.findLastIndex(beginsCharacter));
    else if (byte !== END) line.push(byte);
  }
}

function beginsCharacter(byte: number): boolean {
  return (byte & 0xc0) !== 0x80;
}

/**
 * Asks for one line per prompt on the user's terminal, without echo. Resolves to nothing if there
 * is no terminal. Its settings are restored however this ends.
 */
export async function askSecrets(prompts: readonly string[]): Promise<string[] | undefined> {
  using stack = new DisposableStack();
  let tty: Deno.FsFile;
  try {
    tty = stack.use(Deno.openSync("/dev/tty", { read: true, write: true }));
  } catch {
    return undefined;
  }
  for (const [signal, number] of Object.entries(SIGNALS) as [Deno.Signal, number][]) {
    const leave = (): void => {
      try {
        tty.setRaw(false);
      } finally {
        Deno.exit(SIGNALLED + number);
      }
    };
    Deno.addSignalListener(signal, leave);
    stack.defer(() => Deno.removeSignalListener(signal, leave));
  }
  tty.setRaw(true);
  stack.defer(() => tty.setRaw(false));
  const lines = [];
  for (const prompt of prompts) {
    tty.writeSync(encodeText(prompt));
    lines.push(await readLine(tty).finally(() => tty.writeSync(encodeText("\r\n"))));
  }
  return lines;
}
