import { readBool } from "../../../config/values.ts";
import type { Env } from "../env.ts";
import { policyFor } from "../label.ts";
import { absolute } from "../path.ts";
import { ServiceDenied } from "../services.ts";
import { FileError, type FileSystem, type FileSystemSession } from "../sessions/file_system.ts";
import { fileError } from "./errors.ts";

/** A tree that begins at a policy's root. Its paths are absolute and hold no `.` or `..`. */
export type Tree = FileSystem & Pick<FileSystemSession, "secret" | "hostPath">;

function checked(path: string): string {
  let depth = 0;
  for (const name of path.split("/")) {
    if (name.includes("\0")) throw fileError("Invalid_name", JSON.stringify(path));
    depth += name === ".." ? -1 : name && name !== "." ? 1 : 0;
    if (depth < 0) throw fileError("Permission_denied", path, "it leads out of the root");
  }
  return absolute(path);
}

function sessionOf(tree: Tree, writeable: boolean): FileSystemSession {
  const watches = new Set<Disposable>();
  const changing = (path: string): string => {
    if (!writeable) throw fileError("Permission_denied", path, "the file system is read-only here");
    return checked(path);
  };
  return {
    writeable,
    secret: tree.secret,
    hostPath: tree.hostPath && ((path) => tree.hostPath!(checked(path))),
    async status(path) {
      const status = await tree.status(checked(path));
      return { ...status, writeable: status.writeable && writeable };
    },
    list: async (path) => await tree.list(checked(path)),
    read: async (path, offset, length) => await tree.read(checked(path), offset, length),
    replace: async (path, bytes) => await tree.replace(changing(path), bytes),
    append: async (path, bytes) => await tree.append(changing(path), bytes),
    create: async (path, type) => await tree.create(changing(path), type),
    unlink: async (path) => await tree.unlink(changing(path)),
    move: async (from, to) => await tree.move(changing(from), changing(to)),
    watch(path, listener) {
      const watch = tree.watch(checked(path), listener);
      watches.add(watch);
      return { [Symbol.dispose]: () => void (watches.delete(watch) && watch[Symbol.dispose]()) };
    },
    [Symbol.dispose](): void {
      for (const watch of watches) watch[Symbol.dispose]();
      watches.clear();
    },
  };
}

/** Provides File_system under the config's policies. `treeAt` returns the tree below a root. */
export function serveFiles(env: Env, treeAt: (root: string) => Tree | Promise<Tree>): void {
  env.provide("File_system", async ({ label, writeable }) => {
    const policy = policyFor(env.config.value, label);
    const refusal = (cause: string): ServiceDenied =>
      new ServiceDenied(`${env.name} denied "${label}" access: ${cause}`, { status: 1 });
    if (!policy) throw refusal("no policy matches that label, add a <policy> for it");
    const { root } = policy.attrs;
    if (!root?.startsWith("/")) throw refusal('its policy lacks a root, add root="/"');
    try {
      const tree = await treeAt(checked(root));
      if ((await tree.status("/")).type !== "directory") throw fileError("Lookup_failed", root);
      return sessionOf(tree, Boolean(writeable && readBool(policy.attrs.writeable)));
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
      throw refusal(`its root ${root} is no folder there, create it`);
    }
  });
}
