/** Reads the records of `record.ts`. */
import * as cell from "../../cells/cell.ts";
import { glyphOf, MAX_CLUSTER_LENGTH } from "../../cells/cluster.ts";
import { extraBits, FLAGS_MASK } from "../../cells/extra.ts";
import { MAX_SIZE, RICH } from "../rows.ts";
import * as record from "./record.ts";

// V8 folds local constants into hot loops, but loads imported ones at each use.
const { ATTRS, BG, FG, GLYPH, INDEXED, TAIL, WIDE, WORDS } = cell;
const {
  CODE_GOES_ON,
  CODE_IS_WIDE,
  EXTRA_HEADER,
  FLAGS_BYTE,
  HAS_WIDE,
  HEADER,
  recordLength,
  recordSize,
  SET_BG,
  SET_BG_INDEX,
  SET_EXTRA,
  SET_FG,
  SET_FG_INDEX,
  SET_FLAGS,
} = record;

const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
/** UTF-16 units on their way into a string. */
const units: number[] = [];
/** More arguments than this might overflow the stack. */
const MAX_ARGUMENTS = 16384;

/** Walks the characters of one record at a time. */
export class RecordReader {
  /** The row flags of the record. */
  flags = 0;
  /** Its cells of content. */
  length = 0;
  #bytes: Uint8Array = new Uint8Array(0);
  #start = 0;
  #end = 0;
  /** The current character: its first byte, the byte after it, its column and its cells. */
  #char = 0;
  #at = 0;
  #x = 0;
  #width = 0;
  #fg = 0;
  #bg = 0;
  #attrs = 0;
  /** Where the extra in force is stored, or 0. */
  #extra = 0;

  /** Turns to the record at `start`. Each of the other methods uses it up, except `cutsWide`. */
  open(bytes: Uint8Array, start: number): this {
    this.#bytes = bytes;
    this.#start = start;
    this.#at = start + HEADER;
    this.#end = start + recordSize(bytes, start);
    this.flags = bytes[start + FLAGS_BYTE];
    this.length = recordLength(bytes, start);
    this.#x =
      this.#width =
      this.#fg =
      this.#bg =
      this.#attrs =
      this.#extra =
        0;
    return this;
  }

  /** Tells whether a wide character lies across the boundary before column `x`. Ask left to right. */
  cutsWide(x: number): boolean {
    return (this.flags & HAS_WIDE) !== 0 && this.#walkTo(x, false) > x;
  }

  /** Writes the characters wholly within columns `left` to `right` to `cells`, `left` at offset `to`. */
  unpack(left: number, right: number, cells: Uint32Array, to: number): number {
    let extraAt = 0, extra = 0, end = left;
    while (this.#next() && this.#x + this.#width <= right) {
      if (this.#x < left) continue;
      if (this.#extra !== extraAt) extra = this.#internExtra(extraAt = this.#extra);
      const glyph = this.#glyph();
      for (let i = 0; i < this.#width; i++) {
        const at = to + (this.#x + i - left) * WORDS;
        cells[at + GLYPH] = i === 1 ? TAIL : this.#width === 2 ? glyph | WIDE : glyph;
        cells[at + FG] = this.#fg;
        cells[at + BG] = this.#bg;
        cells[at + ATTRS] = this.#attrs | extra;
      }
      end = this.#x + this.#width;
    }
    return end - left;
  }

  /** Returns the text of columns `left` to `right`, which lie within the content. */
  text(left: number, right: number): string {
    const bytes = this.#bytes;
    if (!(this.flags & RICH)) {
      return decoder.decode(bytes.subarray(this.#at + left, this.#at + right)).replaceAll(
        "\0",
        " ",
      );
    }
    this.#walkTo(left, false);
    this.#walkTo(right, true);
    if (units.length <= MAX_ARGUMENTS) return String.fromCharCode.apply(null, units);
    return units.map((unit) => String.fromCharCode(unit)).join("");
  }

  /** Tells whether the record is one that `pack` could have made. */
  isSound(): boolean {
    const bytes = this.#bytes;
    if (this.#end < this.#at || this.#end > bytes.length) return false;
    const rich = (this.flags & RICH) !== 0;
    let extraAt = 0;
    while (this.#next()) {
      if (this.#at > this.#end || (this.#fg | this.#bg) >>> 26 !== 0) return false;
      if (this.#width === 2 && !(this.flags & HAS_WIDE)) return false;
      if (this.#x < this.length && this.#x + this.#width > this.length) return false;
      if (this.#extra !== extraAt && !this.#isSoundExtra(extraAt = this.#extra)) return false;
      const first = bytes[this.#char];
      if (first < 0x80) {
        if (first !== 0 && (!isPrintable(first) || this.#x >= this.length)) return false;
        continue;
      }
      if (bytes[this.#at - 3] & CODE_GOES_ON) return false;
      if (this.#x >= this.length || this.#at - this.#char > MAX_CLUSTER_LENGTH * 3) return false;
      for (let at = this.#char; at < this.#at; at += 3) {
        if (!isPrintable(this.#code(at))) return false;
      }
    }
    const plain = this.#x === this.#end - this.#start - HEADER;
    return this.#at === this.#end && this.length <= this.#x && this.#x <= MAX_SIZE &&
      (rich || plain);
  }

  /** Passes the characters before column `x`, with `collect` into `units`. Returns the column reached. */
  #walkTo(x: number, collect: boolean): number {
    const bytes = this.#bytes;
    const end = this.#end;
    let at = this.#at, column = this.#x, count = 0;
    while (column < x && at < end) {
      const byte = bytes[at];
      if (byte >= 0x80) {
        const code = collect ? this.#code(at) : 0;
        if (code > 0xffff) {
          units[count++] = 0xd7c0 + (code >> 10);
          units[count++] = 0xdc00 | code & 0x3ff;
        } else if (collect) units[count++] = code;
        at += 3;
        if (!(byte & CODE_GOES_ON)) column += byte & CODE_IS_WIDE ? 2 : 1;
      } else if (byte !== 0 && byte <= SET_EXTRA) at = this.#restyle(at);
      else {
        if (collect) units[count++] = byte || 0x20;
        at++;
        column++;
      }
    }
    if (collect) units.length = count;
    this.#at = at;
    return this.#x = column;
  }

  #next(): boolean {
    const bytes = this.#bytes;
    this.#x += this.#width;
    this.#width = 0;
    let at = this.#at;
    while (at < this.#end) {
      const byte = bytes[at];
      if (byte !== 0 && byte <= SET_EXTRA) {
        at = this.#restyle(at);
        continue;
      }
      this.#char = at;
      if (byte < 0x80) at++;
      else do at += 3; while (bytes[at - 3] & CODE_GOES_ON && at < this.#end);
      this.#width = byte >= 0x80 && bytes[at - 3] & CODE_IS_WIDE ? 2 : 1;
      this.#at = at;
      return true;
    }
    return false;
  }

  #restyle(at: number): number {
    const bytes = this.#bytes;
    switch (bytes[at]) {
      case SET_FG_INDEX:
        this.#fg = INDEXED | bytes[at + 1];
        return at + 2;
      case SET_FG:
        this.#fg = this.#word(at + 1);
        return at + 5;
      case SET_BG_INDEX:
        this.#bg = INDEXED | bytes[at + 1];
        return at + 2;
      case SET_BG:
        this.#bg = this.#word(at + 1);
        return at + 5;
      case SET_FLAGS:
        this.#attrs = (bytes[at + 1] | bytes[at + 2] << 8) & FLAGS_MASK;
        return at + 3;
      default:
        this.#extra = at;
        return this.#extraEnd(at);
    }
  }

  #word(at: number): number {
    const bytes = this.#bytes;
    return bytes[at] | bytes[at + 1] << 8 | bytes[at + 2] << 16 | bytes[at + 3] << 24;
  }

  #code(at: number): number {
    const bytes = this.#bytes;
    return (bytes[at] & 0x1f) << 16 | bytes[at + 1] << 8 | bytes[at + 2];
  }

  #glyph(): number {
    const size = this.#at - this.#char;
    if (size === 1) return this.#bytes[this.#char];
    if (size === 3) return this.#code(this.#char);
    let text = "";
    for (let at = this.#char; at < this.#at; at += 3) text += String.fromCodePoint(this.#code(at));
    return glyphOf(text);
  }

  #extraEnd(at: number): number {
    const bytes = this.#bytes;
    return at + EXTRA_HEADER + (bytes[at + 5] | 0) + (bytes[at + 6] | bytes[at + 7] << 8);
  }

  #linkText(at: number): string {
    return decoder.decode(this.#bytes.subarray(at + EXTRA_HEADER, this.#extraEnd(at)));
  }

  #internExtra(at: number): number {
    const text = this.#linkText(at);
    const idLength = this.#bytes[at + 5];
    const link = text ? { id: text.slice(0, idLength), uri: text.slice(idLength) } : undefined;
    return extraBits({ underlineColor: this.#word(at + 1), link });
  }

  #isSoundExtra(at: number): boolean {
    return this.#word(at + 1) >>> 26 === 0 && /^[!-~]*$/.test(this.#linkText(at));
  }
}

function isPrintable(code: number): boolean {
  return code < 0xa0 ? code >= 0x20 && code < 0x7f : code <= 0x10ffff && code >> 11 !== 0x1b;
}
