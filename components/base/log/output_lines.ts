import { cutLine } from "./sgr.ts";

/** A longer line is passed on in parts, so that one without an end cannot fill the memory. */
const LONGEST_LINE = 4096;

/** A run of text, a whole sequence, the start of one that the next chunk ends, or a control. */
const TOKEN =
  /([^\x00-\x08\x0a-\x1f\x7f-\x9f]+)|(\x1b\[[\d;:]*m)|(\x1b[\]PX^_])|(\x1b(?:\[[ -?]{0,256}|[ -/]{0,8})$)|\x1b\[[ -?]*[@-~]?|\x1b[ -/]*[0-~]|[^]/y;
/** BEL, CAN and SUB end a string, and so does the ESC that begins ST. */
const STRING_END = /[\x07\x18\x1a\x1b]/g;

/** Reads a program's output as lines of text that keep SGR sequences and no other control. */
export class OutputLines {
  /** The line that has not ended yet. */
  partial = "";
  readonly #decoder = new TextDecoder();
  #unfinished = "";
  #inString = false;
  /** After a carriage return, text replaces the line: a progress bar gives only its last state. */
  #returned = false;

  /** `onText` hears plain text as it comes, without waiting for the line's end. */
  constructor(
    private readonly onLine: (line: string) => void,
    private readonly onText?: (text: string) => void,
  ) {}

  write(bytes: Uint8Array): void {
    const input = this.#unfinished + this.#decoder.decode(bytes, { stream: true });
    this.#unfinished = "";
    for (let at = 0; at < input.length;) {
      if (this.#inString) {
        STRING_END.lastIndex = at;
        at = STRING_END.exec(input)?.index ?? input.length;
        this.#inString = at === input.length;
        continue;
      }
      TOKEN.lastIndex = at;
      const [token, text, style, stringStart, unfinished] = TOKEN.exec(input)!;
      at += token.length;
      if (text) this.#text(text);
      else if (style) this.#append(style);
      else if (stringStart) this.#inString = true;
      else if (unfinished) this.#unfinished = unfinished;
      else if (token === "\r") this.#returned = true;
      else if (token === "\n") this.#endLine();
    }
  }

  /** Passes on a last line that has no end. */
  flush(): void {
    if (this.partial) this.#endLine();
  }

  #text(text: string): void {
    if (this.#returned) this.partial = "";
    this.#returned = false;
    this.#append(text);
    this.onText?.(text);
  }

  #append(text: string): void {
    this.partial += text;
    while (this.partial.length > LONGEST_LINE) {
      const [head, rest] = cutLine(this.partial, LONGEST_LINE);
      this.onLine(head);
      this.partial = rest;
    }
  }

  #endLine(): void {
    this.onLine(this.partial);
    this.partial = "";
    this.#returned = false;
  }
}
