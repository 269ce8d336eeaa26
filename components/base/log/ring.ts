import type { LogLine, LogLines } from "../sessions/log.ts";
import { cutLine } from "./sgr.ts";

const MOST_LINES = 100_000;
const MOST_CHARACTERS = 8_000_000;
/** A longer line goes on in the next. */
const LONGEST_LINE = 4096;
/** Asking for a program's folder takes system calls, so a flood shares one answer for this long. */
const FOLDER_MS = 20;
const DROPPED: LogLine = { label: "", text: "", time: 0 };

/** A control sequence or string, or a single control other than tab. SGR is captured. */
const CONTROLS =
  /(\x1b\[[\d;:]*m)|\x1b\[[ -?]*[@-~]?|\x1b[\]PX^_][^\x07\x1b]*(?:\x07|\x1b\\)?|\x1b[ -/]*[0-~]?|[\0-\x08\n-\x1f\x7f-\x9f]/g;

/** Returns the lines of a message, with their SGR sequences and no other control. */
export function linesOf(message: string): string[] {
  return message.replace(/\r?\n$/, "").split("\n").map((line) => line.replace(CONTROLS, "$1"));
}

/** Returns a session's label without control characters. */
export function cleanLabel(label: string): string {
  return label.replace(/\p{Cc}/gu, "");
}

/** The newest lines of a log, within a fixed amount of memory. */
export class LineRing implements LogLines {
  first = 0;
  end = 0;
  readonly #lines: (LogLine | undefined)[] = [];
  #characters = 0;

  line(number: number): LogLine {
    return number >= this.first && number < this.end ? this.#lines[number % MOST_LINES]! : DROPPED;
  }

  /** Adds the lines of a message. */
  add(label: string, message: string, folder?: string): void {
    const time = Date.now();
    // A bare slice would keep all the output from which it was cut in memory.
    const keep = (text: string): void =>
      this.push({ label, text: ` ${text}`.slice(1), time, folder });
    for (let line of linesOf(message)) {
      while (line.length > LONGEST_LINE) {
        const [head, rest] = cutLine(line, LONGEST_LINE);
        keep(head);
        line = rest;
      }
      keep(line);
    }
  }

  /** Adds a line that is clean already. */
  push(line: LogLine): void {
    this.#characters += line.text.length;
    while (this.end - this.first >= MOST_LINES || this.#characters > MOST_CHARACTERS) {
      const oldest = this.first++ % MOST_LINES;
      this.#characters -= this.#lines[oldest]!.text.length;
      this.#lines[oldest] = undefined;
    }
    this.#lines[this.end++ % MOST_LINES] = line;
  }

  /** Returns the `write` of a LOG session, which calls `onAdded` after each message. */
  writer(
    label: string,
    folderOf: (label: string) => string | undefined,
    onAdded: () => void,
  ): (text: string) => void {
    const clean = cleanLabel(label);
    let folder: string | undefined;
    let asked = -Infinity;
    return (text) => {
      if (performance.now() - asked > FOLDER_MS) {
        folder = folderOf(label) ?? folder;
        asked = performance.now();
      }
      this.add(clean, text, folder);
      onAdded();
    };
  }
}
