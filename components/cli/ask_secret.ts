import { Problem } from "../../config/problem.ts";
import { decodeText, encodeText } from "../base/bytes.ts";
import { INTERRUPTED_STATUS, onEndingSignal } from "./signals.ts";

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
      throw new Problem("cancelled", { status: INTERRUPTED_STATUS });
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
  stack.use(onEndingSignal((status) => {
    try {
      tty.setRaw(false);
    } finally {
      Deno.exit(status);
    }
  }));
  tty.setRaw(true);
  stack.defer(() => tty.setRaw(false));
  const lines = [];
  for (const prompt of prompts) {
    tty.writeSync(encodeText(prompt));
    lines.push(await readLine(tty).finally(() => tty.writeSync(encodeText("\r\n"))));
  }
  return lines;
}
