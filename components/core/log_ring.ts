import type { Request } from "../base/env.ts";
import type { LogLine, LogReaderSession, LogSession } from "../base/sessions/log.ts";

const MOST_LINES = 100_000;
const MOST_CHARACTERS = 8_000_000;
const LONGEST_LINE = 4096;

/** A control sequence or string, or a single control other than tab. SGR is captured. */
const CONTROLS =
  /(\x1b\[[\d;:]*m)|\x1b\[[ -?]*[@-~]?|\x1b[\]PX^_][^\x07\x1b]*(?:\x07|\x1b\\)?|\x1b[ -/]*[0-~]?|[\0-\x08\n-\x1f\x7f-\x9f]/g;

/** The desktop's log: the newest lines of all LOG sessions, within a fixed amount of memory. */
export class LogRing {
  readonly #lines: (LogLine | undefined)[] = [];
  readonly #readers = new Set<Request<"Log_reader">>();
  #first = 0;
  #end = 0;
  #characters = 0;

  write(label: string, message: string): void {
    for (const line of message.replace(/\r?\n$/, "").split("\n")) {
      const text = line.slice(0, LONGEST_LINE).replace(CONTROLS, "$1");
      this.#characters += text.length;
      while (this.#end - this.#first >= MOST_LINES || this.#characters > MOST_CHARACTERS) {
        const oldest = this.#first++ % MOST_LINES;
        this.#characters -= this.#lines[oldest]!.text.length;
        this.#lines[oldest] = undefined;
      }
      this.#lines[this.#end++ % MOST_LINES] = { label, text };
    }
    for (const reader of this.#readers) reader.onAppend?.();
  }

  openWriter({ label }: Request<"LOG">): LogSession {
    const clean = label.replace(/\p{Cc}/gu, "");
    return { write: (text) => this.write(clean, text), [Symbol.dispose]: () => {} };
  }

  openReader(request: Request<"Log_reader">): LogReaderSession {
    const range = (): readonly [number, number] => [this.#first, this.#end];
    this.#readers.add(request);
    return {
      get first(): number {
        return range()[0];
      },
      get end(): number {
        return range()[1];
      },
      line: (number) => this.#lines[number % MOST_LINES] ?? { label: "", text: "" },
      [Symbol.dispose]: () => void this.#readers.delete(request),
    };
  }
}
