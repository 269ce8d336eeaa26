/** Locks, and files that exist only in memory. */
import { bind, check, close, cString, open, OsError, write } from "./libc.ts";
import { OS } from "./platform.ts";

const c = bind({
  flock: { parameters: ["i32", "i32"], result: "i32" },
  memfd_create: { parameters: ["buffer", "u32"], result: "i32" },
});

/** Takes the lock on a file or folder if it is free. It is held until the result is closed. */
export function tryLock(path: string): number | undefined {
  const fd = open(path, OS.open.RDONLY);
  if (c.flock(fd, OS.flock.EX | OS.flock.NB) === 0) return fd;
  close(fd);
}

/** Returns a file in memory that holds `parts`. It lasts while any process has it open. */
export function createMemoryFile(parts: readonly Uint8Array[]): number {
  const fd = check(c.memfd_create(cString("nitwm"), OS.memfd.CLOEXEC));
  try {
    appendTo(fd, parts);
  } catch (error) {
    close(fd);
    throw error;
  }
  return fd;
}

/** Adds `parts` to a file in memory. Throws an `OsError`. */
export function appendTo(fd: number, parts: readonly Uint8Array[]): void {
  for (const part of parts) {
    for (let at = 0, count; at < part.length; at += count) {
      count = write(fd, part.subarray(at));
      if (count <= 0) throw new OsError();
    }
  }
}

/** Returns all that a file in memory holds. */
export function readMemoryFile(fd: number): Uint8Array {
  return Deno.readFileSync(`/proc/self/fd/${fd}`);
}
