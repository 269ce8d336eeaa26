import { inFolder } from "../path.ts";
import { type Entry, FileError, type FileSystem } from "../sessions/file_system.ts";
import { attempt } from "./errors.ts";

/** An entry, and whether it is a folder or a symlink to one. */
export type Listed = Entry & Readonly<{ folder: boolean }>;

/** Orders by name, the same in every locale. */
export function byName(a: Entry, b: Entry): number {
  return a.name < b.name ? -1 : a.name > b.name ? 1 : 0;
}

/** Lists a folder, and looks where its symlinks lead. */
export async function listFollowing(files: FileSystem, path: string): Promise<Listed[]> {
  const listed = (await files.list(path))
    .map(({ name, type }) => ({ name, type, folder: type === "directory" }));
  // One at a time, since thousands at once would crowd out the desktop's other work.
  for (const link of listed.filter(({ type }) => type === "symlink")) {
    const status = await attempt(files.status(inFolder(path, link.name)));
    link.folder = !(status instanceof FileError) && status.type === "directory";
  }
  return listed;
}

/** Returns a name with its control characters as `?`, as `ls` shows them. */
export function printable(name: string): string {
  return name.replace(/[\p{Cc}\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/gu, "?");
}
