/** The file in which a session's state outlasts a reboot. */
import { causeOf } from "../../../config/problem.ts";
import { concatBytes, sameBytes } from "../../base/bytes.ts";
import { writeAll } from "../../base/disk/write_all.ts";
import type { Saved } from "../../base/sessions/checkpoint.ts";
import { decodeState, encodeState } from "./saved_state.ts";
import { remove } from "./sockets.ts";

/** The file's name in the session's state folder. */
export const STATE_FILE = "session.state";
/** A larger state holds history, and is written less often to spare the disk. */
const SMALL_BYTES = 64 << 10;
const LARGE_INTERVAL_MS = 15_000;

/** Lasting checkpoints by key. The disk follows in the background, and its faults stop nothing. */
export class StateFile {
  #entries = new Map<string, Saved>();
  #written: Uint8Array | undefined;
  #writtenAt = -Infinity;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #writing: Promise<void> = Promise.resolve();
  #closed = false;

  /** `onFault` hears of each failure to read or write. */
  constructor(
    public folder: string,
    private readonly onFault: (kind: "read" | "write", message: string) => void,
  ) {
    let bytes;
    try {
      bytes = Deno.readFileSync(this.#path);
    } catch {
      // A folder that cannot be read will fail the first write, which is reported.
      return;
    }
    try {
      this.#entries = decodeState(bytes);
      this.#written = bytes;
    } catch (error) {
      const aside = `${this.#path}.unread`;
      this.#writing = Deno.rename(this.#path, aside).catch(() => {});
      onFault(
        "read",
        `${this.#path}: Cannot restore the session: ${causeOf(error)}; kept as ${aside}`,
      );
    }
  }

  get(key: string): Saved | undefined {
    return this.#entries.get(key);
  }

  /** Stores a copy of `saved`, or removes the entry. */
  set(key: string, saved: Saved | undefined): void {
    if (saved) {
      this.#entries.set(key, decodeState(concatBytes(encodeState([[key, saved]]))).get(key)!);
    } else this.#entries.delete(key);
  }

  /** Starts writing what has changed: at once if it is small, else soon. */
  save(): void {
    const large = (this.#written?.length ?? 0) > SMALL_BYTES;
    const wait = large ? this.#writtenAt + LARGE_INTERVAL_MS - performance.now() : 0;
    if (wait > 0) this.#timer ??= setTimeout(() => this.flush(), wait);
    else this.flush();
  }

  /** Resolves when the disk has all that was set, or has refused it. */
  flush(): Promise<void> {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    return this.#writing = this.#writing.then(() => this.#write());
  }

  /** Writes nothing more. With `forget`, the next session of this name starts fresh. */
  async close({ forget }: { readonly forget: boolean }): Promise<void> {
    this.#closed ||= forget;
    await this.flush();
    this.#closed = true;
    if (forget) remove(this.#path);
  }

  get #path(): string {
    return `${this.folder}/${STATE_FILE}`;
  }

  async #write(): Promise<void> {
    if (this.#closed) return;
    const bytes = concatBytes(encodeState(this.#entries));
    if (this.#written && sameBytes(bytes, this.#written)) return;
    const path = this.#path;
    const draft = `${path}.new`;
    try {
      await Deno.mkdir(this.folder, { recursive: true, mode: 0o700 });
      remove(draft);
      using file = await Deno.open(draft, { write: true, createNew: true, mode: 0o600 });
      await writeAll(file, bytes);
      await file.syncData();
      await Deno.rename(draft, path);
      this.#written = bytes;
      this.#writtenAt = performance.now();
    } catch (error) {
      remove(draft);
      this.onFault("write", `${this.folder}: Cannot save the session: ${causeOf(error)}`);
    }
  }
}
