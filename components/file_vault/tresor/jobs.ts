/** Rekey and extend. Each step is one commit, so other work can go between, and a crash loses one. */
import { Anchor, type Cost } from "./anchor.ts";
import { BATCH } from "./disk.ts";
import { type Child, keyIdOf, newKey } from "./entry.ts";
import { VaultError } from "./errors.ts";
import { BLOCK, extended, FREE_MAP_START, MOST_BLOCKS, type Part, RING } from "./layout.ts";
import type { Job } from "./superblock.ts";
import { range, type Tresor } from "./tresor.ts";

/** The most blocks in one step of a rekey. A file operation may have to wait for that many. */
const STEP_BLOCKS = 1024;
/** Random nonces of 96 bits are good for 2^32 writes with one key. */
const MOST_WRITES = 2 ** 30;

/** Whether the key has sealed so much that it should be replaced. */
export function isKeyWorn({ committed }: Tresor): boolean {
  return committed.writes >= MOST_WRITES;
}

/** Makes a new key, with which all is written from now on. No other job may be under way. */
export function beginRekey(tresor: Tresor): Promise<void> {
  const previous = tresor.committed.key;
  const job = { kind: "rekey", previous, cursor: 0, moved: 0 } as const;
  return tresor.commit({ key: newKey(previous.id + 1), job });
}

/** Records that the image is to grow. No other job may be under way. */
export function beginExtend(tresor: Tresor, part: Part, blocks: number): Promise<void> {
  const { layout } = tresor.committed;
  if (layout.blocks + blocks > MOST_BLOCKS) {
    throw new VaultError("an image takes at most 2T, ask for less");
  }
  if (extended(layout, part, blocks).journal < layout.journal) {
    throw new VaultError("that is too little for the free map that it needs, ask for 64K or more");
  }
  return tresor.commit({ job: { kind: "extend", part, blocks } });
}

/**
 * Replaces the master key along with the passphrase, so that a copy of the old anchor opens no
 * later superblock. No other job may be under way.
 */
export async function beginPassphrase(
  tresor: Tresor,
  passphrase: string,
  cost?: Cost,
): Promise<void> {
  const anchor = await Anchor.create(passphrase, cost, tresor.vaultId);
  await tresor.commit({ job: { kind: "wipe" } }, anchor);
}

async function rekeyStep(
  tresor: Tresor,
  job: Job & { kind: "rekey" },
  most: number,
): Promise<void> {
  const { tree, free } = tresor;
  const stale: Child[] = [];
  for await (const child of tree.walk(job.cursor)) {
    if (child.address >= FREE_MAP_START) break;
    if (child.level > 0 || keyIdOf(child) !== job.previous.id) continue;
    if (stale.push(child) >= Math.min(most, tresor.room)) break;
  }
  if (stale.length === 0) {
    // Every node lies above a leaf, so with the free map the last ones get the new key.
    for (let page = 0; page < free.pageCount; page++) free.touch(page);
    return await tresor.commit({ job: { kind: "wipe" } });
  }
  for (let at = 0; at < stale.length; at += BATCH) {
    const batch = stale.slice(at, at + BATCH);
    await tresor.scatter(batch.map(({ address }) => address), await tree.load(batch));
  }
  const cursor = stale.at(-1)!.address + 1;
  await tresor.commit({ job: { ...job, cursor, moved: job.moved + stale.length } });
}

async function wipeStep(tresor: Tresor): Promise<void> {
  // This commit makes sure that the anchor cannot fall back to a slot that is wiped.
  await tresor.commit();
  const slots = range(0, RING).filter((slot) => slot !== tresor.committed.generation % RING);
  await tresor.disk.write(slots, slots.map(() => new Uint8Array(BLOCK)));
  await tresor.commit({ job: undefined });
}

async function extendStep(tresor: Tresor, job: Job & { kind: "extend" }): Promise<void> {
  const layout = extended(tresor.committed.layout, job.part, job.blocks);
  try {
    await tresor.disk.provide(layout.blocks);
  } catch (error) {
    // A job that can never end would stand in the way of all later ones.
    await tresor.commit({ job: undefined });
    throw error;
  }
  await tresor.commit({ layout, job: undefined });
}

/** Takes the next step of the job under way, if there is one. A rekey moves at most `most` blocks. */
export async function step(tresor: Tresor, most: number = STEP_BLOCKS): Promise<void> {
  const { job } = tresor.committed;
  if (job?.kind === "rekey") await rekeyStep(tresor, job, most);
  else if (job?.kind === "wipe") await wipeStep(tresor);
  else if (job) await extendStep(tresor, job);
}
