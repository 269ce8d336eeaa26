import { Buffer } from "../../base/cryptography.ts";
import { BATCH } from "./disk.ts";
import { type Child, placeOf } from "./entry.ts";
import { Damage } from "./errors.ts";
import { FreeMap } from "./free_map.ts";
import { FREE_MAP_START } from "./layout.ts";
import { range, type Tresor } from "./tresor.ts";

/**
 * Reads and authenticates every block of the last commit, and compares the free map with what the
 * tree uses. Throws a `Damage` at the first fault. `onProgress` hears the part done, from 0 to 1.
 */
export async function checkTresor(
  { committed, disk, tree, free }: Tresor,
  onProgress?: (part: number) => void,
): Promise<void> {
  if (disk.blocks < committed.layout.blocks) throw new Damage("its image has been cut short");
  const used = new FreeMap();
  used.resize(committed.layout.blocks);
  const batch: Child[] = [];
  let leaves = 0;
  tree.reset(committed.root);
  for await (const child of tree.walk()) {
    used.mark(placeOf(child));
    if (child.level > 0) continue;
    if (child.address < FREE_MAP_START) leaves++;
    if (batch.push(child) < BATCH) continue;
    await tree.load(batch.splice(0));
    onProgress?.(leaves / committed.leaves);
  }
  await tree.load(batch);
  const differs = (page: number): boolean => Buffer.compare(used.page(page), free.page(page)) !== 0;
  if (leaves !== committed.leaves || range(0, used.pageCount).some(differs)) {
    throw new Damage("its free map does not match its tree");
  }
}
