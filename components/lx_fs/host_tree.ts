import { causeOf } from "../../config/problem.ts";
import { watchFile } from "../base/disk/file_watch.ts";
import { fileError } from "../base/files/errors.ts";
import type { Tree } from "../base/files/server.ts";
import { Watches } from "../base/files/watches.ts";
import { folderOf, inFolder, nameOf } from "../base/path.ts";
import {
  type Entry,
  FileError,
  type FileErrorCode,
  type NodeType,
  type Status,
} from "../base/sessions/file_system.ts";
import { codeOf, readRange, replaceContent } from "./host_file.ts";
import { mayWrite, renameExclusively } from "./system_calls.ts";

/** The code for an error number, and words where the code's usual ones would mislead. */
const FAILURES: Readonly<Record<string, readonly [FileErrorCode, string?]>> = {
  ENOENT: ["Lookup_failed"],
  ENOTDIR: ["Lookup_failed", "it is no folder, or lies in none"],
  EISDIR: ["Lookup_failed", "it is a folder"],
  ELOOP: ["Lookup_failed", "its symlinks go round in a circle"],
  EEXIST: ["Node_already_exists"],
  EACCES: ["Permission_denied"],
  EROFS: ["Permission_denied", "permission denied: the disk is read-only"],
  ENAMETOOLONG: ["Name_too_long"],
  ENOTEMPTY: ["Not_empty"],
  ENOSPC: ["No_space"],
  EDQUOT: ["No_space", "there is no space left in your quota"],
  EXDEV: ["Unavailable", "it cannot be moved to another disk, copy it"],
};

/** As many as the kernel follows. */
const MOST_SYMLINKS = 40;

function typeOf(info: Pick<Deno.DirEntry, "isFile" | "isDirectory" | "isSymlink">): NodeType {
  if (info.isFile) return "file";
  return info.isDirectory ? "directory" : info.isSymlink ? "symlink" : "special";
}

function failure(error: unknown, path: string): FileError {
  if (error instanceof FileError) return fileError(error.code, path, error.reason);
  const [code, cause] = FAILURES[codeOf(error)] ?? ["Unavailable", causeOf(error)];
  return fileError(code, path, cause);
}

/** Like `realpath`, but what is missing stays as written, and a dangling symlink is followed. */
async function realPath(path: string, followed = { links: 0 }): Promise<string> {
  const real = await Deno.realPath(path).catch(() => undefined);
  if (real !== undefined) return real;
  const folder = await realPath(folderOf(path), followed);
  const name = nameOf(path);
  if (name === "" || name === ".") return folder;
  // Only a folder that cannot be entered gets here, and such a one has no way up.
  if (name === "..") throw fileError("Lookup_failed", path);
  const entry = inFolder(folder, name);
  if (!(await Deno.lstat(entry).catch(() => undefined))?.isSymlink) return entry;
  const target = await Deno.readLink(entry).catch(() => {
    throw fileError("Invalid_name", path, "it is a symlink to a name that is not UTF-8");
  });
  if (++followed.links > MOST_SYMLINKS) throw fileError("Lookup_failed", path, FAILURES.ELOOP[1]);
  return await realPath(target.startsWith("/") ? target : inFolder(folder, target), followed);
}

/** Opening a FIFO or a device may wait for ever, so the type is asked for first. */
async function regularFile(path: string): Promise<Deno.FileInfo> {
  const info = await Deno.stat(path);
  if (info.isFile) return info;
  if (info.isDirectory) throw fileError("Lookup_failed", path, "it is a folder");
  const kind = info.isFifo ? "a FIFO" : info.isSocket ? "a socket" : "a device";
  throw fileError("Unavailable", path, `it is ${kind}, not a regular file`);
}

async function regularOrAbsent(path: string): Promise<Deno.FileInfo | undefined> {
  try {
    return await regularFile(path);
  } catch (error) {
    if (codeOf(error) !== "ENOENT") throw error;
  }
}

/** All the files of the host. */
export class HostTree implements Tree {
  /** New files and folders are for their owner alone. */
  private = false;
  readonly #watches = new Watches();

  hostPath(path: string): string {
    return path;
  }

  async resolve(path: string, follow: boolean): Promise<string> {
    if (follow || path === "/") return await realPath(path);
    return inFolder(await realPath(folderOf(path)), nameOf(path));
  }

  status(path: string): Promise<Status> {
    return this.#reading(path, async () => {
      const [info, writeable] = await Promise.all([Deno.stat(path), mayWrite(path)]);
      return { type: typeOf(info), size: info.size, modified: Number(info.mtime), writeable };
    });
  }

  list(path: string): Promise<Entry[]> {
    return this.#reading(path, async () => {
      const entries: Entry[] = [];
      for await (const entry of Deno.readDir(path)) {
        entries.push({ name: entry.name, type: typeOf(entry) });
      }
      return entries;
    });
  }

  read(path: string, offset = 0, length = Infinity): Promise<Uint8Array> {
    return this.#reading(path, async () => {
      const { size } = await regularFile(path);
      return await readRange(path, { offset, length, size });
    });
  }

  replace(path: string, bytes: Uint8Array): Promise<void> {
    return this.#writing(path, async () => {
      const [old, real] = await Promise.all([regularOrAbsent(path), realPath(path)]);
      // A rename would not ask the file.
      if (old && !await mayWrite(real)) {
        throw fileError("Permission_denied", path, "permission denied: the file is read-only");
      }
      await replaceContent(real, bytes, { old, mode: this.#mode(0o600) });
    });
  }

  append(path: string, bytes: Uint8Array): Promise<void> {
    return this.#writing(path, async () => {
      const mode = await regularOrAbsent(path) ? undefined : this.#mode(0o600);
      await Deno.writeFile(path, bytes, { append: true, mode });
    });
  }

  create(path: string, type: "file" | "directory"): Promise<void> {
    return this.#writing(
      path,
      () =>
        type === "file"
          ? Deno.writeFile(path, new Uint8Array(), { createNew: true, mode: this.#mode(0o600) })
          : Deno.mkdir(path, { mode: this.#mode(0o700) }),
    );
  }

  unlink(path: string): Promise<void> {
    return this.#writing(path, () => Deno.remove(path));
  }

  async move(from: string, to: string): Promise<void> {
    if (!await renameExclusively(from, to)) {
      await this.#reading(from, () => Deno.lstat(from));
      if (await Deno.lstat(to).catch(() => {})) throw fileError("Node_already_exists", to);
      await this.#reading(from, () => Deno.rename(from, to));
    }
    this.#watches.changed(from);
    this.#watches.changed(to);
  }

  /** The server's own changes are told at once, so that a script need not wait for the kernel. */
  watch(path: string, listener: () => void): Disposable {
    const both = new DisposableStack();
    both.use(this.#watches.add(path, listener));
    both.use(watchFile(path, listener));
    return both;
  }

  #mode(privateMode: number): number | undefined {
    return this.private ? privateMode : undefined;
  }

  async #reading<T>(path: string, operation: () => Promise<T>): Promise<T> {
    try {
      return await operation();
    } catch (error) {
      throw failure(error, path);
    }
  }

  async #writing(path: string, operation: () => Promise<void>): Promise<void> {
    await this.#reading(path, operation);
    this.#watches.changed(path);
  }
}
