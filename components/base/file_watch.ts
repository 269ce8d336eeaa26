import { folderOf } from "./path.ts";

/** An editor's save is several events; this many quiet milliseconds end it. */
const QUIET_MS = 20;

function existing(path: string): string | undefined {
  try {
    return Deno.realPathSync(path);
  } catch {
    return undefined;
  }
}

/**
 * Calls `listener` after the file at the absolute `path` has changed, appeared or vanished. It
 * watches folders, since editors replace files, and follows a symlink and folders yet to be made.
 */
export function watchFile(path: string, listener: () => void): Disposable {
  let watcher: Deno.FsWatcher | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;
  const close = (): void => {
    clearTimeout(timer);
    watcher?.close();
    watcher = undefined;
  };
  const arm = async (): Promise<void> => {
    let next = path;
    while (!existing(folderOf(next))) next = folderOf(next);
    const folder = existing(folderOf(next))!.replace(/\/$/, "");
    const names = [folder + next.slice(next.lastIndexOf("/")), existing(path) ?? []].flat();
    const own = Deno.watchFs([...new Set(names.map(folderOf))], { recursive: false });
    close();
    watcher = own;
    for await (const { kind, paths } of own) {
      if (kind === "access" || watcher !== own || !paths.some((p) => names.includes(p))) continue;
      clearTimeout(timer);
      timer = setTimeout(() => {
        watch();
        listener();
      }, QUIET_MS);
    }
  };
  // With no watches left in the kernel, or no access to the folder, the file is just not live.
  const watch = (): void => void arm().catch(() => {});
  watch();
  return { [Symbol.dispose]: close };
}
