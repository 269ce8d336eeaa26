/**
 * A record is one row packed by value, so it needs no table and is valid in any process.
 *
 * The header is a little-endian word (bits 0-18: bytes in the record; 19-31: cells of content) and a
 * byte of row flags. Then come the cells: 0 for a blank, ASCII as itself, and any other code point
 * in three bytes, `1wmccccc cccccccc cccccccc`, where `w` marks a wide character and `m` that the
 * cluster goes on. Bytes below 0x20 change the style. Coloured blanks may follow the content.
 */
import * as cell from "../../cells/cell.ts";
import { glyphText } from "../../cells/cluster.ts";
import { extraOf, FLAGS_MASK } from "../../cells/extra.ts";
import { RICH, STYLED, WRAPPED } from "../rows.ts";

// V8 folds local constants into hot loops, but loads imported ones at each use.
const { ATTRS, BG, CLUSTER, CODE_MASK, FG, GLYPH, INDEXED, WIDE, WORDS } = cell;

export const HEADER = 5;
/** A flag of records only: it holds a wide character. */
export const HAS_WIDE = 32;

/** Changes of style, each followed by its value. */
export const SET_FG_INDEX = 1;
export const SET_FG = 2;
export const SET_BG_INDEX = 3;
export const SET_BG = 4;
export const SET_FLAGS = 5;
/** Underline colour (4 bytes), length of the id (1) and of the address (2), then both in ASCII. */
export const SET_EXTRA = 6;
export const EXTRA_HEADER = 8;

export const CODE_IS_WIDE = 0x40;
export const CODE_GOES_ON = 0x20;

/** Bytes of links in one record. Further links lose their address, not their text. */
const MAX_LINK_BYTES = 8192;
/** What one cell can take, apart from the text of a link. */
const MAX_CELL_BYTES = 128;

export function recordSize(bytes: Uint8Array, at: number): number {
  return bytes[at] | bytes[at + 1] << 8 | (bytes[at + 2] & 7) << 16;
}

/** Returns the cells that count when the line is wrapped anew. */
export function recordLength(bytes: Uint8Array, at: number): number {
  return bytes[at + 2] >> 3 | bytes[at + 3] << 5;
}

export const FLAGS_BYTE = 4;

function isBlank(cells: Int32Array, at: number, spaces: boolean): boolean {
  const glyph = cells[at + GLYPH];
  return (glyph === 0 || spaces && glyph === 0x20) && (cells[at + BG] | cells[at + ATTRS]) === 0;
}

/**
 * Packs the `used` cells at word offset `from` into `bytes` at `start`, and returns the record's
 * end, or -1 if there is no room. Trailing spaces are dropped, except in the first `keep` cells.
 */
export function pack(
  bytes: Uint8Array,
  start: number,
  cells: Int32Array,
  from: number,
  used: number,
  flags: number,
  keep: number,
): number {
  let length = used;
  if (!(flags & WRAPPED)) {
    while (used > 0 && isBlank(cells, from + (used - 1) * WORDS, used > keep)) used--;
    length = used;
    while (length > 0 && cells[from + (length - 1) * WORDS + GLYPH] === 0) length--;
  }
  let end = start + HEADER;
  if (end + used > bytes.length) return -1;
  bytes[start + FLAGS_BYTE] = flags;
  const stop = from + used * WORDS;
  if (flags & RICH) end = packRich(bytes, start, cells, from, stop);
  else end = packAscii(bytes, end, cells, from, stop);
  if (end < 0) return -1;
  const size = end - start;
  bytes[start] = size;
  bytes[start + 1] = size >> 8;
  bytes[start + 2] = size >> 16 | length << 3;
  bytes[start + 3] = length >> 5;
  return end;
}

function packAscii(
  bytes: Uint8Array,
  end: number,
  cells: Int32Array,
  at: number,
  stop: number,
): number {
  for (; at < stop; at = at + WORDS | 0, end = end + 1 | 0) bytes[end] = cells[at + GLYPH];
  return end;
}

function packRich(
  bytes: Uint8Array,
  start: number,
  cells: Int32Array,
  at: number,
  stop: number,
): number {
  // Every cell left has a byte set aside, so only the rarer cells check for room.
  const room = bytes.length - MAX_CELL_BYTES - (stop - at) / WORDS | 0;
  const styled = (bytes[start + FLAGS_BYTE] & STYLED) !== 0;
  let end = start + HEADER | 0;
  let fg = 0, bg = 0, attrs = 0, linkBytes = 0, glyphs = 0;
  at |= 0;
  stop |= 0;
  while (at < stop) {
    // These two loops take most cells. With no call in them, their variables stay in registers.
    if (styled) {
      for (; at < stop; at = at + WORDS | 0, end = end + 1 | 0) {
        const glyph = cells[at + GLYPH];
        const differs = cells[at + FG | 0] ^ fg | cells[at + BG | 0] ^ bg |
          cells[at + ATTRS | 0] ^ attrs;
        if ((differs | glyph >> 7) !== 0) break;
        bytes[end] = glyph;
      }
    } else {
      for (; at < stop && cells[at + GLYPH] < 0x80; at = at + WORDS | 0, end = end + 1 | 0) {
        bytes[end] = cells[at + GLYPH];
      }
    }
    if (at === stop) break;
    if (end > room) return -1;
    if (styled) {
      if (cells[at + FG] !== fg) end = putColor(bytes, end, SET_FG_INDEX, fg = cells[at + FG]) | 0;
      if (cells[at + BG] !== bg) end = putColor(bytes, end, SET_BG_INDEX, bg = cells[at + BG]) | 0;
      const changed = cells[at + ATTRS] ^ attrs;
      attrs = cells[at + ATTRS];
      // Written whether needed or not, which is cheaper than a branch that cannot be predicted.
      bytes[end] = SET_FLAGS;
      bytes[end + 1] = attrs;
      bytes[end + 2] = (attrs & FLAGS_MASK) >> 8;
      end = end + (-(changed & FLAGS_MASK) >> 31 & 3) | 0;
      if (changed > FLAGS_MASK) {
        const { underlineColor, link } = extraOf(attrs);
        linkBytes += link ? link.id.length + link.uri.length : 0;
        const { id = "", uri = "" } = linkBytes <= MAX_LINK_BYTES && link || {};
        if (end + id.length + uri.length > room) return -1;
        end = putExtra(bytes, end, underlineColor, id, uri) | 0;
      }
    }
    const glyph = cells[at + GLYPH];
    const wide = (glyph & WIDE) === 0 ? 0 : CODE_IS_WIDE;
    if (glyph < 0x80) bytes[end++] = glyph;
    else if (glyph & CLUSTER) end = putCluster(bytes, end, glyphText(glyph), wide) | 0;
    else end = putCode(bytes, end, glyph & CODE_MASK, wide) | 0;
    glyphs |= glyph;
    at = at + (wide ? 2 * WORDS : WORDS) | 0;
  }
  if (glyphs & WIDE) bytes[start + FLAGS_BYTE] |= HAS_WIDE;
  return end;
}

function putWord(bytes: Uint8Array, end: number, word: number): number {
  bytes[end] = word;
  bytes[end + 1] = word >> 8;
  bytes[end + 2] = word >> 16;
  bytes[end + 3] = word >> 24;
  return end + 4;
}

/** `setIndex` is the change for a palette colour; the next number is that for any other. */
function putColor(bytes: Uint8Array, end: number, setIndex: number, color: number): number {
  if ((color & ~0xff) !== INDEXED) {
    bytes[end] = setIndex + 1;
    return putWord(bytes, end + 1, color);
  }
  bytes[end] = setIndex;
  bytes[end + 1] = color;
  return end + 2;
}

function putExtra(bytes: Uint8Array, end: number, color: number, id: string, uri: string): number {
  bytes[end] = SET_EXTRA;
  end = putWord(bytes, end + 1, color);
  bytes[end++] = id.length;
  bytes[end++] = uri.length;
  bytes[end++] = uri.length >> 8;
  for (let i = 0; i < id.length; i++) bytes[end++] = id.charCodeAt(i);
  for (let i = 0; i < uri.length; i++) bytes[end++] = uri.charCodeAt(i);
  return end;
}

function putCode(bytes: Uint8Array, end: number, code: number, bits: number): number {
  bytes[end] = 0x80 | bits | code >> 16;
  bytes[end + 1] = code >> 8;
  bytes[end + 2] = code;
  return end + 3;
}

function putCluster(bytes: Uint8Array, end: number, text: string, wide: number): number {
  for (let i = 0; i < text.length;) {
    const code = text.codePointAt(i)!;
    i += code > 0xffff ? 2 : 1;
    end = putCode(bytes, end, code, i < text.length ? wide | CODE_GOES_ON : wide);
  }
  return end;
}
