import { located } from "../../config/problem.ts";
import type { XmlNode } from "../../config/xml.ts";
import { encodeText } from "../base/bytes.ts";
import type { Env } from "../base/env.ts";
import { attempt, fileError, unless } from "../base/files/errors.ts";
import { openRomFile } from "../base/files/rom_file.ts";
import { inFolder } from "../base/path.ts";
import type { FileSystem } from "../base/sessions/file_system.ts";

async function add(env: Env, tree: FileSystem, node: XmlNode, folder: string): Promise<void> {
  const name = node.attrs.as ?? node.attrs.name ?? "";
  if (/^\.{0,2}$|\//.test(name)) throw fileError("Invalid_name", `"${name}"`);
  const path = inFolder(folder, name);
  if (node.type === "dir") {
    await unless("Node_already_exists", tree.create(path, "directory"));
    await fill(env, tree, node, path);
  } else if (node.type === "inline") {
    await tree.replace(path, encodeText(node.raw ?? node.text));
  } else if (node.type === "rom") {
    using rom = await openRomFile(env, node.attrs.name ?? "");
    const bytes = await rom.bytes();
    const cause =
      `there is no ROM "${node.attrs.name}", put that file (up to 4 MiB) beside the config`;
    if (!bytes) throw fileError("Lookup_failed", path, cause);
    await tree.replace(path, bytes);
  }
}

/** Puts the children of `content` into `folder`. One that cannot be had only gets a warning. */
export async function fill(
  env: Env,
  tree: FileSystem,
  content: XmlNode,
  folder = "/",
): Promise<void> {
  for (const node of content.children) {
    const error = await attempt(add(env, tree, node, folder));
    if (error) env.warn(located(node, `${env.name} leaves out ${error.message}`));
  }
}
