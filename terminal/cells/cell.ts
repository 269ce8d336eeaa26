/**
 * A character cell is four 32-bit words in a typed array. All zeros is a blank in the default style,
 * so `fill(0)` clears and comparing words diffs.
 */

/** Words per cell, and the place of each within it. */
export const WORDS = 4;
export const GLYPH = 0;
export const FG = 1;
export const BG = 2;
export const ATTRS = 3;

/** The glyph word: a code point (0 for a blank) or, with `CLUSTER`, an index from `cluster.ts`. */
export const CODE_MASK = 0x1fffff;
export const CLUSTER = 1 << 21;
/** The left half of a wide character. */
export const WIDE = 1 << 22;
/** The right half of a wide character: no code, and the style of the left half. */
export const TAIL = 1 << 23;

/** A colour as a program gave it: the terminal's default, a palette index or RGB. */
export type Color = number;
export const DEFAULT_COLOR: Color = 0;
export const INDEXED = 1 << 24;
export const RGB = 2 << 24;

/** Returns colour `index` (0-255) of the terminal's palette. */
export function indexed(index: number): Color {
  return INDEXED | index;
}

/** Returns the colour with these channels (0-255). */
export function rgb(red: number, green: number, blue: number): Color {
  return RGB | red << 16 | green << 8 | blue;
}

/** Flags of the attribute word. */
export const BOLD = 1 << 0;
export const DIM = 1 << 1;
export const ITALIC = 1 << 2;
export const BLINK = 1 << 3;
export const INVERSE = 1 << 4;
export const INVISIBLE = 1 << 5;
export const STRIKE = 1 << 6;
export const OVERLINE = 1 << 7;
/** Bits 8-10 hold n of `SGR 4:n`: none, single, double, curly, dotted, dashed. */
export const UNDERLINE_SHIFT = 8;
export const UNDERLINE_MASK = 7 << UNDERLINE_SHIFT;
export const UNDERLINE = 1 << UNDERLINE_SHIFT;
/** Spared by a selective erase (DECSCA). It does not change how a cell looks. */
export const PROTECTED = 1 << 11;
/** Bits 12-30 hold an index from `extra.ts`, for underline colour and link; 0 is neither. */
export const EXTRA_SHIFT = 12;

/** How text is drawn. What is left out is the default. */
export interface Style {
  readonly fg?: Color;
  readonly bg?: Color;
  readonly attrs?: number;
}
