import type { Request } from "../base/env.ts";
import { LineRing } from "../base/log/ring.ts";
import type { LogReaderSession, LogSession } from "../base/sessions/log.ts";

/** The desktop's log: the LOG service, and the Log_reader service that reads it. */
export class LogRing {
  readonly #ring = new LineRing();
  readonly #readers = new Set<Request<"Log_reader">>();

  /** `folderOf` tells where the program of the window with a label is now. */
  constructor(private readonly folderOf: (label: string) => string | undefined = () => undefined) {}

  write(label: string, message: string): void {
    this.#ring.add(label, message);
    this.#announce();
  }

  openWriter({ label }: Request<"LOG">): LogSession {
    const write = this.#ring.writer(label, this.folderOf, () => this.#announce());
    return { write, [Symbol.dispose]: () => {} };
  }

  openReader(request: Request<"Log_reader">): LogReaderSession {
    const ring = this.#ring;
    this.#readers.add(request);
    return {
      get first(): number {
        return ring.first;
      },
      get end(): number {
        return ring.end;
      },
      line: (number) => ring.line(number),
      folderOf: this.folderOf,
      [Symbol.dispose]: () => void this.#readers.delete(request),
    };
  }

  #announce(): void {
    for (const reader of this.#readers) reader.onAppend?.();
  }
}
