/** Where words begin and end. */
import type { Range, Rope } from "./rope.ts";

/** A word is followed no further than this, in UTF-16 units. */
const REACH = 4096;
const SPACE = /\s/;
const LETTER = /[\p{L}\p{N}\p{M}_]/u;

function kindOf(char: string): "space" | "word" | "other" {
  return SPACE.test(char) ? "space" : LETTER.test(char) ? "word" : "other";
}

/** Returns the characters of the line beside `at`, nearest first. */
function beside(text: Rope, at: number, way: 1 | -1): string[] {
  const { from, to } = text.lineAt(at);
  if (way > 0) return [...text.slice(at, Math.min(to, at + REACH))];
  return [...text.slice(Math.max(from, at - REACH), at)].reverse();
}

/** Returns how many of the first characters are of `kind`. */
function runOf(chars: readonly string[], kind: string): number {
  const end = chars.findIndex((char) => kindOf(char) !== kind);
  return end < 0 ? chars.length : end;
}

/** Returns the far end of the next word, or from the end of a line the near end of the next. */
export function wordStep(text: Rope, at: number, way: 1 | -1): number {
  const chars = beside(text, at, way);
  if (chars.length === 0) return way > 0 ? text.lineAt(at).next ?? at : text.clamp(at - 1);
  const spaces = chars.splice(0, runOf(chars, "space"));
  const word = chars.slice(0, runOf(chars, kindOf(chars[0] ?? " ")));
  return text.clamp(at + way * (spaces.length + word.join("").length));
}

/** Returns the word, or the run of spaces or signs, at `at`. */
export function wordAt(text: Rope, at: number): Range {
  const [before, after] = [beside(text, at, -1), beside(text, at, 1)];
  const kind = kindOf(after[0] ?? before[0] ?? " ");
  const length = (chars: string[]): number => chars.slice(0, runOf(chars, kind)).join("").length;
  return { from: at - length(before), to: at + length(after) };
}
