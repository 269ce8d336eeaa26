/** Reads the records of `record.ts`. */
import { ATTRS, BG, FG, GLYPH, INDEXED, TAIL, WIDE, WORDS } from "../../cells/cell.ts";
import { glyphOf, MAX_CLUSTER_LENGTH } from "../../cells/cluster.ts";
import { extraBits, FLAGS_MASK } from "../../cells/extra.ts";
import { MAX_SIZE, RICH } from "../rows.ts";
import {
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
} from "./record.ts";

const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
/** Text on its way to the decoder. */
let utf8 = new Uint8Array(0);

/** Walks the characters of one record at a time. */
export class RecordReader {
  /** The row flags of the record. */
  flags = 0;
  /** Its cells of content. */
  length = 0;
  #bytes: Uint8Array = utf8;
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
    if (!(this.flags & HAS_WIDE)) return false;
    while (this.#x + this.#width < x) if (!this.#next()) return false;
    return this.#x + this.#width > x;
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
    const most = (this.#end - this.#start) * 2;
    if (utf8.length < most) utf8 = new Uint8Array(most);
    let size = 0;
    while (this.#next() && this.#x < right) {
      if (this.#x < left) continue;
      if (bytes[this.#char] < 0x80) utf8[size++] = bytes[this.#char] || 0x20;
      else for (let at = this.#char; at < this.#at; at += 3) size = putUtf8(size, this.#code(at));
    }
    return decoder.decode(utf8.subarray(0, size));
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
      if (this.#x >= this.length || this.#at - this.#char > MAX_CLUSTER_LENGTH * 3) return false;
      for (let at = this.#char; at < this.#at; at += 3) {
        if (!isPrintable(this.#code(at))) return false;
      }
    }
    const plain = this.#x === this.#end - this.#start - HEADER;
    return this.#at === this.#end && this.length <= this.#x && this.#x <= MAX_SIZE &&
      (rich || plain);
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
      this.#width = byte >= 0x80 && byte & CODE_IS_WIDE ? 2 : 1;
      if (byte < 0x80) at++;
      else do at += 3; while (bytes[at - 3] & CODE_GOES_ON && at < this.#end);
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

function putUtf8(size: number, code: number): number {
  const more = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  utf8[size++] = more === 0 ? code : 0xff80 >> more | code >> 6 * more;
  for (let i = more - 1; i >= 0; i--) utf8[size++] = 0x80 | code >> 6 * i & 0x3f;
  return size;
}
