import type { Chore } from "../chores.ts";
import type { Edit, Range, Rope } from "./rope.ts";

/** The text is searched in slices of this many UTF-16 units. */
const SLICE = 1 << 18;
const SEPARATE_EDITS = 1000;

/** A text to find. It is literal, so no search can take longer than reading the file. */
export class Needle {
  readonly #pattern: RegExp;

  constructor(readonly text: string, readonly matchCase: boolean) {
    this.#pattern = new RegExp(RegExp.escape(text), matchCase ? "g" : "gi");
  }

  /** Yields the matches that begin in `range`. */
  matches(text: Rope, range: Range): IteratorObject<Range> {
    return this.#scan(text, range).filter((match) => match !== undefined);
  }

  /** Returns the first match from `at` on, going round the end. */
  *next(text: Rope, at: number): Chore<Range | undefined> {
    return (yield* this.#first(text, at, text.length)) ?? (yield* this.#first(text, 0, at));
  }

  /** Returns the last match that begins before `at`, going round the beginning. */
  *previous(text: Rope, at: number): Chore<Range | undefined> {
    return (yield* this.#last(text, 0, at)) ?? (yield* this.#last(text, at, text.length));
  }

  /** Returns edits that replace the first `most` matches, and how many there are. */
  *replacing(
    text: Rope,
    replacement: string,
    most: number,
  ): Chore<{ edits: Edit[]; count: number }> {
    const edits: Edit[] = [];
    let count = 0;
    let [from, to, parts] = [0, 0, [] as string[]];
    const flush = (): void => {
      if (parts.length) edits.push({ from, to, insert: parts.join(replacement) });
    };
    for (const match of this.#scan(text, { from: 0, to: text.length })) {
      if (count === most) break;
      if (!match) {
        yield;
        continue;
      }
      // A million separate edits would take far more memory than the text between them.
      if (++count > SEPARATE_EDITS && match.from - from < SLICE) {
        parts[parts.length - 1] = text.slice(to, match.from);
        parts.push("");
      } else {
        flush();
        [from, parts] = [match.from, ["", ""]];
      }
      to = match.to;
    }
    flush();
    return { edits, count };
  }

  /** Yields the matches, and nothing between two slices. */
  *#scan(text: Rope, range: Range): Generator<Range | undefined> {
    const length = this.text.length;
    for (let from = Math.max(text.start, range.from); length > 0 && from < range.to;) {
      const start = from;
      from = Math.min(range.to, start + SLICE);
      for (const { index } of text.slice(start, from + length - 1).matchAll(this.#pattern)) {
        yield { from: start + index, to: start + index + length };
        from = Math.max(from, start + index + length);
      }
      if (from < range.to) yield;
    }
  }

  *#first(text: Rope, from: number, to: number): Chore<Range | undefined> {
    for (const match of this.#scan(text, { from, to })) {
      if (match) return match;
      yield;
    }
  }

  *#last(text: Rope, from: number, to: number): Chore<Range | undefined> {
    let found: Range | undefined;
    for (; !found && to > from; to -= SLICE) {
      for (const match of this.matches(text, { from: Math.max(from, to - SLICE), to })) {
        found = match;
      }
      if (to - SLICE > from) yield;
    }
    return found;
  }
}
