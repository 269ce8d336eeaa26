/** Glyph words for characters of several code points, and the text of any glyph word. */
import { CLUSTER, CODE_MASK, GLYPH, TAIL, WIDE } from "./cell.ts";
import { InternTable } from "./intern.ts";

/** UTF-16 units in a cluster. The longest emoji has 15; further marks are dropped. */
export const MAX_CLUSTER_LENGTH = 32;

/** Recent results of `extendGlyph`, as glyph, code point and result: it then builds no string. */
const RECENT_SLOTS = 256;
const recent = new Int32Array(RECENT_SLOTS * 3);

const table = new InternTable<string>(
  (cells, at) => cells[at + GLYPH] & CLUSTER ? cells[at + GLYPH] & CODE_MASK : 0,
  () => recent.fill(0),
);

/** Returns the glyph word of one cluster, without `WIDE`. A full table leaves the first code point. */
export function glyphOf(cluster: string): number {
  const first = cluster.codePointAt(0) ?? 0;
  if (cluster.length <= (first > 0xffff ? 2 : 1)) return first;
  // Joining the code points makes a fresh string; a slice would keep its whole parent alive.
  let text = "";
  for (const char of cluster) {
    if (text.length + char.length > MAX_CLUSTER_LENGTH) break;
    text += char;
  }
  const index = table.intern(text, text);
  return index === 0 ? first : CLUSTER | index;
}

/** Returns the glyph word of `glyph` followed by `code`, without `WIDE`. */
export function extendGlyph(glyph: number, code: number): number {
  const base = glyph & ~WIDE;
  const slot = (base * 31 + code) % RECENT_SLOTS * 3;
  if (recent[slot] === base && recent[slot + 1] === code) return recent[slot + 2];
  const extended = glyphOf(glyphText(base) + String.fromCodePoint(code));
  if (extended & CLUSTER) {
    recent[slot] = base;
    recent[slot + 1] = code;
    recent[slot + 2] = extended;
  }
  return extended;
}

/** Returns the text of a glyph word: a space for a blank, nothing for a wide one's right half. */
export function glyphText(glyph: number): string {
  if (glyph & TAIL) return "";
  if (glyph & CLUSTER) return table.get(glyph & CODE_MASK) ?? "\ufffd";
  return String.fromCodePoint(glyph & CODE_MASK || 0x20);
}

/** Returns how many clusters the process holds. */
export function clusterCount(): number {
  return table.size;
}
