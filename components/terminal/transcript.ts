import { readBool } from "../../config/values.ts";
import type { Env } from "../base/env.ts";
import { LogPattern } from "../base/log/pattern.ts";
import { OutputLines } from "../base/log/output_lines.ts";

/** Reads a program's output as text, for a start's `ready` and `log`. */
export class Transcript {
  readonly #lines: OutputLines;
  readonly #logs: boolean;
  #ready: LogPattern | undefined;

  constructor(private readonly env: Env) {
    const { ready, log } = env.node.attrs;
    this.#logs = readBool(log) ?? false;
    this.#ready = ready === undefined ? undefined : new LogPattern(ready);
    this.#lines = new OutputLines((line) => this.#logs && env.log(line), (text) => {
      if (this.#ready?.feed(text)) this.setReady();
    });
  }

  get ready(): boolean {
    return this.#ready === undefined;
  }

  setReady(): void {
    this.#ready = undefined;
    this.env.ready();
  }

  write(bytes: Uint8Array): void {
    if (this.#logs || this.#ready) this.#lines.write(bytes);
  }

  /** Logs a last line that has no end. */
  flush(): void {
    this.#lines.flush();
  }
}
