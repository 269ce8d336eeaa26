import { Problem } from "../../config/problem.ts";
import { childOf } from "../../config/xml.ts";
import type { Env } from "../base/env.ts";
import { below } from "../base/files/confine.ts";
import { serveFiles } from "../base/files/server.ts";
import { buildVfs } from "../base/files/vfs_config.ts";

/** Serves the tree of the config's `<vfs>`, whose shape is fixed at the start. */
export async function start(env: Env): Promise<void> {
  const node = childOf(env.config.value, "vfs");
  if (!node) {
    throw new Problem(`${env.name} has no files, add <vfs> <ram/> </vfs> to its config`, env.node);
  }
  const vfs = await buildVfs(env, node);
  serveFiles(env, (root) => below(vfs, root));
}
