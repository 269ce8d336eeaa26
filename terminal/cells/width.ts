/**
 * The one opinion on how wide text is. A grapheme cluster takes one or two cells. Where Unicode
 * leaves a choice, the answer is the one that programs reach by adding up `wcwidth`.
 */
import { eastAsianWidth } from "npm:get-east-asian-width@^1.7.0";

/** Bits of a code point's traits. The lowest two are its width when it stands alone. */
export const WIDTH_BITS = 3;
/** It may continue the cluster before it: ask `joinedWidth`. */
export const MAY_JOIN = 4;
/** It continues a cluster only after a zero-width joiner. */
export const PICTOGRAPH = 8;
const SPACING_MARK = 16;
const HAS_EMOJI_FORM = 32;
const CONTROL = 64;
const KNOWN = 128;

const SOFT_HYPHEN = 0xad;
const ZERO_WIDTH_JOINER = 0x200d;
const EMOJI_SELECTOR = 0xfe0f;

// Filled on demand. The system backs only the pages that are written to.
const TRAITS = new Uint8Array(0x110000);

function isFlagLetter(code: number): boolean {
  return code >= 0x1f1e6 && code <= 0x1f1ff;
}

function isSkinTone(code: number): boolean {
  return code >= 0x1f3fb && code <= 0x1f3ff;
}

function isHangulVowelOrFinal(code: number): boolean {
  return code >= 0x1160 && code <= 0x11ff || code >= 0xd7b0 && code <= 0xd7ff;
}

// V8 resolves the property classes of a literal when it parses the file, so they stay strings.
let classes: RegExp[] | undefined;

function classify(code: number): number {
  if (code < 0x20 || code >= 0x7f && code < 0xa0) return CONTROL;
  if (code < 0x7f) {
    return code === 0x23 || code === 0x2a || code - 0x30 >>> 0 < 10 ? 1 | HAS_EMOJI_FORM : 1;
  }
  if (code === SOFT_HYPHEN || code >= 0x2500 && code <= 0x259f) return 1;
  // Common letters spare a session the compiling of the classes.
  if (
    code > 0xae && code < 0x300 || code >= 0x3400 && code < 0xa000 ||
    code >= 0xac00 && code < 0xd7b0
  ) {
    return eastAsianWidth(code);
  }
  classes ??= ["[\\p{Mn}\\p{Me}\\p{Cf}\\p{Zl}\\p{Zp}]", "\\p{Mc}", "\\p{ExtPict}", "\\p{Emoji}"]
    .map((source) => new RegExp(source, "u"));
  const [invisible, spacingMark, pictograph, emoji] = classes;
  const char = String.fromCodePoint(code);
  if (invisible.test(char) || isHangulVowelOrFinal(code)) return MAY_JOIN;
  const width = eastAsianWidth(code);
  if (isFlagLetter(code) || isSkinTone(code)) return width | MAY_JOIN;
  if (spacingMark.test(char)) return width | MAY_JOIN | SPACING_MARK;
  if (!pictograph.test(char)) return width;
  return width | MAY_JOIN | PICTOGRAPH | (emoji.test(char) ? HAS_EMOJI_FORM : 0);
}

/** Returns what layout needs to know of a code point, in one look-up. */
export function traitsOf(code: number): number {
  return TRAITS[code] || (TRAITS[code] = classify(code) | KNOWN);
}

/** Returns the cells that a code point takes alone: 0 for a control or a combining mark. */
export function codeWidth(code: number): number {
  return traitsOf(code) & WIDTH_BITS;
}

/**
 * Returns the width of a cluster once `next` has joined it, or 0 if `next` starts a new one.
 * The cluster runs from code point `first` to `last` and is `width` cells wide so far.
 */
export function joinedWidth(first: number, last: number, width: number, next: number): number {
  const traits = traitsOf(next);
  if (!(traits & MAY_JOIN)) return 0;
  if (next === EMOJI_SELECTOR && traitsOf(last) & HAS_EMOJI_FORM) return 2;
  if (!(traits & WIDTH_BITS)) return width;
  if (traits & SPACING_MARK) return width === 1 && first > 0x7f ? 2 : 0;
  if (isFlagLetter(next)) return width === 1 && isFlagLetter(last) ? 2 : 0;
  if (!(traitsOf(first) & PICTOGRAPH)) return 0;
  return last === ZERO_WIDTH_JOINER || isSkinTone(next) && !isSkinTone(last) ? 2 : 0;
}

/** Steps through the clusters of a string without allocating. */
export class Clusters {
  /** The current cluster, as offsets into the string. */
  start = 0;
  end = 0;
  /** Its cells: 0 for a control character, or for marks with nothing to sit on. */
  width = 0;
  readonly #text: string;

  constructor(text: string) {
    this.#text = text;
  }

  /** Moves to the next cluster. Returns false at the end. */
  next(): boolean {
    const text = this.#text;
    let at = this.start = this.end;
    if (at >= text.length) return false;
    const first = text.codePointAt(at)!;
    let last = first;
    let width = codeWidth(first);
    at += first > 0xffff ? 2 : 1;
    while (width > 0 && at < text.length && text.charCodeAt(at) >= 0x300) {
      const next = text.codePointAt(at)!;
      const joined = joinedWidth(first, last, width, next);
      if (joined === 0) break;
      width = joined;
      last = next;
      at += next > 0xffff ? 2 : 1;
    }
    this.end = at;
    this.width = width;
    return true;
  }
}

/** Returns the cells that `text` takes. Control characters take none. */
export function textWidth(text: string): number {
  if (!/[^ -~]/.test(text)) return text.length;
  let width = 0;
  for (const clusters = new Clusters(text); clusters.next();) width += clusters.width;
  return width;
}

/**
 * Returns as much of the start of `text` as fits in `width` cells, in whole clusters.
 * If any is lost, the result ends in `ellipsis`, provided that fits.
 */
export function cutToWidth(text: string, width: number, ellipsis = ""): string {
  if (textWidth(text) <= width) return text;
  const mark = textWidth(ellipsis) <= width ? ellipsis : "";
  let room = width - textWidth(mark);
  const clusters = new Clusters(text);
  while (clusters.next() && clusters.width <= room) room -= clusters.width;
  return text.slice(0, clusters.start) + mark;
}

/** Returns `text` cut or filled with spaces to exactly `width` cells. */
export function fitToWidth(text: string, width: number, ellipsis = ""): string {
  const cut = cutToWidth(text, width, ellipsis);
  return cut + " ".repeat(Math.max(0, width - textWidth(cut)));
}
