import { encodeText } from "../base/bytes.ts";

/** Work that ends sooner shows nothing, and the line changes no more often. */
const INTERVAL_MS = 200;

/** A line on standard error that tells how far some work is, if that is a terminal. */
export class ProgressLine implements Disposable {
  readonly #wanted = Deno.stderr.isTerminal();
  #last = performance.now();
  #shown = false;

  constructor(private readonly label: string) {}

  show(amount: string): void {
    if (!this.#wanted || performance.now() - this.#last < INTERVAL_MS) return;
    this.#last = performance.now();
    this.#shown = true;
    Deno.stderr.writeSync(encodeText(`\r${this.label} ${amount}\x1b[K`));
  }

  /** Shows a part from 0 to 1 as a percentage. */
  readonly showPart = (part: number): void => this.show(`${Math.floor(part * 100)}%`);

  [Symbol.dispose](): void {
    if (this.#shown) Deno.stderr.writeSync(encodeText("\r\x1b[K"));
  }
}
