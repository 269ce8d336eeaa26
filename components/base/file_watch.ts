import { folderOf, inFolder, nameOf } from "./path.ts";

/** An editor's save is several events; this many quiet milliseconds end it. */
const QUIET_MS = 20;
/** What never comes to rest, such as a log, is told of this often. */
const BUSY_MS = 250;

function existing(path: string): string | undefined {
  try {
    return Deno.realPathSync(path);
  } catch {
    return undefined;
  }
}

function isFolder(path: string): boolean {
  try {
    return Deno.statSync(path).isDirectory;
  } catch {
    return false;
  }
}

/** What to watch for one path: some folders, and in them which events count. */
type Plan = Readonly<{ folders: string[]; counts: (path: string) => boolean }>;

function planFor(path: string): Plan {
  let next = path;
  while (!existing(folderOf(next))) next = folderOf(next);
  const real = existing(path);
  const names = [inFolder(existing(folderOf(next))!, nameOf(next)), ...real ? [real] : []];
  const inner = real !== undefined && isFolder(real) ? real : undefined;
  const folders = [...new Set([...inner ? [inner] : [], ...names.map(folderOf)])];
  return {
    folders,
    counts: (at) => names.includes(at) || folders.includes(at) || folderOf(at) === inner,
  };
}

/**
 * Calls `listener` after the file at the absolute `path`, or an entry of the folder there, has
 * changed, appeared or vanished. It watches folders, since editors replace files, and follows a
 * symlink and folders yet to be made.
 */
export function watchFile(path: string, listener: () => void): Disposable {
  let watcher: Deno.FsWatcher | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let due = Infinity;
  const close = (): void => {
    clearTimeout(timer);
    watcher?.close();
    watcher = undefined;
  };
  const fire = (): void => {
    due = Infinity;
    watch();
    listener();
  };
  const arm = async (): Promise<void> => {
    const { folders, counts } = planFor(path);
    // The old one goes first: a folder that was made anew would else share its dead kernel watch.
    close();
    const own = watcher = Deno.watchFs(folders, { recursive: false });
    for await (const { kind, paths } of own) {
      if (kind === "access" || watcher !== own || !paths.some(counts)) continue;
      due = Math.min(due, performance.now() + BUSY_MS);
      clearTimeout(timer);
      timer = setTimeout(fire, Math.max(0, Math.min(QUIET_MS, due - performance.now())));
    }
  };
  // With no watches left in the kernel, or no access to the folder, the file is just not live.
  const watch = (): void => void arm().catch(() => {});
  watch();
  return { [Symbol.dispose]: close };
}
