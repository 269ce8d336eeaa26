import { readBytes } from "../../config/values.ts";
import { childrenOf } from "../../config/xml.ts";
import type { Env } from "../base/env.ts";
import { below } from "../base/files/confine.ts";
import { openKeptTree } from "../base/files/kept_tree.ts";
import { serveFiles } from "../base/files/server.ts";

/** Serves a file system that lives in memory, and begins with the config's `<content>`. */
export async function start(env: Env): Promise<void> {
  const { tree, fresh } = await openKeptTree(env, "files");
  env.config.watch(({ attrs }) => tree.limit = readBytes(attrs.size));
  for (const content of fresh ? childrenOf(env.config.value, "content") : []) {
    await (await import("./content.ts")).fill(env, tree, content);
  }
  serveFiles(env, (root) => below(tree, root));
}
