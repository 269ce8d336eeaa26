/** `nitwm doctor`: says what this terminal can do, then shows input as it is decoded. */
import {
  type Capabilities,
  type Environment,
  guessCapabilities,
  learn,
} from "../../terminal/host/capabilities.ts";
import { Decoder } from "../../terminal/host/decoder.ts";
import { DRAIN_MS, DRAIN_QUERY, INPUT_OFF } from "../../terminal/host/exit_sequence.ts";
import {
  INPUT_ON,
  MODIFY_OTHER_KEYS,
  MOUSE_CLICKS_ON,
  probeSequence,
} from "../../terminal/host/start_sequence.ts";
import { chordOf } from "../../terminal/keys/chord.ts";
import type { InputEvent } from "../../terminal/keys/event.ts";
import { isModifierCode } from "../../terminal/keys/names.ts";
import { AGAIN, read, write } from "../../terminal/os/libc.ts";
import { Poller } from "../../terminal/os/poller.ts";
import { applySettings, rawSettings, settingsOf } from "../../terminal/os/tty.ts";
import { REAL_CLOCK } from "../base/clock.ts";
import { describeEvent, describeTerminal } from "./doctor_report.ts";
import { onEndingSignal } from "./signals.ts";

const INPUT = 0;
const OUTPUT = 1;
/** How long the terminal gets to answer the probe. */
const ANSWER_MS = 1000;

function send(fd: number, text: string): void {
  for (let bytes = new TextEncoder().encode(text); bytes.length > 0;) {
    const count = write(fd, bytes);
    if (count >= 0) bytes = bytes.subarray(count);
    else if (count !== AGAIN) return;
  }
}

/** The lines may go to a terminal in raw mode, or to a file. */
function print(lines: readonly string[], raw: boolean): void {
  send(OUTPUT, lines.map((line) => line + (raw ? "\r\n" : "\n")).join(""));
}

/** A conversation with the terminal on standard input, which is in raw mode. */
class Examination {
  readonly #env: Environment;
  readonly #decoder: Decoder;
  readonly #buffer = new Uint8Array(4096);
  readonly #end = Promise.withResolvers<number>();
  #can: Capabilities;
  #answered = (): void => {};
  /** What is typed before the report is out waits here. */
  #early: InputEvent[] | undefined = [];
  #lastChord = "";
  #over = false;

  constructor(env: Environment) {
    this.#env = env;
    this.#can = guessCapabilities(env);
    // A failure during the probe is thrown once that is over, with the terminal restored.
    this.#end.promise.catch(() => {});
    this.#decoder = new Decoder({
      after: REAL_CLOCK.after,
      onEvent: (event) => this.#early ? this.#early.push(event) : this.#show(event),
      onReply: (reply) => {
        this.#can = { ...this.#can, ...learn(this.#can, reply, env) };
        if (reply.kind === "attributes") this.#answered();
      },
    });
  }

  async run(showsKeys: boolean): Promise<number> {
    try {
      // A terminal that prints a question instead of answering has that wiped off again.
      await this.#ask(`${INPUT_ON}${probeSequence(this.#env)}\r\x1b[K`, ANSWER_MS);
      const silence = "The terminal did not answer, so this is from the environment alone.";
      const report = describeTerminal(this.#can, this.#env);
      print(this.#can.probed ? report : [...report, "", silence], showsKeys);
      if (!showsKeys) return 0;
      send(INPUT, MOUSE_CLICKS_ON + (this.#can.kittyFlags === 0 ? MODIFY_OTHER_KEYS : ""));
      print(["", "Press keys, click or paste to see them decoded. q or Ctrl+C twice ends."], true);
      const early = this.#early!;
      this.#early = undefined;
      for (const event of early) this.#show(event);
      return await this.#end.promise;
    } finally {
      this.end(0);
      await this.#ask(INPUT_OFF + DRAIN_QUERY, DRAIN_MS);
      this.#decoder.close();
    }
  }

  read(): void {
    const count = read(INPUT, this.#buffer);
    if (count > 0) this.#decoder.feed(this.#buffer.subarray(0, count));
    else if (count !== AGAIN) this.end(1);
  }

  end(status: number): void {
    this.#over = true;
    this.#end.resolve(status);
  }

  fail(error: unknown): void {
    this.#end.reject(error);
  }

  /** Sends questions that end in DA1, and waits for its reply. */
  async #ask(questions: string, ms: number): Promise<void> {
    const { promise, resolve } = Promise.withResolvers<void>();
    using _timer = REAL_CLOCK.after(ms, resolve);
    this.#answered = resolve;
    this.#decoder.expectsReplies = true;
    send(INPUT, questions);
    await promise;
    this.#decoder.expectsReplies = false;
  }

  #show(event: InputEvent): void {
    // A release that the decoder made up would suggest that the terminal had sent one.
    if (this.#over || event.type === "release" && event.pressOnly) return;
    print([describeEvent(event)], true);
    if (event.type !== "press" || isModifierCode(event.stroke?.code ?? 0)) return;
    const chord = chordOf(event);
    if (chord === "q" || chord === "ctrl+c" && chord === this.#lastChord) this.end(0);
    this.#lastChord = chord;
  }
}

/** Runs the command, and resolves to its exit status. The terminal is left as it was found. */
export async function doctor(): Promise<number> {
  const env = Deno.env.toObject();
  const settings = settingsOf(INPUT);
  if (!settings) {
    const note = "Standard input is not a terminal, so this is from the environment alone.";
    print([...describeTerminal(guessCapabilities(env), env), "", note], false);
    return 0;
  }
  const examination = new Examination(env);
  using cleanUp = new DisposableStack();
  cleanUp.use(onEndingSignal((status) => examination.end(status)));
  cleanUp.defer(() => applySettings(INPUT, settings));
  applySettings(INPUT, rawSettings(settings));
  const poller = new Poller((error) => examination.fail(error));
  cleanUp.use(poller.watch(INPUT, { onReadable: () => examination.read() }));
  return await examination.run(Deno.stdout.isTerminal());
}
