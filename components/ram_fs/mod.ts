import type { Env } from "../base/env.ts";
import { MemoryTree } from "../base/files/memory_tree.ts";
import { serveFiles } from "../base/files/server.ts";

/** Serves a file system that lives in memory. */
export function start(env: Env): void {
  const tree = new MemoryTree();
  serveFiles(env, (root) => tree.below(root));
}
