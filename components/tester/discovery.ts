/** Finding tests, and the snapshots that none of them takes. */
import { causeOf, Problem } from "../../config/problem.ts";
import { statOf } from "../base/disk/status.ts";
import { absolute, folderOf } from "../base/path.ts";
import {
  SNAPSHOT_FOLDER,
  type SnapshotLedger,
  snapshotStem,
} from "../base/testing/snapshot_files.ts";

/** What lies under the paths given. Each path is spelt as the user began it. */
export interface Found {
  readonly scripts: string[];
  /** They may or may not be autopilot lists. */
  readonly documents: string[];
  readonly snapshotFolders: string[];
  /** The files that were named themselves. */
  readonly named: Set<string>;
}

function entriesOf(folder: string): Deno.DirEntry[] {
  return [...Deno.readDirSync(folder)].sort((a, b) => a.name < b.name ? -1 : 1);
}

/** Links to folders are not followed, since they may form a loop. */
function walk(folder: string, found: Found): void {
  for (const { name, isDirectory } of entriesOf(folder)) {
    if (name.startsWith(".") || name === "node_modules") continue;
    const path = folder === "." ? name : `${folder.replace(/\/+$/, "")}/${name}`;
    if (isDirectory && name === SNAPSHOT_FOLDER) found.snapshotFolders.push(path);
    else if (isDirectory) walk(path, found);
    else if (name.endsWith(".nit") && statOf(path)?.isFile) found.scripts.push(path);
    else if (name.endsWith(".xml") && statOf(path)?.isFile) found.documents.push(path);
  }
}

function distinct(paths: readonly string[]): string[] {
  return [...new Map(paths.map((path) => [absolute(path, Deno.cwd()), path])).values()];
}

/** Looks through files and folders. A named file is a script unless it ends in `.xml`. */
export function findTests(paths: readonly string[]): Found {
  const found: Found = { scripts: [], documents: [], snapshotFolders: [], named: new Set() };
  for (const path of paths) {
    try {
      if (Deno.statSync(path).isDirectory) {
        walk(path, found);
        continue;
      }
    } catch (error) {
      throw new Problem(`cannot look for tests: ${causeOf(error)}, check the path`, { file: path });
    }
    found.named.add(path);
    (/\.xml$/i.test(path) ? found.documents : found.scripts).push(path);
  }
  return { ...found, scripts: distinct(found.scripts), documents: distinct(found.documents) };
}

/**
 * Returns the snapshots that were not taken although every script that could own them has run to
 * its end, and those in the searched folders whose script is gone.
 */
export function unusedSnapshots(
  { snapshotFolders }: Found,
  passed: readonly string[],
  { taken }: SnapshotLedger,
): string[] {
  const cwd = Deno.cwd();
  const finished = new Set(passed.map((script) => snapshotStem(absolute(script, cwd))));
  const searched = new Set(snapshotFolders.map((folder) => absolute(folder, cwd)));
  return [...searched.union(new Set([...finished].map(folderOf)))].flatMap((folder) => {
    const scripts = entriesOf(folderOf(folder));
    if (!scripts.some(({ name, isDirectory }) => name === SNAPSHOT_FOLDER && isDirectory)) {
      return [];
    }
    const stems = scripts.filter(({ name }) => name.endsWith(".nit"))
      .map(({ name }) => snapshotStem(`${folderOf(folder)}/${name}`));
    return entriesOf(folder).map(({ name }) => `${folder}/${name}`).filter((path) => {
      const owners = stems.filter((stem) => path.startsWith(stem));
      return path.endsWith(".txt") && !taken.has(path) &&
        (owners.length ? owners.every((stem) => finished.has(stem)) : searched.has(folder));
    });
  }).sort();
}
