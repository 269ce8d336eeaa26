import { readBool } from "../../config/values.ts";
import type { Env } from "../base/env.ts";
import { below } from "../base/files/confine.ts";
import { serveFiles } from "../base/files/server.ts";
import { absolute, hostPath } from "../base/path.ts";
import { HostTree } from "./host_tree.ts";

/** Serves a folder of the host. A policy's root is relative to the start's `cwd`. */
export function start(env: Env): void {
  const folder = hostPath(env.node.attrs.cwd ?? ".");
  const host = new HostTree();
  env.config.watch(({ attrs }) => host.private = readBool(attrs.private) ?? false);
  serveFiles(env, (root) => below(host, absolute(folder + root)));
}
