import type { Env } from "../base/env.ts";
import { LogPattern } from "../base/log_pattern.ts";

/** A longer line goes to the log in parts, so that one without an end cannot fill the memory. */
const LONGEST_LINE = 4096;

/** A run of text, a whole sequence, the start of one that the next chunk ends, or a control. */
const TOKEN =
  /([^\x00-\x08\x0a-\x1f\x7f-\x9f]+)|(\x1b\[[\d;:]*m)|(\x1b[\]PX^_])|(\x1b(?:\[[ -?]{0,256}|[ -/]{0,8})$)|\x1b\[[ -?]*[@-~]?|\x1b[ -/]*[0-~]|[^]/y;
/** BEL, CAN and SUB end a string, and so does the ESC that begins ST. */
const STRING_END = /[\x07\x18\x1a\x1b]/g;

/** Reads a program's output as lines of text, for a start's `ready` and `log`. */
export class Transcript {
  readonly #env: Env;
  readonly #logs: boolean;
  readonly #decoder = new TextDecoder();
  #ready: LogPattern | undefined;
  #unfinished = "";
  #inString = false;
  #line = "";
  /** After a carriage return, text replaces the line: a progress bar logs only its last state. */
  #returned = false;

  constructor(env: Env, { ready, log }: Readonly<{ ready?: string; log: boolean }>) {
    this.#env = env;
    this.#logs = log;
    this.#ready = ready === undefined ? undefined : new LogPattern(ready);
  }

  write(bytes: Uint8Array): void {
    if (!this.#logs && !this.#ready) return;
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

  /** Logs a last line that has no end. */
  flush(): void {
    if (this.#line) this.#endLine();
  }

  #text(text: string): void {
    if (this.#returned) this.#line = "";
    this.#returned = false;
    this.#append(text);
    if (this.#ready?.feed(text)) {
      this.#ready = undefined;
      this.#env.ready();
    }
  }

  #append(text: string): void {
    if (!this.#logs) return;
    this.#line += text;
    while (this.#line.length > LONGEST_LINE) {
      this.#env.log(this.#line.slice(0, LONGEST_LINE));
      this.#line = this.#line.slice(LONGEST_LINE);
    }
  }

  #endLine(): void {
    if (this.#logs) this.#env.log(this.#line);
    this.#line = "";
    this.#returned = false;
  }
}
