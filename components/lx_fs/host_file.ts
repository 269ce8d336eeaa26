/** Reading and writing the host's regular files, without ever holding up the event loop. */
import { writeAll } from "../base/disk/write_all.ts";
import { fileError } from "../base/files/errors.ts";
import { folderOf } from "../base/path.ts";
import { temporaryBeside } from "../base/disk/replace_file.ts";

const MOST_READ = 1024 ** 3;
const LEAST_BUFFER = 4096;
/** The failures after which a file may still be written where it is. */
const NO_RENAME = ["EACCES", "EPERM", "EROFS", "EBUSY", "EXDEV"];

/** Returns the name of a system call's error, such as `ENOENT`. */
export function codeOf(error: unknown): string {
  if (error instanceof Deno.errors.PermissionDenied) return "EACCES";
  return (error as { code?: string }).code ?? "";
}

/** Reads from `offset` on. `size` is only a guess: files grow, and those in /proc claim none. */
export async function readRange(
  path: string,
  { offset, length, size }: Readonly<{ offset: number; length: number; size: number }>,
): Promise<Uint8Array> {
  const room = (wanted: number): number => {
    if (Math.min(length, wanted) <= MOST_READ) return Math.min(length, wanted);
    throw fileError("Unavailable", path, "it is larger than 1 GiB, the limit of one read");
  };
  let bytes = new Uint8Array(room(Math.max(LEAST_BUFFER, size - offset + 1)));
  using file = await Deno.open(path);
  if (offset) await file.seek(offset, Deno.SeekMode.Start);
  let filled = 0;
  while (filled < length) {
    if (filled === bytes.length) bytes = new Uint8Array(bytes.buffer.transfer(room(filled * 2)));
    const count = await file.read(bytes.subarray(filled));
    if (!count) break;
    filled += count;
  }
  return bytes.subarray(0, filled);
}

/** The file grows first, so that a full disk is met while the old content is still whole. */
async function overwrite(path: string, bytes: Uint8Array, oldSize: number): Promise<void> {
  using file = await Deno.open(path, { write: true });
  try {
    await file.seek(oldSize, Deno.SeekMode.Start);
    await writeAll(file, bytes.subarray(oldSize));
  } catch (error) {
    await file.truncate(oldSize);
    throw error;
  }
  await file.seek(0, Deno.SeekMode.Start);
  await writeAll(file, bytes.subarray(0, oldSize));
  await file.truncate(bytes.length);
  await file.sync();
}

async function writeAndRename(
  path: string,
  bytes: Uint8Array,
  { old, mode }: Readonly<{ old?: Deno.FileInfo; mode?: number }>,
): Promise<void> {
  const temporary = temporaryBeside(path);
  using file = await Deno.open(temporary, {
    write: true,
    createNew: true,
    mode: old ? 0o600 : mode,
  });
  try {
    const own = old && await file.stat();
    if (own && (own.uid !== old.uid || own.gid !== old.gid)) {
      await Deno.chown(temporary, old.uid, old.gid);
    }
    await writeAll(file, bytes);
    // Writing and a change of owner both clear the set-id bits, so the mode comes last.
    if (old) await Deno.chmod(temporary, old.mode! & 0o7777);
    await file.sync();
    await Deno.rename(temporary, path);
  } catch (error) {
    await Deno.remove(temporary).catch(() => {});
    throw error;
  }
}

/** Makes a rename outlast a power cut. Some file systems cannot, and the file is saved anyway. */
async function syncFolder(path: string): Promise<void> {
  const folder = await Deno.open(path).catch(() => undefined);
  await folder?.sync().catch(() => {});
  folder?.close();
}

/**
 * Gives the file at `path`, which is no symlink, a new content: by renaming, or in place where that
 * would part it from its other links or its owner, or where the folder does not allow it.
 */
export async function replaceContent(
  path: string,
  bytes: Uint8Array,
  options: Readonly<{ old?: Deno.FileInfo; mode?: number }>,
): Promise<void> {
  const { old } = options;
  if (old && old.nlink! > 1) return await overwrite(path, bytes, old.size);
  try {
    await writeAndRename(path, bytes, options);
  } catch (error) {
    if (!old || !NO_RENAME.includes(codeOf(error))) throw error;
    return await overwrite(path, bytes, old.size);
  }
  await syncFolder(folderOf(path));
}
