import { folderOf } from "../path.ts";
import type { FileSystem } from "../sessions/file_system.ts";
import { unless } from "./errors.ts";

/** Creates the folders that lead to `path`. */
export async function makeParents(files: FileSystem, path: string): Promise<void> {
  const folder = folderOf(path);
  if (folder === "/" || await unless("Lookup_failed", files.status(folder))) return;
  await makeParents(files, folder);
  await unless("Node_already_exists", files.create(folder, "directory"));
}
