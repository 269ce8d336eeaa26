import { absolute, folderOf, nameOf, within } from "../path.ts";
import { type Entry, FileError, type Status } from "../sessions/file_system.ts";
import { named } from "./confine.ts";
import { attempt, fileError, unless } from "./errors.ts";
import type { Tree } from "./server.ts";

/** A tree and the path at which its root appears. That root may be a single file. */
export type Mount = Readonly<{ at: string; tree: Tree }>;

/** A path in a mounted tree. */
type Place = Mount & Readonly<{ path: string }>;

const MOST_SYMLINKS = 40;

/** Mounted trees as one. The first that has a path serves it, and listings combine. */
export class Vfs implements Tree {
  readonly mounts: Mount[] = [];
  /** The targets of symlinks, by path. They may lead from one mount into another. */
  readonly links = new Map<string, string>();

  get secret(): boolean {
    return this.mounts.some(({ tree }) => tree.secret);
  }

  hostPath(path: string): string | undefined {
    const [first] = this.#places(path);
    return first?.tree.hostPath?.(first.path);
  }

  async resolve(path: string, follow: boolean): Promise<string> {
    const whole = this.#followed(path, follow);
    const place = await unless("Lookup_failed", this.#find(whole));
    if (!place?.tree.resolve) return whole;
    return absolute(place.at + await place.tree.resolve(place.path, follow));
  }

  status(path: string): Promise<Status> {
    return this.#at(path, true, ({ tree, path }) => tree.status(path));
  }

  list(folder: string): Promise<Entry[]> {
    return this.#at(folder, true, async (first, whole) => {
      const entries = new Map<string, Entry>();
      const add = (entry: Entry): void =>
        void (entries.has(entry.name) || entries.set(entry.name, entry));
      for (const link of this.links.keys()) {
        if (folderOf(link) === whole) add({ name: nameOf(link), type: "symlink" });
      }
      for (const { at, tree } of this.mounts) {
        const path = within(at, whole);
        if (path === undefined) {
          const status = folderOf(at) === whole && await attempt(tree.status("/"));
          if (status && !(status instanceof FileError)) {
            add({ name: nameOf(at), type: status.type });
          }
        } else if (tree === first.tree) {
          (await tree.list(path)).forEach(add);
        } else if ((await attempt(Promise.resolve(tree.resolve?.(path, true))) ?? path) === path) {
          // Only the first has had its symlinks checked against the client's root.
          (await unless("Lookup_failed", tree.list(path)))?.forEach(add);
        }
      }
      return [...entries.values()];
    });
  }

  read(path: string, offset?: number, length?: number): Promise<Uint8Array> {
    return this.#at(path, true, ({ tree, path }) => tree.read(path, offset, length));
  }

  replace(path: string, bytes: Uint8Array): Promise<void> {
    return this.#at(path, true, ({ tree, path }) => tree.replace(path, bytes));
  }

  append(path: string, bytes: Uint8Array): Promise<void> {
    return this.#at(path, true, ({ tree, path }) => tree.append(path, bytes));
  }

  create(path: string, type: "file" | "directory"): Promise<void> {
    return this.#at(path, false, ({ tree, path }, whole) => {
      if (path === "/" || this.links.has(whole)) throw fileError("Node_already_exists", path);
      return tree.create(path, type);
    });
  }

  unlink(path: string): Promise<void> {
    return this.#at(path, false, ({ tree, path }, whole) => {
      this.#refuseFixed(whole);
      return tree.unlink(path);
    });
  }

  async move(from: string, to: string): Promise<void> {
    const target = await this.#at(to, false, async (place, whole) => {
      if (this.links.has(whole) || await unless("Lookup_failed", place.tree.status(place.path))) {
        throw fileError("Node_already_exists", to);
      }
      return place;
    });
    await this.#at(from, false, ({ tree, path }, whole) => {
      this.#refuseFixed(whole);
      if (tree === target.tree) return tree.move(path, target.path);
      throw fileError("Permission_denied", from, "it cannot move to another file system, copy it");
    });
  }

  watch(path: string, listener: () => void): Disposable {
    const all = new DisposableStack();
    try {
      for (const place of this.#places(this.#followed(path, true))) {
        all.use(place.tree.watch(place.path, listener));
      }
    } catch (error) {
      // Symlinks that go round in a circle lead to nothing that could change.
      if (!(error instanceof FileError)) throw error;
    }
    return all;
  }

  #refuseFixed(path: string): void {
    if (!this.links.has(path) && !this.mounts.some(({ at }) => at === path)) return;
    throw fileError("Permission_denied", path, "permission denied: it is part of the config");
  }

  #followed(path: string, last: boolean): string {
    if (this.links.size === 0) return path;
    const ahead = path.split("/").reverse();
    let done = "/";
    for (let name, links = 0; (name = ahead.pop()) !== undefined;) {
      const next = absolute(`${done}/${name}`);
      const target = last || ahead.length ? this.links.get(next) : undefined;
      if (target === undefined) {
        done = next;
        continue;
      }
      if (++links > MOST_SYMLINKS) {
        throw fileError("Lookup_failed", path, "its symlinks go round in a circle");
      }
      ahead.push(...target.split("/").reverse());
      if (target.startsWith("/")) done = "/";
    }
    return done;
  }

  #places(whole: string): Place[] {
    return this.mounts.flatMap((mount) => {
      const path = within(mount.at, whole);
      return path ? { ...mount, path } : [];
    });
  }

  /** The mount that has the path, or else the first in which it could be made. */
  async #find(whole: string): Promise<Place> {
    const places = this.#places(whole);
    for (const place of places) {
      if (await unless("Lookup_failed", place.tree.status(place.path))) return place;
    }
    let readOnly: Place | undefined;
    for (const place of places) {
      const folder = await unless("Lookup_failed", place.tree.status(folderOf(place.path)));
      if (folder?.type !== "directory") continue;
      if (folder.writeable) return place;
      readOnly ??= place;
    }
    if (readOnly) return readOnly;
    throw fileError("Lookup_failed", whole);
  }

  #at<T>(
    path: string,
    follow: boolean,
    act: (place: Place, whole: string) => Promise<T>,
  ): Promise<T> {
    return named(path, async () => {
      const whole = this.#followed(path, follow);
      return await act(await this.#find(whole), whole);
    });
  }
}
