/**
 * Changes in folders, from the kernel. The runtime's own watcher opens every path that it hears of,
 * so a FIFO in a watched folder would block it, and with it the whole process.
 */
import { bind, check, close, cString, read } from "./libc.ts";
import { OS } from "./platform.ts";
import { Poller, type Watch } from "./poller.ts";

const c = bind({
  inotify_init1: { parameters: ["i32"], result: "i32" },
  inotify_add_watch: { parameters: ["i32", "buffer", "u32"], result: "i32" },
  inotify_rm_watch: { parameters: ["i32", "i32"], result: "i32" },
});

/** Gets the name of the entry that changed; nothing if the folder itself did, or if events were lost. */
export type FolderListener = (name: string | undefined) => void;

const BUFFER_BYTES = 16 * 1024;

/** A user may have only a few instances, so a process shares one, for as long as it watches. */
let instance: Readonly<{ fd: number; watch: Watch }> | undefined;
let poller: Poller | undefined;
/** By the kernel's watch descriptor, which is the same for all who watch one folder. */
const listeners = new Map<number, Set<FolderListener>>();

function open(): NonNullable<typeof instance> {
  const fd = check(c.inotify_init1(OS.open.CLOEXEC | OS.open.NONBLOCK));
  const bytes = new Uint8Array(BUFFER_BYTES);
  const words = new Int32Array(bytes.buffer);
  const decoder = new TextDecoder();
  const { size, nameLength } = OS.inotifyEvent;
  const onReadable = (): void => {
    for (let at = 0, end = read(fd, bytes); at < end;) {
      const [descriptor, length] = [words[at / 4], words[(at + nameLength) / 4]];
      const start = at + size;
      at = start + length;
      const name = length
        ? decoder.decode(bytes.subarray(start, bytes.indexOf(0, start)))
        : undefined;
      // The descriptor is -1 when the kernel's queue has overflowed.
      for (const group of descriptor < 0 ? listeners.values() : [listeners.get(descriptor) ?? []]) {
        for (const listener of group) listener(name);
      }
    }
  };
  try {
    return { fd, watch: (poller ??= new Poller()).watch(fd, { onReadable }) };
  } catch (error) {
    close(fd);
    throw error;
  }
}

function closeIfUnused(): void {
  if (!instance || listeners.size) return;
  instance.watch[Symbol.dispose]();
  close(instance.fd);
  instance = undefined;
}

/** Watches a folder until the result is disposed. Throws an `OsError`. */
export function watchFolder(path: string, listener: FolderListener): Disposable {
  const { fd } = instance ??= open();
  const watching = new DisposableStack();
  watching.defer(closeIfUnused);
  try {
    const descriptor = check(c.inotify_add_watch(fd, cString(path), OS.inotify.CHANGES));
    const group = listeners.get(descriptor) ?? new Set();
    listeners.set(descriptor, group.add(listener));
    watching.defer(() => {
      group.delete(listener);
      if (group.size) return;
      listeners.delete(descriptor);
      c.inotify_rm_watch(fd, descriptor);
    });
    return watching;
  } catch (error) {
    watching.dispose();
    throw error;
  }
}
