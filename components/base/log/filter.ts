import { ARROW } from "../label.ts";
import type { LogLine, LogLines } from "../sessions/log.ts";

/** Which lines to show. Empty parts let all pass. */
export interface Filter {
  readonly label: string;
  /** The label is a whole client's, not just some letters of one. */
  readonly exact: boolean;
  readonly text: string;
}

/** The rest of a filter is ignored, since each character becomes a part of a pattern. */
const LONGEST_NEEDLE = 256;
const ANY_SGRS = String.raw`(?:\x1b\[[\d;:]*m)*`;
/** The character just matched is no part of an SGR sequence. */
const OUTSIDE_SGR = String.raw`(?<!\x1b(?:\[[\d;:]*)?[^])`;

/**
 * Finds `text` literally, stepping over SGR sequences: that is much quicker than taking them out of
 * every line. Letter case counts only if `text` has a capital.
 */
export function needleOf(text: string, flags = ""): RegExp {
  const [first = "", ...rest] = text.slice(0, LONGEST_NEEDLE).split("").map(RegExp.escape);
  const source = [first + OUTSIDE_SGR, ...rest].join(ANY_SGRS);
  return new RegExp(source, text === text.toLowerCase() ? `i${flags}` : flags);
}

function testOf({ label, exact, text }: Filter): ((line: LogLine) => boolean) | undefined {
  if (!label && !text) return;
  const [inLabel, inText, scoped] = [needleOf(label), needleOf(text), label + ARROW];
  return (line) =>
    (!label ||
      (exact ? line.label === label || line.label.startsWith(scoped) : inLabel.test(line.label))) &&
    (!text || inText.test(line.text));
}

/** The lines that pass a filter. Each has a rank, which stays while older lines are dropped. */
export class FilteredLines implements LogLines {
  first = 0;
  end = 0;
  readonly #passes?: (line: LogLine) => boolean;
  /** The numbers of the lines that pass, from rank `#base` on. */
  #numbers: number[] = [];
  #base = 0;
  #scanned = 0;

  constructor(private readonly all: LogLines, readonly filter: Filter) {
    this.#passes = testOf(filter);
  }

  line(rank: number): LogLine {
    return this.all.line(this.#passes ? this.#numbers[rank - this.#base] ?? -1 : rank);
  }

  /** Takes in what the log has gained and lost. Each line is tested once. */
  update(): void {
    const { all } = this;
    if (!this.#passes) return void ([this.first, this.end] = [all.first, all.end]);
    for (let number = Math.max(this.#scanned, all.first); number < all.end; number++) {
      if (this.#passes(all.line(number))) this.#numbers.push(number);
    }
    this.#scanned = all.end;
    this.end = this.#base + this.#numbers.length;
    while (this.first < this.end && this.#numbers[this.first - this.#base] < all.first) {
      this.first++;
    }
    if (this.first - this.#base > this.#numbers.length / 2) {
      this.#numbers = this.#numbers.slice(this.first - this.#base);
      this.#base = this.first;
    }
  }
}
