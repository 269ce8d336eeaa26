import { inFolder } from "../path.ts";
import { type Entry, FileError, type FileSystem } from "../sessions/file_system.ts";
import { attempt } from "./errors.ts";

/** Thousands at once would crowd out the desktop's other work. */
const LINKS_AT_ONCE = 8;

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
  const links = listed.filter(({ type }) => type === "symlink");
  await Promise.all(Array.from({ length: LINKS_AT_ONCE }, async () => {
    for (let link; (link = links.pop());) {
      const status = await attempt(files.status(inFolder(path, link.name)));
      link.folder = !(status instanceof FileError) && status.type === "directory";
    }
  }));
  return listed;
}

/** Returns a name with its control characters as `?`, as `ls` shows them. */
export function printable(name: string): string {
  return name.replace(/[\p{Cc}\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/gu, "?");
}
