import { absolute, within } from "../path.ts";
import type { FileSystemSession } from "../sessions/file_system.ts";
import { escape } from "./confine.ts";
import { fileError } from "./errors.ts";
import type { Tree } from "./server.ts";

/** As the kernel's PATH_MAX. */
const LONGEST_PATH = 4096;

/** What a client may do. */
export type Grant = Readonly<{ tree: Tree; writeable: boolean }>;

/** Returns a client's path without `.` and `..`, or throws. */
export function checkedPath(path: string): string {
  if (path.length > LONGEST_PATH) throw fileError("Name_too_long", `${path.slice(0, 40)}…`);
  if (path.includes("\0") || !path.isWellFormed()) {
    throw fileError("Invalid_name", JSON.stringify(path));
  }
  let depth = 0;
  for (const name of path.split("/")) {
    depth += name === ".." ? -1 : name && name !== "." ? 1 : 0;
    if (depth < 0) throw escape(path);
  }
  return absolute(path);
}

/**
 * Keeps moves apart from all other operations of a server. Else a client could move a symlink into
 * a path between the check of that path and its use.
 */
export class MoveGate {
  readonly #running = new Set<Promise<unknown>>();
  #moved: Promise<unknown> = Promise.resolve();

  pass<T>(operation: () => Promise<T>): Promise<T> {
    const result = this.#moved.then(operation);
    const ended: Promise<unknown> = result.catch(() => {}).then(() => this.#running.delete(ended));
    this.#running.add(ended);
    return result;
  }

  passAlone(move: () => Promise<void>): Promise<void> {
    const result = Promise.all([this.#moved, ...this.#running]).then(move);
    this.#moved = result.catch(() => {});
    return result;
  }
}

type Watch = { readonly path: string; readonly listener: () => void; armed?: Disposable };

/** One client's view of a tree. It checks every path, and whether the client may write. */
export class FileSession implements FileSystemSession {
  readonly secret?: boolean;
  readonly #watches = new Set<Watch>();
  /** Text says why there is no grant any more. */
  #grant: Grant | string;
  #regranting?: Promise<void>;
  #closed = false;

  constructor(
    grant: Grant,
    private readonly gate: MoveGate,
    readonly server?: string,
    private readonly onClose?: () => void,
  ) {
    this.#grant = grant;
    this.secret = grant.tree.secret;
  }

  get writeable(): boolean {
    return typeof this.#grant !== "string" && this.#grant.writeable;
  }

  /** Replaces the grant, or withdraws it with a reason. Operations wait for the outcome. */
  regrant(next: Promise<Grant | string>): Promise<void> {
    return this.#regranting = Promise.all([next, this.#regranting]).then(([grant]) => {
      this.#grant = grant;
      for (const watch of this.#watches) {
        this.#arm(watch);
        queueMicrotask(watch.listener);
      }
    });
  }

  hostPath = (path: string): string | undefined =>
    typeof this.#grant === "string" ? undefined : this.#grant.tree.hostPath?.(absolute(path));

  resolve = (path: string, follow: boolean): Promise<string> =>
    this.#reading(path, async (tree, at) => await tree.resolve?.(at, follow) ?? at);

  status: Tree["status"] = (path) =>
    this.#reading(path, async (tree, at) => {
      const status = await tree.status(at);
      return { ...status, writeable: status.writeable && this.writeable };
    });

  list: Tree["list"] = (path) => this.#reading(path, (tree, at) => tree.list(at));

  read: Tree["read"] = (path, offset, length) =>
    this.#reading(path, (tree, at) => tree.read(at, offset, length));

  replace: Tree["replace"] = (path, bytes) =>
    this.#writing(path, (tree, at) => tree.replace(at, bytes));

  append: Tree["append"] = (path, bytes) =>
    this.#writing(path, (tree, at) => tree.append(at, bytes));

  create: Tree["create"] = (path, type) => this.#writing(path, (tree, at) => tree.create(at, type));

  unlink: Tree["unlink"] = (path) =>
    this.#writing(path, (tree, at) => {
      if (at === "/") throw fileError("Permission_denied", at, "the root cannot be removed");
      return tree.unlink(at);
    });

  move: Tree["move"] = (from, to) =>
    this.gate.passAlone(async () => {
      const tree = await this.#tree(from, true);
      const [source, target] = [checkedPath(from), checkedPath(to)];
      if (source !== target && within(source, target)) {
        throw fileError("Permission_denied", from, "it cannot be moved into itself");
      }
      await tree.move(source, target);
    });

  watch(path: string, listener: () => void): Disposable {
    const watch: Watch = { path, listener };
    // A window that has closed may still be finishing a listing.
    if (this.#closed) return new DisposableStack();
    this.#watches.add(watch);
    this.#arm(watch);
    return {
      [Symbol.dispose]: () => void (this.#watches.delete(watch) && watch.armed?.[Symbol.dispose]()),
    };
  }

  [Symbol.dispose](): void {
    this.#closed = true;
    for (const { armed } of this.#watches) armed?.[Symbol.dispose]();
    this.#watches.clear();
    this.onClose?.();
  }

  #arm(watch: Watch): void {
    watch.armed?.[Symbol.dispose]();
    watch.armed = undefined;
    let path: string;
    try {
      path = checkedPath(watch.path);
    } catch {
      // Nothing can ever be at such a path.
      return;
    }
    if (typeof this.#grant !== "string") watch.armed = this.#grant.tree.watch(path, watch.listener);
  }

  async #tree(path: string, writing: boolean): Promise<Tree> {
    await this.#regranting;
    const grant = this.#grant;
    if (typeof grant === "string") throw fileError("Permission_denied", path, grant);
    if (writing && !grant.writeable) {
      throw fileError("Permission_denied", path, "permission denied: it is read-only here");
    }
    return grant.tree;
  }

  #reading<T>(path: string, act: (tree: Tree, path: string) => Promise<T>): Promise<T> {
    return this.gate.pass(async () => act(await this.#tree(path, false), checkedPath(path)));
  }

  #writing(path: string, act: (tree: Tree, path: string) => Promise<void>): Promise<void> {
    return this.gate.pass(async () => act(await this.#tree(path, true), checkedPath(path)));
  }
}
