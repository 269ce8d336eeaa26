import { watchFolder } from "../../../terminal/os/inotify.ts";
import { OsError } from "../../../terminal/os/libc.ts";
import { folderOf, inFolder, nameOf } from "../path.ts";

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

/** The entries whose change is a change of `path`: the first that is missing, and a link's target. */
function entriesOf(path: string, real: string | undefined): Set<string> {
  let next = path;
  let folder: string | undefined;
  while (!(folder = existing(folderOf(next)))) next = folderOf(next);
  return new Set([inFolder(folder, nameOf(next)), ...real ? [real] : []]);
}

/**
 * Calls `listener` after the file at the absolute `path`, or an entry of the folder there, has
 * changed, appeared or vanished. It watches folders, since editors replace files, and follows a
 * symlink and folders yet to be made.
 */
export function watchFile(path: string, listener: () => void): Disposable {
  let watches = new DisposableStack();
  let timer: ReturnType<typeof setTimeout> | undefined;
  let [first, latest] = [0, 0];

  const settle = (): void => {
    const wait = Math.min(latest + QUIET_MS, first + BUSY_MS) - performance.now();
    timer = wait > 0 ? setTimeout(settle, wait) : undefined;
    if (wait > 0) return;
    arm();
    listener();
  };
  const changed = (): void => {
    latest = performance.now();
    if (timer !== undefined) return;
    first = latest;
    timer = setTimeout(settle, QUIET_MS);
  };
  const add = (folder: string, wanted?: string): void => {
    try {
      watches.use(watchFolder(folder, (name) => {
        if (name === undefined || wanted === undefined || name === wanted) changed();
      }));
    } catch (error) {
      // It is no folder, or one that may not be read, or the kernel has no watches left.
      if (!(error instanceof OsError)) throw error;
    }
  };
  const arm = (): void => {
    // The old watches go last, so that no event falls between the two.
    using _old = watches;
    watches = new DisposableStack();
    const real = existing(path);
    for (const entry of entriesOf(path, real)) add(folderOf(entry), nameOf(entry));
    if (real) add(real);
  };

  arm();
  return {
    [Symbol.dispose](): void {
      clearTimeout(timer);
      watches.dispose();
    },
  };
}
