/** A text and the file that it belongs to. Its operations must run one at a time. */
import { attempt, fileError } from "../../base/files/errors.ts";
import { makeParents } from "../../base/files/parents.ts";
import { nameOf, within } from "../../base/path.ts";
import { FileError, type FileSystemSession } from "../../base/sessions/file_system.ts";
import type { Buffer } from "../text/buffer.ts";
import { Rope } from "../text/rope.ts";
import { bytesOf, digestOf, readStored, type Stored } from "./disk.ts";
import { type Base, isShifted } from "./draft.ts";

/** A change on disk of up to this many UTF-16 units can be undone. A larger one ends the history. */
const LONGEST_UNDOABLE = 1 << 20;

/** What stands in the way of a save: the digest of content that the user has not seen. */
export type Conflict = Readonly<{ digest: string }>;

export interface DocumentOptions {
  readonly files: FileSystemSession;
  readonly buffer: Buffer;
  /** Stands in a file's name for a file system that no start serves. */
  readonly owner: string;
  /** In a script, the folder that messages call `.`, so that its frames are the same anywhere. */
  readonly scriptFolder?: string;
  /** Whether it only follows its file. */
  watching(): boolean;
}

export class Document {
  readonly buffer: Buffer;
  /** Absent until an unnamed text is saved. */
  path?: string;
  base: Base = { text: Rope.EMPTY };
  /** The restored text stems from content that has been replaced since. */
  diverged = false;
  /** How the file differs from `base`, as far as is known. */
  onDisk?: "changed" | "deleted";
  /** Why the file could not be read. */
  failure?: FileError;
  #writeable = true;
  #compared?: Readonly<{ text: Rope; base: Base; equal: boolean }>;
  readonly #files: FileSystemSession;

  constructor(private readonly options: DocumentOptions) {
    this.buffer = options.buffer;
    this.#files = options.files;
  }

  get name(): string {
    return this.path === undefined ? "untitled" : nameOf(this.path);
  }

  /** The same for all windows on this file: a path of the host, or `SERVER:/path`. */
  get file(): string {
    if (this.path === undefined) return "";
    const server = this.#files.server ?? this.options.owner;
    try {
      return this.#files.hostPath?.(this.path) ?? `${server}:${this.path}`;
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
      return `${server}:${this.path}`;
    }
  }

  /** Returns a path, or a message that begins with one, as the user is shown it. */
  shown(path: string): string {
    const { scriptFolder = "/" } = this.options;
    const rest = scriptFolder === "/" ? undefined : within(scriptFolder, path);
    return rest === undefined ? path : rest === "/" ? "." : `.${rest}`;
  }

  get modified(): boolean {
    const { buffer: { text }, base } = this;
    if (this.#compared?.text !== text || this.#compared.base !== base) {
      this.#compared = { text, base, equal: text.equals(base.text) };
    }
    return !this.#compared.equal;
  }

  /** Why this window can edit no file at all, if it cannot. */
  get viewOnly(): string | undefined {
    if (this.options.watching()) return "this window only watches the file";
    return this.#files.writeable ? undefined : "the file system grants no writing";
  }

  /** Why the text cannot be edited, if it cannot. Edits that were made can always go on. */
  get readOnly(): string | undefined {
    if (this.viewOnly) return this.viewOnly;
    const denied = this.#writeable
      ? undefined
      : "you may not write to the file, Alt+S saves a copy";
    return this.modified ? undefined : this.failure?.reason ?? denied;
  }

  /** Reads the file for the first time. A missing one is a new, empty text. */
  async load(path: string): Promise<void> {
    this.path = path;
    const stored = await this.#read();
    this.base = baseOf(stored);
    this.buffer.reset(this.base.text);
  }

  /** Puts recovered text in place of the file's, in a way that can be undone. */
  restore(text: Rope, diverged: boolean): void {
    this.buffer.become(text);
    this.diverged = diverged && this.base.digest !== undefined;
  }

  /** Looks at the file again, and follows it unless that would lose edits and `revert` is off. */
  async refresh(revert = false): Promise<void> {
    if (this.path === undefined) return;
    const stored = await this.#read();
    if (this.failure) return;
    this.onDisk = stored?.digest === this.base.digest ? undefined : stored ? "changed" : "deleted";
    // The window may hold the only copy of a deleted file.
    if (!stored && !this.options.watching()) return;
    const edited = this.modified;
    if (!revert && (edited || !this.onDisk)) return;
    this.base = baseOf(stored);
    this.onDisk = undefined;
    this.diverged = false;
    const edit = this.buffer.text.editTo(this.base.text);
    const size = edit.to - edit.from + edit.insert.length;
    if (edited || size <= LONGEST_UNDOABLE && !this.readOnly) {
      this.buffer.become(this.base.text, edit);
    } else this.buffer.reset(this.base.text);
    if (this.options.watching()) this.buffer.select(0);
  }

  /**
   * Writes the text to `path`, which is its file from then on. Resolves to a conflict, writing
   * nothing, if that would replace other content than was read or is `accepted`.
   */
  async save(path: string, accepted?: Conflict): Promise<Conflict | undefined> {
    const { text } = this.buffer;
    this.buffer.endRun();
    const bytes = await bytesOf(text);
    const digest = await digestOf(bytes);
    // This comes last before the write, to leave the least time for a change to slip in.
    const stored = await readStored(this.#files, path);
    const own = path === this.path && !(this.diverged && this.modified);
    const known = [digest, accepted?.digest, own ? this.base.digest : undefined];
    if (stored?.writeable === false) throw fileError("Permission_denied", path, "it is read-only");
    if (stored && !known.includes(stored.digest)) return { digest: stored.digest };
    await makeParents(this.#files, path);
    await this.#files.replace(path, bytes);
    this.base = { text, digest, shifted: isShifted(text, this.base) };
    this.path = path;
    this.onDisk = this.failure = undefined;
    this.diverged = false;
    this.#writeable = true;
  }

  async #read(): Promise<Stored | undefined> {
    const stored = await attempt(readStored(this.#files, this.path!));
    this.failure = stored instanceof FileError ? stored : undefined;
    if (stored instanceof FileError) return;
    this.#writeable = stored?.writeable ?? true;
    return stored;
  }
}

function baseOf(stored: Stored | undefined): Base {
  return stored ? { text: Rope.decode(stored.bytes), digest: stored.digest } : { text: Rope.EMPTY };
}
