import { causeOf } from "../../config/problem.ts";
import { watchFile } from "../base/file_watch.ts";
import { fileError } from "../base/files/errors.ts";
import type { Tree } from "../base/files/server.ts";
import { absolute } from "../base/path.ts";
import { replaceFile } from "../base/replace_file.ts";
import type { Entry, FileErrorCode, NodeType, Status } from "../base/sessions/file_system.ts";

const CODES: Readonly<Record<string, FileErrorCode>> = {
  ENOENT: "Lookup_failed",
  ENOTDIR: "Lookup_failed",
  EISDIR: "Lookup_failed",
  EEXIST: "Node_already_exists",
  EACCES: "Permission_denied",
  ENOTEMPTY: "Not_empty",
  ENOSPC: "No_space",
};

function typeOf(info: Pick<Deno.DirEntry, "isFile" | "isDirectory" | "isSymlink">): NodeType {
  return info.isFile
    ? "file"
    : info.isDirectory
    ? "directory"
    : info.isSymlink
    ? "symlink"
    : "special";
}

/** The files of the host below one folder. */
export class HostTree implements Tree {
  constructor(private readonly root: string) {}

  hostPath(path: string): string {
    return absolute(this.root + path);
  }

  status(path: string): Promise<Status> {
    return this.#at(path, async (host) => {
      const info = await Deno.stat(host);
      return { type: typeOf(info), size: info.size, modified: Number(info.mtime), writeable: true };
    });
  }

  list(path: string): Promise<Entry[]> {
    return this.#at(
      path,
      (host) =>
        Array.fromAsync(Deno.readDir(host), (entry) => ({ name: entry.name, type: typeOf(entry) })),
    );
  }

  read(path: string, offset = 0, length = Infinity): Promise<Uint8Array> {
    return this.#at(
      path,
      async (host) => (await Deno.readFile(host)).subarray(offset, offset + length),
    );
  }

  replace(path: string, bytes: Uint8Array): Promise<void> {
    return this.#at(path, (host) => replaceFile(host, bytes));
  }

  append(path: string, bytes: Uint8Array): Promise<void> {
    return this.#at(path, (host) => Deno.writeFile(host, bytes, { append: true }));
  }

  create(path: string, type: "file" | "directory"): Promise<void> {
    return this.#at(
      path,
      (host) =>
        type === "file"
          ? Deno.writeFile(host, new Uint8Array(), { createNew: true })
          : Deno.mkdir(host),
    );
  }

  unlink(path: string): Promise<void> {
    return this.#at(path, (host) => Deno.remove(host));
  }

  move(from: string, to: string): Promise<void> {
    return this.#at(from, (host) => Deno.rename(host, this.hostPath(to)));
  }

  watch(path: string, listener: () => void): Disposable {
    return watchFile(this.hostPath(path), listener);
  }

  async #at<T>(path: string, operation: (host: string) => T | Promise<T>): Promise<T> {
    try {
      return await operation(this.hostPath(path));
    } catch (error) {
      const code = CODES[(error as { code?: string }).code ?? ""] ?? "Unavailable";
      throw fileError(code, path, causeOf(error));
    }
  }
}
