/**
 * Immutable text, kept in pieces of a few kilobytes that ignore line ends. CodeMirror's own `Text`
 * keeps a string for each line, which makes millions of lines slow to open and a long one slow to
 * edit. The text is the file exactly: a BOM, each CR and each stray byte are in it.
 */
import type { ChangeSet } from "npm:@codemirror/state@^6.7.6";
import { decodeText } from "../../base/bytes.ts";

/** In UTF-16 units. */
const PIECE = 8192;

interface Piece {
  readonly text: string;
  /** How many LFs it holds, and once somebody has asked, where. */
  readonly breaks: number;
  offsets?: number[];
}

/** Offsets into a text, `to` being exclusive. */
export type Range = Readonly<{ from: number; to: number }>;
/** A line without its LF or CRLF, numbered from 1. `next` is where the following one begins. */
export type Line = Range & Readonly<{ number: number; next?: number }>;
export type Edit = Range & Readonly<{ insert: string }>;
/** Part of a text: itself, or its place in another. */
export type Part = string | [from: number, to: number];

function pieceOf(text: string): Piece {
  let breaks = 0;
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) breaks++;
  return { text, breaks };
}

function offsetsOf(piece: Piece): number[] {
  return piece.offsets ??= Array.from(piece.text.matchAll(/\n/g), ({ index }) => index);
}

/** Whether `at` lies between the halves of a surrogate pair. */
function splitsPair(text: string, at: number): boolean {
  return (text.codePointAt(at - 1) ?? 0) > 0xffff;
}

function cut(text: string, into: Piece[]): void {
  const size = Math.ceil(text.length / Math.ceil(text.length / PIECE));
  for (let from = 0, to; from < text.length; from = to) {
    to = from + size + Number(splitsPair(text, from + size));
    into.push(pieceOf(text.slice(from, to)));
  }
}

/** Returns how many of the ascending `numbers` are less than `limit`. */
export function countBelow(numbers: ArrayLike<number>, limit: number): number {
  let [low, high] = [0, numbers.length];
  while (low < high) {
    const middle = low + high >> 1;
    if (numbers[middle] < limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

export class Rope {
  static readonly EMPTY: Rope = new Rope([]);

  readonly length: number;
  readonly lines: number;
  /** The first place for the cursor: after a byte order mark. */
  readonly start: number;
  /** None of them ends inside a pair of surrogates. */
  readonly pieces: readonly Piece[];
  /** For each piece, the units and the LFs before it. */
  readonly #starts: Int32Array;
  readonly #breaks: Int32Array;

  private constructor(pieces: Piece[]) {
    this.pieces = pieces.length ? pieces : [pieceOf("")];
    this.#starts = new Int32Array(this.pieces.length);
    this.#breaks = new Int32Array(this.pieces.length);
    let [length, breaks] = [0, 0];
    for (let i = 0; i < pieces.length; i++) {
      this.#starts[i] = length;
      this.#breaks[i] = breaks;
      length += pieces[i].text.length;
      breaks += pieces[i].breaks;
    }
    this.length = length;
    this.lines = breaks + 1;
    this.start = Number(this.pieces[0].text.startsWith("\ufeff"));
  }

  static decode(bytes: Uint8Array): Rope {
    const pieces: Piece[] = [];
    for (let from = 0, to; from < bytes.length; from = to) {
      to = from + PIECE;
      for (let more = 0; more < 3 && (bytes[to] & 0xc0) === 0x80; more++) to++;
      pieces.push(pieceOf(decodeText(bytes.subarray(from, to))));
    }
    return new Rope(pieces);
  }

  slice(from: number, to: number): string {
    let text = "";
    for (let i = this.#indexAt(from); i < this.pieces.length && this.#starts[i] < to; i++) {
      text += this.pieces[i].text.slice(Math.max(0, from - this.#starts[i]), to - this.#starts[i]);
    }
    return text;
  }

  /** A number out of range gives the first or the last line. */
  line(wanted: number): Line {
    const number = Math.max(1, Math.min(this.lines, wanted));
    const from = number === 1 ? this.start : this.#breakAt(number - 1) + 1;
    if (number === this.lines) return { number, from, to: this.length };
    const end = this.#breakAt(number);
    const to = end > from && this.slice(end - 1, end) === "\r" ? end - 1 : end;
    return { number, from, to, next: end + 1 };
  }

  lineAt(at: number): Line {
    const i = this.#indexAt(at);
    const within = countBelow(offsetsOf(this.pieces[i]), at - this.#starts[i]);
    return this.line(this.#breaks[i] + within + 1);
  }

  /** Returns the nearest place at which the cursor may stand. */
  clamp(at: number): number {
    const { from, to } = this.lineAt(at);
    const place = Math.max(from, Math.min(to, at));
    return place > from && splitsPair(this.slice(place - 1, place + 1), 1) ? place - 1 : place;
  }

  apply(changes: ChangeSet): Rope {
    const parts: Part[] = [];
    let kept = 0;
    changes.iterChanges((from, to, _newFrom, _newTo, inserted) => {
      parts.push([kept, from], inserted.toString());
      kept = to;
    });
    return this.assemble([...parts, [kept, this.length]]);
  }

  /** Returns the text made of `parts`, whose ranges are of this one. It shares what it can. */
  assemble(parts: readonly Part[]): Rope {
    const pieces: Piece[] = [];
    let loose = "";
    for (const part of parts) {
      if (typeof part === "string") {
        loose += part;
        continue;
      }
      const [from, to] = part;
      for (let i = this.#indexAt(from); i < this.pieces.length && this.#starts[i] < to; i++) {
        const [piece, start] = [this.pieces[i], this.#starts[i]];
        const whole = start >= from && start + piece.text.length <= to;
        // A scrap joins the next piece, so that editing does not crumble the text.
        if (whole && (loose === "" || loose.length >= PIECE / 4)) {
          if (loose) cut(loose, pieces);
          pieces.push(piece);
          loose = "";
        } else loose += piece.text.slice(Math.max(0, from - start), to - start);
      }
    }
    cut(loose, pieces);
    return new Rope(pieces);
  }

  /** Returns the parts from which `base` assembles this text. Pieces that both share are ranges. */
  partsFrom(base: Rope): Part[] {
    const places = new Map(base.pieces.map((piece, i) => [piece, base.#starts[i]]));
    const parts: Part[] = [];
    for (const piece of this.pieces) {
      const [from, last] = [places.get(piece), parts.at(-1)];
      if (from === undefined) {
        if (typeof last === "string") parts[parts.length - 1] += piece.text;
        else parts.push(piece.text);
      } else if (Array.isArray(last) && last[1] === from) last[1] += piece.text.length;
      else parts.push([from, from + piece.text.length]);
    }
    return parts;
  }

  equals(other: Rope): boolean {
    return this.length === other.length && this.#shared(other, 1, this.length) === this.length;
  }

  /** Returns the one shortest edit that makes `other` of this text. */
  editTo(other: Rope): Edit {
    const most = Math.min(this.length, other.length);
    let from = this.#shared(other, 1, most);
    if (/[\ud800-\udbff]/.test(this.slice(from - 1, from))) from--;
    let tail = this.#shared(other, -1, most - from);
    if (
      tail > 0 && /[\udc00-\udfff]/.test(this.slice(this.length - tail, this.length - tail + 1))
    ) {
      tail--;
    }
    return { from, to: this.length - tail, insert: other.slice(from, other.length - tail) };
  }

  /** Returns how many units, up to `most`, both texts begin with, or with `way` -1 end with. */
  #shared(other: Rope, way: 1 | -1, most: number): number {
    const first = way > 0 ? 0 : -1;
    let count = 0;
    for (let i = first; count < most && this.pieces.at(i) === other.pieces.at(i); i += way) {
      count += this.pieces.at(i)!.text.length;
    }
    while (count < most) {
      const end = Math.min(most, count + PIECE);
      const [a, b] = [this, other].map((rope) =>
        way > 0 ? rope.slice(count, end) : rope.slice(rope.length - end, rope.length - count)
      );
      if (a !== b) {
        for (let i = first; a.at(i) === b.at(i); i += way) count++;
        break;
      }
      count = end;
    }
    return Math.min(count, most);
  }

  #indexAt(at: number): number {
    return Math.max(0, countBelow(this.#starts, at + 1) - 1);
  }

  /** Returns the offset of the LF that ends line `number`. */
  #breakAt(number: number): number {
    const i = countBelow(this.#breaks, number) - 1;
    return this.#starts[i] + offsetsOf(this.pieces[i])[number - this.#breaks[i] - 1];
  }
}
