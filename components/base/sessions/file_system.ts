import { Problem } from "../../../config/problem.ts";

/** Why a file operation failed, by Genode's names. */
export type FileErrorCode =
  | "Lookup_failed"
  | "Node_already_exists"
  | "Permission_denied"
  | "Invalid_name"
  | "Name_too_long"
  | "Not_empty"
  | "No_space"
  | "Unavailable";

/** A failed file operation. The message names the path and the cause. */
export class FileError extends Problem {
  /** `reason` is the message without the path. */
  constructor(readonly code: FileErrorCode, message: string, readonly reason: string = message) {
    super(message, { status: 1 });
  }
}

/** `special` is a device, FIFO or socket, which cannot be read or written. */
export type NodeType = "file" | "directory" | "symlink" | "special";

export type Entry = Readonly<{ name: string; type: NodeType }>;

export interface Status {
  readonly type: NodeType;
  readonly size: number;
  /** Milliseconds since 1970. */
  readonly modified: number;
  readonly writeable: boolean;
}

export interface FileSystemArgs {
  /** Writing needs both this and the server's policy. */
  readonly writeable?: boolean;
}

/** A tree of files. Paths are absolute within its root. Failures reject with a `FileError`. */
export interface FileSystem {
  /** Follows symlinks. */
  status(path: string): Promise<Status>;
  /** In no particular order. A symlink is listed as one. */
  list(path: string): Promise<Entry[]>;
  /** Reads to the end, or at most `length` bytes. */
  read(path: string, offset?: number, length?: number): Promise<Uint8Array>;
  /** Makes `bytes` the file's content, atomically and durably, keeping its mode and links. */
  replace(path: string, bytes: Uint8Array): Promise<void>;
  /** Adds to the end of the file, creating it if need be. */
  append(path: string, bytes: Uint8Array): Promise<void>;
  /** Makes an empty file or folder. Creation is exclusive and makes no parents. */
  create(path: string, type: "file" | "directory"): Promise<void>;
  /** Removes a file, a symlink or an empty folder. */
  unlink(path: string): Promise<void>;
  /** Fails if `to` exists. */
  move(from: string, to: string): Promise<void>;
  /** Calls `listener` when the file or the folder's entries change, appear or vanish. */
  watch(path: string, listener: () => void): Disposable;
}

export interface FileSystemSession extends FileSystem, Disposable {
  readonly writeable: boolean;
  /** The content must never be copied to other storage, such as a recovery file. */
  readonly secret?: boolean;
  /** The start that serves it. Absent for a component's own `<vfs>`. */
  readonly server?: string;
  /** Where `path` is on the host, if it is there. */
  hostPath?(path: string): string | undefined;
  /**
   * Returns `path`, which need not exist, without symlinks. The last element is followed only with
   * `follow`. A file system that has no symlinks needs none of this.
   */
  resolve?(path: string, follow: boolean): Promise<string>;
}
