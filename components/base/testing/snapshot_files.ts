/** Where snapshots are kept. */
import { folderOf, nameOf } from "../path.ts";

export const SNAPSHOT_FOLDER = "__snapshots__";

/** What a run of tests knows of its snapshots, by their absolute paths. */
export interface SnapshotLedger {
  /** A snapshot that is missing or differs is written. */
  readonly update: boolean;
  readonly taken: Set<string>;
  readonly written: Set<string>;
}

/** Returns how the paths of a script's snapshots begin: each goes on with `NAME.txt`. */
export function snapshotStem(script: string): string {
  return `${folderOf(script)}/${SNAPSHOT_FOLDER}/${nameOf(script).replace(/\.nit$/, "")}.`;
}
