/** What a new vault must be given, by Genode's rules. */
import { encodeText } from "../base/bytes.ts";
import { blocksFor, type Layout, layoutFor, MOST_BLOCKS } from "./tresor/layout.ts";

const SHORTEST_PASSPHRASE = 8;
const LEAST_BYTES = 100 * 1024;

/** Returns what is wrong with a passphrase, if anything. */
export function passphraseFault(passphrase: string): string | undefined {
  if (encodeText(passphrase).length >= SHORTEST_PASSPHRASE) return;
  return `the passphrase is too short, use ${SHORTEST_PASSPHRASE} bytes or more`;
}

/** The smallest journal for a capacity, both in bytes. */
function leastJournal(capacity: number): number {
  return Math.max(LEAST_BYTES, Math.floor(capacity / 256));
}

/** Returns the layout for these sizes in bytes, or else what is wrong with them. */
export function planLayout(capacity: number, journal = leastJournal(capacity)): Layout | string {
  if (capacity < LEAST_BYTES) return "the size is too small, use 100K or more";
  const tooLarge = "the size is too large, an image takes at most 2T";
  if (blocksFor(capacity + journal) > MOST_BLOCKS) return tooLarge;
  if (journal < leastJournal(capacity)) {
    return `the journal is too small, use ${formatBytes(leastJournal(capacity))} or more`;
  }
  const layout = layoutFor(blocksFor(capacity), blocksFor(journal));
  return layout.blocks > MOST_BLOCKS ? tooLarge : layout;
}

/** Returns a size such as `512`, `100K` or `1.5G`. */
export function formatBytes(bytes: number): string {
  let unit = 0;
  for (; bytes >= 1024 && unit < 4; unit++) bytes /= 1024;
  return `${Number(bytes.toFixed(1))}${["", "K", "M", "G", "T"][unit]}`;
}
