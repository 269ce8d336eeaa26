import { folderOf, nameOf } from "./path.ts";

/**
 * Makes `bytes` the content of a host file, atomically: a reader sees the old content or the new.
 * A symlink is followed and the mode is kept. A device or pipe is simply written to.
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
  const suffix = Math.random().toString(36).slice(2, 10);
  const temporary = `${folderOf(path)}/.${nameOf(path).slice(0, 50)}.${suffix}.tmp`;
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
