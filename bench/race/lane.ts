/** One contender behind a real pty. Waiting blocks, so that no event loop adds to a time. */
import { concatBytes, encodeText } from "../../components/base/bytes.ts";
import { AGAIN, bind, close, read, write } from "../../terminal/os/libc.ts";
import { OS } from "../../terminal/os/platform.ts";
import { kill, reap } from "../../terminal/os/process.ts";
import { commandLineOf, hasVariable, listProcesses } from "../../terminal/os/process_table.ts";
import { openPty } from "../../terminal/os/pty.ts";
import { spawn } from "../../terminal/os/spawn.ts";
import { scratchFolder } from "../../tests/support/script.ts";
import type { Contender } from "./contenders.ts";

const c = bind({
  poll: { parameters: ["buffer", "u32", "i32"], result: "i32" },
  memmem: { parameters: ["buffer", "usize", "buffer", "usize"], result: "pointer" },
});

const SIZE = { width: 200, height: 50 };
const PATIENCE_MS = 120_000;
const POLLIN = 1;
/** The most bytes of a mark or a query that one read can leave to the next. */
const OVERLAP = 8;
/** The programs in the windows, whose cost is not the contender's. */
const GUESTS = ["sh", "cat", "head", "sleep", "stty"];

/** What the outer terminal answers: as a VT220, or as a VT420, which has side margins. */
const ANSWERS = {
  vt220: { "\x1b[c": "\x1b[?62;22c", "\x1b[>c": "\x1b[>1;379;0c" },
  vt420: {
    "\x1b[?69$p": "\x1b[?69;2$y",
    "\x1b[>c": "\x1b[>41;379;0c",
    "\x1b[c": "\x1b[?64;21;22c",
  },
};
export type Model = keyof typeof ANSWERS;

const buffer = new Uint8Array(256 << 10);

function holds(bytes: Uint8Array, part: Uint8Array): boolean {
  const [haystack, needle] = [bytes, part] as BufferSource[];
  return c.memmem(haystack, BigInt(bytes.length), needle, BigInt(part.length)) !== null;
}

/** A fresh run with folders of its own. Disposal ends all that it started, and nothing else. */
export class Lane implements Disposable {
  readonly startedAt: number;
  readonly #folder = scratchFolder();
  readonly #mark = `NITWM_RACE=${crypto.randomUUID()}`;
  readonly #master: number;
  readonly #pid: number;
  readonly #answers: (readonly Uint8Array[])[];
  /** The bytes that the terminal has been sent. */
  received = 0;

  constructor(private readonly contender: Contender, commands: string[], model: Model = "vt220") {
    const { path, write } = this.#folder;
    const { master, slave } = openPty(SIZE);
    const { PATH = "", HOME = path, DENO_DIR, XDG_CACHE_HOME } = Deno.env.toObject();
    const variables = Object.entries({
      PATH,
      HOME,
      DENO_DIR,
      XDG_CACHE_HOME,
      TERM: "xterm-256color",
      COLORTERM: "truecolor",
      LANG: "C.UTF-8",
      SHELL: "/bin/sh",
      XDG_RUNTIME_DIR: path,
      XDG_CONFIG_HOME: `${path}/config`,
      XDG_DATA_HOME: `${path}/data`,
      XDG_STATE_HOME: `${path}/state`,
    });
    const env = Object.fromEntries(variables.filter(([, value]) => value));
    const argv = ["env", this.#mark, ...contender.commandLine(commands, write)];
    this.#answers = Object.entries(ANSWERS[model]).map((pair) => pair.map(encodeText));
    this.#master = master;
    this.startedAt = performance.now();
    this.#pid = spawn({ path: "/usr/bin/env", argv, env, cwd: path, stdio: slave });
  }

  /** Types `text`, and returns when. */
  type(text: string): number {
    const bytes = encodeText(text);
    const time = performance.now();
    write(this.#master, bytes);
    return time;
  }

  /** Reads until the terminal is sent `mark`, and returns when that was. */
  until(mark: string): number {
    const wanted = encodeText(mark);
    let tail: Uint8Array = new Uint8Array();
    for (const end = performance.now() + PATIENCE_MS; performance.now() < end;) {
      const bytes = this.#read(end);
      const time = performance.now();
      const seam = concatBytes([tail, bytes.subarray(0, OVERLAP)]);
      if (holds(bytes, wanted) || holds(seam, wanted)) return time;
      tail = (bytes.length < OVERLAP ? seam : bytes).slice(-OVERLAP);
    }
    throw new Error(`${this.contender.name} never showed "${mark}"`);
  }

  /** Reads for a while. */
  pass(milliseconds: number): void {
    for (const end = performance.now() + milliseconds; performance.now() < end;) this.#read(end);
  }

  /** The contender's own processes. */
  processes(): number[] {
    return this.#started().filter((pid) =>
      !GUESTS.includes(commandLineOf(pid)[0]?.split("/").pop()!)
    );
  }

  [Symbol.dispose](): void {
    for (let left; (left = this.#started()).length > 0;) {
      // All are stopped first, or one might start another in place of the dead.
      for (const signal of [OS.signal.STOP, OS.signal.KILL]) {
        left.forEach((pid) => kill(pid, signal));
      }
    }
    reap(this.#pid);
    close(this.#master);
    this.#folder[Symbol.dispose]();
  }

  #started(): number[] {
    return listProcesses().map(({ pid }) => pid).filter((pid) => hasVariable(pid, this.#mark));
  }

  #read(until: number): Uint8Array {
    let count = read(this.#master, buffer);
    if (count === AGAIN) {
      const wait = Math.max(0, Math.ceil(until - performance.now()));
      c.poll(Int32Array.of(this.#master, POLLIN), 1, wait);
      count = read(this.#master, buffer);
    }
    if (count === AGAIN) count = 0;
    else if (count <= 0) throw new Error(`${this.contender.name} ended by itself`);
    const bytes = buffer.subarray(0, count);
    // Nobody asks in the midst of a flood, and searching one would slow the reader.
    if (this.received < buffer.length) {
      for (const [query, answer] of this.#answers) {
        if (holds(bytes, query)) write(this.#master, answer);
      }
    }
    this.received += count;
    return bytes;
  }
}
