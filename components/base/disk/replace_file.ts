import { folderOf, nameOf } from "../path.ts";

/** Returns a hidden name for the next content of `path`, in the same folder. */
export function temporaryBeside(path: string): string {
  const suffix = Math.random().toString(36).slice(2, 10);
  return `${folderOf(path)}/.${nameOf(path).slice(0, 50).toWellFormed()}.${suffix}.tmp`;
}

/**
 * Makes `bytes` the content of a host file, atomically: a reader sees the old content or the new.
 * A symlink is followed and the mode is kept. A device or pipe is simply written to.
 * It blocks, so it is for a command's small output: components use a File_system session.
 */
export function replaceFile(path: string, bytes: Uint8Array): void {
  let mode: number | undefined;
  try {
    const status = Deno.statSync(path);
    if (!status.isFile) return Deno.writeFileSync(path, bytes);
    mode = status.mode! & 0o7777;
    path = Deno.realPathSync(path);
  } catch (error) {
    if (!(error instanceof Deno.errors.NotFound)) throw error;
  }
  const temporary = temporaryBeside(path);
  using file = Deno.openSync(temporary, { write: true, createNew: true, mode });
  try {
    for (let at = 0; at < bytes.length;) at += file.writeSync(bytes.subarray(at));
    file.syncSync();
    if (mode !== undefined) Deno.chmodSync(temporary, mode);
    Deno.renameSync(temporary, path);
  } catch (error) {
    Deno.removeSync(temporary);
    throw error;
  }
}
