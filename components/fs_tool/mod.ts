import { located } from "../../config/problem.ts";
import { readBool } from "../../config/values.ts";
import { childrenOf, type XmlNode } from "../../config/xml.ts";
import { encodeText } from "../base/bytes.ts";
import type { Env } from "../base/env.ts";
import { attempt, fileError, unless } from "../base/files/errors.ts";
import { openFiles } from "../base/files/open.ts";
import { makeParents } from "../base/files/parents.ts";
import { checkedPath } from "../base/files/session.ts";
import type { FileSystem } from "../base/sessions/file_system.ts";

async function carryOut(
  files: FileSystem,
  { type, attrs, children, raw, text }: XmlNode,
): Promise<void> {
  if (!attrs.path) throw fileError("Invalid_name", `<${type}>`, 'it lacks a path, add path="…"');
  const path = checkedPath(attrs.path);
  if (type === "new-file") {
    await makeParents(files, path);
    return await files.replace(path, encodeText(children.length ? raw ?? text : text));
  }
  const status = await unless("Lookup_failed", files.status(path));
  if (status?.type === "directory") throw fileError("Lookup_failed", path, "it is a folder");
  await unless("Lookup_failed", files.unlink(path));
}

/** Carries out the file operations of each config, in order. */
export async function start(env: Env): Promise<void> {
  const files = await openFiles(env, { writeable: true });
  const apply = async (config: XmlNode): Promise<void> => {
    let status = 0;
    for (const node of childrenOf(config, "new-file", "remove-file")) {
      if (readBool(config.attrs.verbose)) env.log(`${node.type} ${node.attrs.path}`);
      const error = await attempt(carryOut(files, node));
      if (!error) continue;
      env.warn(located(node, `<${node.type}> failed: ${error.message}`));
      status = 1;
    }
    if (readBool(config.attrs.exit)) env.exit(status);
  };
  let queue = Promise.resolve();
  env.config.watch((config) => env.track(queue = queue.then(() => apply(config))));
}
