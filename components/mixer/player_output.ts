import { causeOf } from "../../config/problem.ts";
import { cleanText } from "../../terminal/cells/text.ts";
import type { Env } from "../base/env.ts";
import { nameOf } from "../base/path.ts";
import { SAMPLE_RATE } from "../base/sessions/audio_out.ts";
import type { Output } from "./output.ts";
import { PLAYERS } from "./players.ts";
import { encodeSamples } from "./wav.ts";

const BYTES_PER_MS = SAMPLE_RATE * 4 / 1000;
/** A player that is this far behind has stopped reading. */
const MOST_WAITING_MS = 60_000;
/** How long a player may take to end, beyond the sound that waits for it. */
const GRACE_MS = 3000;
/** Players that still finish earlier sounds count too. */
const MOST_RUNNING = 4;

async function firstLine(stream: ReadableStream<Uint8Array>): Promise<string> {
  let text = "";
  for await (const chunk of stream) if (text.length < 200) text += new TextDecoder().decode(chunk);
  return cleanText(text.trim().split("\n")[0], 200);
}

/** Newer versions of pw-play look for a header unless told `--raw`, which older ones refuse. */
async function argumentsOf(program: string): Promise<string[]> {
  const args = [...PLAYERS[nameOf(program)]];
  if (nameOf(program) !== "pw-play") return args;
  const signal = AbortSignal.timeout(GRACE_MS);
  const help = await new Deno.Command(program, { args: ["--help"], stdin: "null", signal })
    .output();
  return new TextDecoder().decode(help.stdout).includes("--raw") ? ["--raw", ...args] : args;
}

/** One run of a player, for one stretch of sound. */
class Run {
  /** Resolves, when the player has ended, to what went wrong, if anything did. */
  readonly outcome: Promise<string | undefined>;
  readonly #stuck = new AbortController();
  readonly #samples: WritableStreamDefaultWriter<Uint8Array>;
  #waitingMs = 0;
  #ended = false;

  constructor(program: string, args: Promise<string[]>) {
    const { readable, writable } = new TransformStream<Uint8Array, Uint8Array>();
    this.#samples = writable.getWriter();
    this.outcome = this.#play(program, args, readable).catch((error) => {
      void readable.cancel().catch(() => {});
      return error instanceof Deno.errors.NotFound ? "it is not installed" : causeOf(error);
    });
  }

  write(bytes: Uint8Array): void {
    const ms = bytes.length / BYTES_PER_MS;
    if (this.#waitingMs > MOST_WAITING_MS) return this.#stuck.abort();
    this.#waitingMs += ms;
    this.#samples.write(bytes).then(() => this.#waitingMs -= ms, () => this.#waitingMs -= ms);
  }

  /** Players hold back the last of a sound until their input ends. */
  end(): void {
    this.#ended = true;
    this.#samples.close().catch(() => {});
    const timer = setTimeout(() => this.#stuck.abort(), this.#waitingMs + GRACE_MS);
    this.outcome.then(() => clearTimeout(timer));
  }

  async #play(
    program: string,
    args: Promise<string[]>,
    samples: ReadableStream<Uint8Array>,
  ): Promise<string | undefined> {
    const { signal } = this.#stuck;
    const options = { stdin: "piped", stdout: "null", stderr: "piped", signal } as const;
    const child = new Deno.Command(program, { ...options, args: await args }).spawn();
    samples.pipeTo(child.stdin).catch(() => {});
    const complaint = firstLine(child.stderr);
    const { code } = await child.status;
    if (signal.aborted) return "it has stopped taking sound";
    if (code !== 0 || !this.#ended) return await complaint || `it ended with status ${code}`;
  }
}

/** Pipes each stretch of sound into a run of pw-play, paplay or aplay. */
export class PlayerOutput implements Output {
  readonly leadMs = 150;
  failed = false;
  #args?: Promise<string[]>;
  #run?: Run;
  #running = 0;
  #warned = false;

  constructor(private readonly env: Env, private readonly program: string) {}

  write(frames: Float32Array): void {
    if (!this.#run && this.#running < MOST_RUNNING) {
      this.#running++;
      this.#run = new Run(this.program, this.#args ??= argumentsOf(this.program));
      this.#run.outcome.then(this.env.guard((fault) => this.#ran(fault)));
    }
    this.#run?.write(encodeSamples(frames, false));
  }

  rest(): void {
    this.#run?.end();
    this.#run = undefined;
  }

  #ran(fault: string | undefined): void {
    this.#running--;
    this.failed = fault !== undefined;
    if (!this.failed) return;
    this.#args = undefined;
    if (this.#warned) return;
    this.#warned = true;
    this.env.warn(
      `Cannot play sound with ${this.program}: ${fault}, mend that or name another player`,
    );
  }
}
