import { childOf } from "../../../config/xml.ts";
import type { Env } from "../env.ts";
import type { FileSystemArgs, FileSystemSession } from "../sessions/file_system.ts";

/**
 * Returns a component's files: the `<vfs>` of its config, or else the File_system session that
 * init routes, under the component's bare name. Rejects with `ServiceDenied`.
 */
export async function openFiles(env: Env, args: FileSystemArgs = {}): Promise<FileSystemSession> {
  const node = childOf(env.config.value, "vfs");
  if (!node) return await env.open("File_system", args);
  const { openPrivateVfs } = await import("./vfs_config.ts");
  return await openPrivateVfs(env, node, args);
}

/** Whether the paths of `files` are the host's own, so that `~` and the current folder apply. */
export function isWholeHost(files: FileSystemSession): boolean {
  return files.hostPath?.("/") === "/";
}
