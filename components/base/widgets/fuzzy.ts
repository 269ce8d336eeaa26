/** Fuzzy search for `List`. It brings a library along, so import it on first use. */
import fuzzysort from "fuzzysort";
import type { Item } from "../sessions/dialog.ts";

/** Long queries and texts cost much and find no more. In UTF-16 units. */
const LONGEST_QUERY = 128;
const LONGEST_TEXT = 512;
/** A match in an item's detail counts for less than one in its text, and must be a fair one. */
const DETAIL_WEIGHT = 0.6;
const LEAST_DETAIL_SCORE = 0.35;

export class Matcher {
  #items?: readonly Item[];
  #texts: (Prepared | undefined)[] = [];
  #query = "";
  /** The items that may match a query that starts with the last one. */
  #candidates: number[] = [];

  /** Returns the indices of the items that match, best first. */
  rank(whole: string, items: readonly Item[]): number[] {
    const query = whole.slice(0, LONGEST_QUERY);
    if (items !== this.#items) this.#texts = [];
    if (items !== this.#items || !query.startsWith(this.#query)) {
      this.#candidates = [...items.keys()];
    }
    this.#items = items;
    this.#query = query;
    const scores = new Float32Array(items.length);
    this.#candidates = this.#candidates.filter((index) => {
      const text = this.#match(query, index * 2, items[index].text);
      const { detail } = items[index];
      const inDetail = detail ? this.#match(query, index * 2 + 1, detail) : -1;
      const fair = inDetail >= LEAST_DETAIL_SCORE ? inDetail * DETAIL_WEIGHT : -1;
      scores[index] = Math.max(text, fair);
      return text >= 0 || inDetail >= 0;
    });
    return this.#candidates.filter((index) => scores[index] >= 0).sort((a, b) =>
      scores[b] - scores[a]
    );
  }

  /** Returns the offsets in `text` that the query matches. */
  hits(query: string, text: string): ReadonlySet<number> {
    return new Set(fuzzysort.single(query.slice(0, LONGEST_QUERY), prepare(text))?.indexes);
  }

  #match(query: string, slot: number, text: string): number {
    return fuzzysort.single(query, this.#texts[slot] ??= prepare(text))?.score ?? -1;
  }
}

type Prepared = ReturnType<typeof fuzzysort.prepare>;

/** The library would keep every plain string that it is given for good. */
function prepare(text: string): Prepared {
  return fuzzysort.prepare(text.slice(0, LONGEST_TEXT));
}
