/** Saving, reloading and closing, with the questions that they need. */
import type { Env } from "../../base/env.ts";
import { attempt } from "../../base/files/errors.ts";
import { isWholeHost } from "../../base/files/open.ts";
import { absolute, folderOf, hostPath } from "../../base/path.ts";
import { FileError, type FileSystemSession } from "../../base/sessions/file_system.ts";
import type { Conflict, Document } from "./document.ts";
import type { SafetyNet } from "./safety_net.ts";

/** After reading a changed file, the next reading waits this many times as long as that took. */
const REST_FACTOR = 3;
const QUICK_READ_MS = 50;

/** What filing needs of the user. */
export interface Desk {
  say(text: string, failed?: boolean): void;
  /** Calls back with the key of the answer, unless the question is cancelled. */
  choose(question: string, answers: Record<string, string>, then: (key: string) => void): void;
  askPath(folder: string, then: (typed: string) => void): void;
  /** The document's state may have changed; with `saved`, by a save. */
  filed(saved: boolean): void;
}

export interface FilingParts {
  readonly document: Document;
  readonly files: FileSystemSession;
  readonly net: SafetyNet;
  readonly desk: Desk;
}

export class Filing {
  #queue = Promise.resolve();
  #watch?: Disposable;
  #refreshDue = false;
  #restUntil = 0;

  constructor(private readonly env: Env, private readonly parts: FilingParts) {
    env.defer(() => this.#watch?.[Symbol.dispose]());
  }

  /** The folder to which a typed path is relative. */
  get folder(): string {
    const { path } = this.parts.document;
    return path === undefined
      ? absolute(this.env.config.value.attrs.folder ?? "/")
      : folderOf(path);
  }

  /** Begins to follow the document's file. */
  watch(): void {
    const { files, document: { path } } = this.parts;
    this.#watch?.[Symbol.dispose]();
    if (path === undefined) return;
    try {
      this.#watch = files.watch(path, this.env.guard(() => this.#changedOnDisk()));
    } catch (error) {
      // Saving still compares the content.
      if (!(error instanceof FileError)) throw error;
    }
  }

  /** Catches up with the disk, and then calls `then`. */
  refresh(then: () => void): void {
    this.#enqueue(async () => {
      await this.parts.document.refresh();
      then();
    });
  }

  /** Takes the file's content in place of the edits, which Ctrl+Z brings back. */
  revert(): void {
    const { document, desk } = this.parts;
    this.#enqueue(async () => {
      await document.refresh(true);
      if (document.failure) desk.say(`Cannot reload: ${document.failure.reason}`, true);
      else if (document.base.digest === undefined || document.onDisk) {
        desk.say("There is no file to reload", true);
      } else desk.say("Reloaded, Ctrl+Z takes that back");
    });
  }

  /** Calls `then` if the text has been saved. */
  save(then?: () => void): void {
    const { path, readOnly, modified } = this.parts.document;
    if (readOnly && !modified) this.parts.desk.say(`Not saved, read-only: ${readOnly}`, true);
    else if (path === undefined) this.saveAs(then);
    else this.#write(path, then);
  }

  saveAs(then?: () => void): void {
    const { document, desk, files } = this.parts;
    if (!files.writeable) return desk.say("Not saved, the file system is read-only", true);
    desk.askPath(document.shown(this.folder), (typed) => {
      const [, server, rest] = /^([^/:]+):(\/.*)$/.exec(typed) ?? [];
      if (server !== undefined && server !== files.server) {
        return desk.say(`Not saved: this window cannot reach ${server}, type a plain path`, true);
      }
      if (typed.endsWith("/")) return desk.say("Not saved: that is a folder, add a name", true);
      const expand = isWholeHost(files) ? hostPath : absolute;
      this.#write(expand(rest ?? typed, this.folder), then);
    });
  }

  /** Closes the window, after asking if that would lose text. */
  close(): void {
    const { document, desk, net } = this.parts;
    const end = (): void => this.#enqueue(() => net.discard().then(() => this.env.exit(0)));
    this.#enqueue(() => {
      if (!document.modified) return end();
      desk.choose(
        `${document.name} has unsaved changes. Save them?`,
        { y: "Save", n: "Discard", c: "Cancel" },
        (key) => key === "y" ? this.save(() => this.close()) : key === "n" && end(),
      );
    });
  }

  /** Closes the window without a question. Unsaved text stays in its recovery file. */
  kill(): void {
    this.env.track(this.parts.net.flush().then(() => this.env.exit(0)), { holdInput: true });
  }

  #write(path: string, then?: () => void, accepted?: Conflict): void {
    const { document, desk, net } = this.parts;
    this.#enqueue(async () => {
      const moves = path !== document.path;
      const result = await attempt(document.save(path, accepted));
      if (result instanceof FileError) {
        const cure = "The text is kept, Alt+S saves it elsewhere";
        return desk.say(`Cannot save ${document.shown(result.message)}. ${cure}`, true);
      }
      if (result) {
        const [question, answers]: [string, Record<string, string>] = moves
          ? [`${document.shown(path)} exists already. Overwrite it?`, { y: "Overwrite" }]
          : [`${document.name} has changed on disk. Overwrite it?`, {
            y: "Overwrite",
            r: "Reload",
          }];
        desk.say("Not saved", true);
        return desk.choose(
          question,
          { ...answers, n: "Cancel" },
          (key) => key === "y" ? this.#write(path, then, result) : key === "r" && this.revert(),
        );
      }
      // The folder may be new, and a missing one could not be watched.
      this.watch();
      net.changed();
      await net.flush();
      desk.say(`Saved ${document.name}`);
      desk.filed(true);
      then?.();
    });
  }

  #changedOnDisk(): void {
    if (this.#refreshDue) return;
    this.#refreshDue = true;
    const { realClock } = this.env;
    const refresh = (): void =>
      this.#enqueue(async () => {
        this.#refreshDue = false;
        const began = realClock.now();
        await this.parts.document.refresh();
        const took = realClock.now() - began;
        this.#restUntil = took > QUICK_READ_MS ? began + took * (1 + REST_FACTOR) : 0;
      }, false);
    const rest = this.#restUntil - realClock.now();
    // A large log that keeps growing must not take all the time there is.
    if (rest > 0) realClock.after(rest, refresh);
    else refresh();
  }

  #enqueue(work: () => void | Promise<void>, holdInput = true): void {
    this.#queue = this.#queue.then(work).then(this.env.guard(() => this.parts.desk.filed(false)));
    this.env.track(this.#queue, { holdInput });
  }
}
