/** The character sets that `ESC (` and its kin designate, by their final byte. */
export const ASCII = 0x42;
const BRITISH = 0x41;
const LINE_DRAWING = 0x30;

/** What DEC Special Graphics shows for 0x5f to 0x7e. */
const GRAPHICS = " ◆▒␉␌␍␊°±␤␋┘┐┌└┼⎺⎻─⎼⎽├┤┴┬│≤≥π≠£·";

/** Returns the set for a final byte. National sets other than the British count as ASCII. */
export function charsetOf(final: number): number {
  return final === BRITISH || final === LINE_DRAWING ? final : ASCII;
}

/** Returns the code point that printable ASCII `code` stands for in `charset`. */
export function translate(charset: number, code: number): number {
  if (charset === LINE_DRAWING && code >= 0x5f) return GRAPHICS.charCodeAt(code - 0x5f);
  return charset === BRITISH && code === 0x23 ? 0xa3 : code;
}
