import { absolute, within } from "../path.ts";
import { FileError } from "../sessions/file_system.ts";
import { attempt, fileError } from "./errors.ts";
import type { Tree } from "./server.ts";

/** The error for a path that a `..` or a symlink takes out of a root. */
export function escape(path: string): FileError {
  return fileError("Permission_denied", path, "it leads out of the root");
}

/** Runs an operation on another tree, and has its failure name the caller's own `path`. */
export async function named<T>(path: string, operation: () => Promise<T>): Promise<T> {
  try {
    return await operation();
  } catch (error) {
    throw error instanceof FileError ? fileError(error.code, path, error.reason) : error;
  }
}

/** Returns the part of `tree` below `folder`. Every path is checked with its symlinks resolved. */
export async function below(tree: Tree, folder: string): Promise<Tree> {
  const root = await tree.resolve?.(folder, true) ?? folder;
  if (root === "/") return tree;

  const resolve = async (path: string, follow: boolean): Promise<string> => {
    const real = await tree.resolve?.(absolute(root + path), follow) ?? absolute(root + path);
    if (!within(root, real)) throw escape(path);
    return real;
  };
  const at = <T>(path: string, follow: boolean, act: (real: string) => Promise<T>): Promise<T> =>
    named(path, async () => await act(await resolve(path, follow)));

  return {
    secret: tree.secret,
    hostPath: tree.hostPath && ((path) => tree.hostPath!(absolute(root + path))),
    resolve: tree.resolve &&
      ((path, follow) => named(path, async () => within(root, await resolve(path, follow))!)),
    status: (path) => at(path, true, (real) => tree.status(real)),
    list: (path) => at(path, true, (real) => tree.list(real)),
    read: (path, offset, length) => at(path, true, (real) => tree.read(real, offset, length)),
    replace: (path, bytes) => at(path, true, (real) => tree.replace(real, bytes)),
    append: (path, bytes) => at(path, true, (real) => tree.append(real, bytes)),
    create: (path, type) => at(path, false, (real) => tree.create(real, type)),
    unlink: (path) => at(path, false, (real) => tree.unlink(real)),
    async move(from, to) {
      const [source, target] = await Promise.all([resolve(from, false), resolve(to, false)]);
      const error = await attempt(tree.move(source, target));
      if (!error) return;
      throw fileError(error.code, error.code === "Node_already_exists" ? to : from, error.reason);
    },
    watch(path, listener) {
      let open = true;
      // A symlink may be bent at any time, so each event is judged when it comes.
      const judged = (): void =>
        void resolve(path, true).then(() => open && queueMicrotask(listener), () => {});
      const watch = tree.watch(absolute(root + path), judged);
      return {
        [Symbol.dispose](): void {
          open = false;
          watch[Symbol.dispose]();
        },
      };
    },
  };
}
