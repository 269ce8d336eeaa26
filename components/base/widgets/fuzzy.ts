/** Fuzzy search for `List`. It brings a library along, so import it on first use. */
import fuzzysort from "npm:fuzzysort@^4.0.2";
import type { Item } from "../sessions/dialog.ts";

/** Long queries and texts cost much and find no more. In UTF-16 units. */
const LONGEST_QUERY = 128;
const LONGEST_TEXT = 512;
/** Scoring is slow, and holds up the whole desktop. Further matches follow in a rough order. */
const MOST_SCORED = 1000;
/** A match in an item's detail counts for less than one in its text, and must be a fair one. */
const DETAIL_WEIGHT = 0.6;
const LEAST_DETAIL_SCORE = 0.35;
/** A rough rank and an index share one number, so that a typed array can sort them. */
const INDEX_RANGE = 2 ** 32;

/** Without letter case and accents, as the library compares. */
function folded(text: string): string {
  const lower = text.slice(0, LONGEST_TEXT).toLowerCase();
  return /[^\0-\x7f]/.test(lower) ? lower.normalize("NFD").replace(/[\u0300-\u036f]/g, "") : lower;
}

/** Whether the characters of `word` occur in `text` in their order. */
function spells(text: string, word: string): boolean {
  let at = 0;
  for (let i = 0; i < word.length; i++) {
    at = text.indexOf(word[i], at) + 1;
    if (at === 0) return false;
  }
  return true;
}

/** The library would keep every plain string for good, so each is prepared here. */
function match(query: string, text: string): ReturnType<typeof fuzzysort.single> {
  return fuzzysort.single(
    query.slice(0, LONGEST_QUERY),
    fuzzysort.prepare(text.slice(0, LONGEST_TEXT)),
  );
}

/** From 0 to 1, or -1 if the item does not match. */
function scoreOf(query: string, { text, detail }: Item): number {
  const inDetail = detail ? match(query, detail)?.score ?? 0 : 0;
  const fair = inDetail >= LEAST_DETAIL_SCORE ? inDetail * DETAIL_WEIGHT : -1;
  return Math.max(match(query, text)?.score ?? -1, fair);
}

export class Matcher {
  #items?: readonly Item[];
  #texts: readonly string[] = [];
  #details: readonly string[] = [];

  /** Returns the indices of the items that match, best first. */
  rank(query: string, items: readonly Item[]): number[] {
    if (items !== this.#items) {
      this.#items = items;
      this.#texts = items.map(({ text }) => folded(text));
      this.#details = items.map(({ detail }) => detail ? folded(detail) : "");
    }
    const rough = this.#rough(folded(query.slice(0, LONGEST_QUERY)).split(" "));
    const best = rough.slice(0, MOST_SCORED)
      .map((index) => ({ index, score: scoreOf(query, items[index]) }))
      .filter(({ score }) => score >= 0)
      .sort((a, b) => b.score - a.score || a.index - b.index);
    return best.map(({ index }) => index).concat(rough.slice(MOST_SCORED));
  }

  /** Returns the offsets in `text` that the query matches. */
  hits(query: string, text: string): ReadonlySet<number> {
    return new Set(match(query, text)?.indexes);
  }

  /** The items that spell every word: first those that have it in one piece, and the short ones. */
  #rough(words: readonly string[]): number[] {
    const ranked = new Float64Array(this.#texts.length);
    let count = 0;
    this.#texts.forEach((text, index) => {
      const inText = words.every((word) => spells(text, word));
      if (!inText && !words.every((word) => spells(this.#details[index], word))) return;
      const tier = !inText ? 2 : text.includes(words[0]) ? 0 : 1;
      ranked[count++] = (tier * LONGEST_TEXT + text.length) * INDEX_RANGE + index;
    });
    const indices: number[] = [];
    for (const rank of ranked.subarray(0, count).sort()) indices.push(rank % INDEX_RANGE);
    return indices;
  }
}
