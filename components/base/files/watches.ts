import { folderOf, within } from "../path.ts";

type Watch = Readonly<{ path: string; listener: () => void }>;

/** The watches on one tree, for the changes that the tree makes itself. */
export class Watches {
  readonly #all = new Set<Watch>();

  add(path: string, listener: () => void): Disposable {
    const watch = { path, listener };
    this.#all.add(watch);
    return { [Symbol.dispose]: () => void this.#all.delete(watch) };
  }

  /** Tells those who watch `changed`, its folder, or anything below it. */
  changed(changed: string): void {
    for (const watch of this.#all) {
      if (watch.path !== folderOf(changed) && !within(changed, watch.path)) continue;
      queueMicrotask(() => this.#all.has(watch) && watch.listener());
    }
  }
}
