/**
 * The stored form of checkpoints, in memory and on disk: the line `nitwm state VERSION`, a line of
 * JSON that lists each entry as `{ key, json, blobs }` with the blobs' lengths, and then the blobs.
 */
import type { Saved } from "../../base/sessions/checkpoint.ts";

const VERSION = 1;
const HEADING = `nitwm state ${VERSION}\n`;
const NEWLINE = 10;

type Listed = Readonly<{ key: string; json: unknown; blobs: readonly number[] }>;

/** Returns the parts that, one after another, store `entries`. The blobs are not copied. */
export function encodeState(entries: Iterable<readonly [string, Saved]>): Uint8Array[] {
  const all = [...entries];
  const list = all.map(([key, { json, blobs = [] }]): Listed => (
    { key, json, blobs: blobs.map((blob) => blob.length) }
  ));
  const head = new TextEncoder().encode(`${HEADING}${JSON.stringify(list)}\n`);
  return [head, ...all.flatMap(([, { blobs = [] }]) => blobs)];
}

/** Returns the stored entries, or throws an error that says what is wrong with them. */
export function decodeState(bytes: Uint8Array): Map<string, Saved> {
  const text = (from: number, to: number): string =>
    new TextDecoder().decode(bytes.subarray(from, to));
  if (text(0, HEADING.length) !== HEADING) {
    throw new Error(`it is not in version ${VERSION} of the format`);
  }
  let at = bytes.indexOf(NEWLINE, HEADING.length) + 1;
  try {
    const list: readonly Listed[] = JSON.parse(text(HEADING.length, at));
    const entries = new Map(list.map(({ key, json, blobs }) => [
      key,
      { json, blobs: blobs.map((length) => bytes.slice(at, at += length)) },
    ]));
    if (at === bytes.length) return entries;
  } catch {
    // Whatever the fault, the cure is the same.
  }
  throw new Error("it is damaged");
}
