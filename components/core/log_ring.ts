import type { Request } from "../base/env.ts";
import { LineRing } from "../base/log/ring.ts";
import type { CheckpointSession, Saved } from "../base/sessions/checkpoint.ts";
import type { LogLine, LogReaderSession, LogSession } from "../base/sessions/log.ts";
import { permanentOwner } from "../init/child.ts";

const VERSION = 1;
/** This much of the log outlasts a restart. It is written anew every second while the log grows. */
const SAVED_LINES = 1000;
const SAVED_CHARACTERS = 200_000;

/** The desktop's log: the LOG service, and the Log_reader service that reads it. */
export class LogRing {
  readonly #ring = new LineRing();
  readonly #readers = new Set<Request<"Log_reader">>();
  #checkpoint?: CheckpointSession;

  /** `folderOf` tells where the program of the window with a label is now. */
  constructor(private readonly folderOf: (label: string) => string | undefined = () => undefined) {}

  /** Takes up the lines that an earlier window manager left, and keeps the newest for the next. */
  keepIn(checkpoints: { open(request: Request<"Checkpoint">): CheckpointSession }): Disposable {
    this.#checkpoint = checkpoints.open({
      label: "log",
      owner: permanentOwner("log"),
      // A log may hold secrets, so it stays off the disk.
      save: (lifetime) => lifetime === "live" ? this.#save() : undefined,
    });
    const { version, lines } = Object(this.#checkpoint.restored?.json);
    if (version === VERSION) { for (const line of lines) this.#ring.push(line); }
    return this.#checkpoint;
  }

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

  #save(): Saved {
    const lines: LogLine[] = [];
    const first = Math.max(this.#ring.first, this.#ring.end - SAVED_LINES);
    for (let at = this.#ring.end - 1, room = SAVED_CHARACTERS; at >= first && room > 0; at--) {
      const line = this.#ring.line(at);
      lines.push(line);
      room -= line.text.length;
    }
    return { json: { version: VERSION, lines: lines.reverse() } };
  }

  #announce(): void {
    this.#checkpoint?.changed();
    for (const reader of this.#readers) reader.onAppend?.();
  }
}
