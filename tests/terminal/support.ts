import assert from "node:assert/strict";
import { eventually, startDesktop, type StartOptions } from "../support/script.ts";

export type Desktop = Awaited<ReturnType<typeof startDesktop>>;

/** Returns `text` as one word of a script. */
export function word(text: string): string {
  const escaped = text.replace(
    /[\x00-\x1f\x7f"\\]/g,
    (char) => `\\x${char.charCodeAt(0).toString(16).padStart(2, "0")}`,
  );
  return `"${escaped}"`;
}

/** Starts a desktop on which a single window has a content of this size, from cell 1,1 on. */
export function desktopFor(width: number, height: number, options: StartOptions = {}) {
  return startDesktop({ size: `${width + 2}x${height + 3}`, ...options });
}

/** Opens a window with a raw terminal, whose program prints what it is told and keeps its input. */
export async function openProbe(desktop: Desktop, label: string, prints = "", flags = "") {
  const { folder, run } = desktop;
  folder.write(`${label}.in`, "");
  const script =
    `stty raw -echo; mkdir -p to; mkfifo to/${label}; cat 0<>to/${label} & exec cat >>${label}.in`;
  await run(`open --name ${label} ${flags} -- sh -c ${word(script)}`);
  const fifo = `${folder.path}/to/${label}`;
  await eventually(() => Deno.stat(fifo).catch(() => false));
  const bytes = () => Deno.readFileSync(`${folder.path}/${label}.in`);
  let taken = 0;
  /** Waits until the input ends in `end`, and returns what came before that. */
  const takeUntil = async (end: string) => {
    const fresh = () => new TextDecoder().decode(bytes().subarray(taken));
    await eventually(() => fresh().endsWith(end), `${label} reads ${JSON.stringify(end)}`);
    const text = fresh().slice(0, -end.length);
    taken = bytes().length;
    return text;
  };
  let early = "";
  const probe = {
    /** Resolves when the emulator has answered a query that follows `text`. */
    async print(text: string) {
      await Deno.writeTextFile(fifo, `${text}\x1b[5n`);
      early += await takeUntil("\x1b[0n");
    },
    /** Runs `script`, and returns all that the program has read since the last call. */
    async received(script = "") {
      await run(`${script}\nsend ${label} '<end>'`);
      const text = early + await takeUntil("<end>");
      early = "";
      return text;
    },
  };
  await probe.print(prints);
  return probe;
}

/** Returns the rows inside the frame of the only window. */
export async function shown(desktop: Desktop): Promise<string[]> {
  const rows = (await desktop.frame()).split("\n").slice(1, -3);
  return rows.map((row) => row.slice(1, -1).trimEnd());
}

export async function captured(desktop: Desktop, what: string): Promise<string[]> {
  return (await desktop.run(`capture ${what}`)).split("\n").slice(0, -1);
}

/** Returns the lines `line 1` to `line COUNT`, each with its end. */
export function numbered(count: number, first = 1): string {
  return Array.from({ length: count }, (_, i) => `line ${first + i}\r\n`).join("");
}

export async function assertFails(running: Promise<unknown>, message: RegExp): Promise<void> {
  await assert.rejects(running, { message });
}
