import { REAL_CLOCK } from "../base/clock.ts";
import type { Message } from "./judge.ts";

/** A line without an end, such as a prompt, is passed on after this long, or at this length. */
const PATIENCE_MS = 200;
const LONGEST_PART = 64 << 10;
/** An escape sequence or a line's end that the next bytes may complete. */
const UNFINISHED = /(?:\r|\x1b(?:\[[\d;]{0,32})?)$/;

type Source = { readonly decoder: TextDecoder; partial: string };

/** Cuts the output of a test's programs into messages. */
export class TestLog implements Disposable {
  readonly #sources = new Map<string, Source>();
  /** The label of the last message, if that had no end. */
  #open: string | undefined;
  #timer: Disposable | undefined;

  constructor(private readonly onMessage: (message: Message) => void) {}

  /** Takes a whole message. */
  line(label: string, text: string): void {
    this.#open = undefined;
    this.onMessage({ label, text });
  }

  /** Takes a program's output. */
  write(label: string, output: Uint8Array | string): void {
    const source = this.#sources.get(label) ?? { decoder: new TextDecoder(), partial: "" };
    this.#sources.set(label, source);
    const text = typeof output === "string"
      ? output
      : source.decoder.decode(output, { stream: true });
    const lines = text.split("\n");
    lines[0] = source.partial + lines[0];
    source.partial = lines.pop()!;
    // The pseudo-terminal has put a CR before each LF.
    for (const line of lines) this.#pass(label, line.replace(/\r$/, ""), false);
    if (source.partial.length > LONGEST_PART) this.flush();
    else if (source.partial) this.#timer ??= REAL_CLOCK.after(PATIENCE_MS, () => this.flush());
    else if (this.#sources.values().every(({ partial }) => !partial)) this[Symbol.dispose]();
  }

  /** Passes on the lines that have not ended yet. */
  flush(): void {
    this[Symbol.dispose]();
    for (const [label, source] of this.#sources) {
      const text = source.partial.replace(UNFINISHED, "");
      source.partial = source.partial.slice(text.length);
      if (text) this.#pass(label, text, true);
    }
  }

  [Symbol.dispose](): void {
    this.#timer?.[Symbol.dispose]();
    this.#timer = undefined;
  }

  #pass(label: string, text: string, open: boolean): void {
    const continues = this.#open === label;
    this.#open = open ? label : undefined;
    if (text || !continues) this.onMessage({ label, text, continues });
  }
}
