/** What the runtime's own file functions lack. Each call runs on a thread of its own. */
import { bind, cString } from "../../terminal/os/libc.ts";
import { OS } from "../../terminal/os/platform.ts";

const { W_OK, AT_FDCWD, RENAME_NOREPLACE } = OS.file;

const c = bind({
  access: { parameters: ["buffer", "i32"], result: "i32", nonblocking: true },
  renameat2: {
    parameters: ["i32", "buffer", "i32", "buffer", "u32"],
    result: "i32",
    nonblocking: true,
    optional: true,
  },
});

/** Whether this process may write to `path`, by its mode, its ACL and its mount. */
export async function mayWrite(path: string): Promise<boolean> {
  return await c.access(cString(path), W_OK) === 0;
}

/** Renames, unless `to` exists. False on any failure: not every file system can do this. */
export async function renameExclusively(from: string, to: string): Promise<boolean> {
  const result = c.renameat2?.(AT_FDCWD, cString(from), AT_FDCWD, cString(to), RENAME_NOREPLACE);
  return await result === 0;
}
