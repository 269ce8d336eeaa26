/** The autopilot's patterns: pieces of text between `*`, found in order in a stream of log lines. */

const ENTITIES: Readonly<Record<string, string>> = {
  "&lt;": "<",
  "&amp;": "&",
  "&#42;": "*",
  "&quot;": '"',
};

/** Drops tabs and newlines and decodes the four entities of a pattern's piece. */
function patternText(raw: string): string {
  return raw.replace(/[\t\n]|&(?:lt|amp|#42|quot);/g, (found) => ENTITIES[found] ?? "");
}

/** Returns what patterns see of a message: no tab or newline, and none of five colour escapes. */
export function matchedText(message: string): string {
  return message.replace(/[\t\n]|\x1b\[(?:0|3[1-4])m/g, "");
}

/** For each length matched, the length that still matches after a mismatch (Knuth-Morris-Pratt). */
function fallbacksOf(piece: string): Int32Array {
  const fallbacks = new Int32Array(piece.length + 1);
  for (let at = 1, length = 0; at < piece.length; at++) {
    while (length > 0 && piece[at] !== piece[length]) length = fallbacks[length];
    if (piece[at] === piece[length]) length++;
    fallbacks[at + 1] = length;
  }
  return fallbacks;
}

/** Matches one pattern against one log. It keeps none of the log, and takes time linear in it. */
export class LogPattern {
  /** The pieces yet to be found, the next one last. */
  readonly #pieces: string[];
  #fallbacks: Int32Array;
  #matched = 0;

  /** `raw` is the pattern as written, with its entities undecoded. */
  constructor(raw: string) {
    this.#pieces = raw.split("*").map(patternText).filter((piece) => piece !== "").reverse();
    this.#fallbacks = fallbacksOf(this.#pieces.at(-1) ?? "");
  }

  /**
   * Takes the next line, led by its label, or any part of one that cuts no escape sequence.
   * Returns whether the whole pattern has been found by now.
   */
  feed(message: string): boolean {
    const text = matchedText(message);
    let piece = this.#pieces.at(-1);
    let matched = this.#matched;
    for (let at = 0; piece !== undefined && at < text.length; at++) {
      const code = text.charCodeAt(at);
      while (matched > 0 && code !== piece.charCodeAt(matched)) matched = this.#fallbacks[matched];
      if (code === piece.charCodeAt(matched) && ++matched === piece.length) {
        this.#pieces.pop();
        piece = this.#pieces.at(-1);
        this.#fallbacks = fallbacksOf(piece ?? "");
        matched = 0;
      }
    }
    this.#matched = matched;
    return piece === undefined;
  }
}
