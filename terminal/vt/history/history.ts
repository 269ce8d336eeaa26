/**
 * The rows above the screen. Records are never rewritten: after a change of width the older ones
 * are laid out anew only as far back as somebody reads, so a resize costs the same at any depth.
 */
import { WORDS } from "../../cells/cell.ts";
import { allocateCells } from "../../cells/intern.ts";
import { MARKS, RICH, type Rows, WRAPPED } from "../rows.ts";
import type { RecordReader } from "./reader.ts";
import { RecordStore } from "./store.ts";

/** A cell by absolute row number and column. */
export interface Position {
  row: number;
  x: number;
}

/** A place in the records, `record * SPAN + cell`. It is the same at every width. */
export type Place = number;
const SPAN = 4096;

/** Records of one line that are laid out together. An endless line gets a short row this often. */
const MAX_LINE_RECORDS = 2000;

function recordOf(place: Place): number {
  return Math.floor(place / SPAN);
}

/** Rows by absolute number, which changes only with the width. */
export class History {
  /** Rows kept, counted as they were written. */
  limit: number;
  #store = new RecordStore();
  #width: number;
  /** From this record on, which is this row, a record is a row. */
  #directRecord = 0;
  #directRow = 0;
  /** Where the older rows start, newest first: entry `i` is row `#startsRow - i`. */
  #starts: Place[] = [];
  #startsRow = -1;
  /** Laid-out rows have been dropped, so what is left of their records is no row any more. */
  #topDropped = false;

  constructor(width: number, limit: number) {
    this.#width = width;
    this.limit = limit;
  }

  /** The row after the newest: the top of the screen. */
  get end(): number {
    return this.#directRow + this.#store.end - this.#directRecord;
  }

  /** The oldest row. */
  get first(): number {
    return this.reach(-Infinity);
  }

  /** How many rows there are, counting each record that is not laid out yet as one. */
  get depth(): number {
    if (this.#store.first >= this.#directRecord) return this.end - this.first;
    const oldest = this.reach(this.#startsRow - this.#starts.length + 1);
    const done = this.#starts.length > 0 ? recordOf(this.#starts.at(-1)!) : this.#directRecord;
    return this.end - oldest + (this.#topDropped ? 0 : Math.max(0, done - this.#store.first));
  }

  get byteLength(): number {
    return this.#store.byteLength;
  }

  /** Returns `row`, or the oldest row if that is newer. */
  reach(row: number): number {
    const { first } = this.#store;
    if (row >= this.#directRow || first >= this.#directRecord) {
      return Math.max(row, this.#directRow + first - this.#directRecord);
    }
    while (this.#startsRow - this.#starts.length >= row && this.#layOutLine());
    while (this.#starts.at(-1)! < first * SPAN) {
      this.#starts.pop();
      this.#topDropped = true;
    }
    return Math.max(row, Math.min(this.#directRow, this.#startsRow - this.#starts.length + 1));
  }

  /** Adds row `y` of a screen, with the spaces in its first `keep` cells. Call `trim` afterwards. */
  push(rows: Rows, y: number, keep: number): void {
    const slot = rows.slot(y);
    this.#store.push(rows.words, slot * rows.stride, rows.used[slot], rows.flags[slot], keep);
  }

  /** Drops what is over the limit. */
  trim(): void {
    this.#store.trim(this.limit);
    if (this.#starts.length > 0 && this.#store.first >= this.#directRecord) this.#starts = [];
  }

  /** Drops every row. The screen's rows keep their numbers. */
  clear(): void {
    this.load(new RecordStore(), this.end, 0);
  }

  /** Ends the line at the newest row, whose continuation on the screen is gone. */
  unwrapLast(): void {
    this.#store.unwrapLast();
  }

  /** Wraps all rows anew, which renumbers them. */
  setWidth(width: number): void {
    if (width === this.#width) return;
    this.#width = width;
    // There are never more rows than bytes, so no row number turns negative.
    this.#rebase(this.#store.end, Math.max(this.end, this.byteLength));
  }

  /** Returns the place of a cell, for `locate`. */
  placeOf({ row, x }: Position): Place {
    const start = this.#start(row);
    let record = recordOf(start);
    let cell = start % SPAN + x;
    for (; record + 1 < this.#store.end; record++) {
      const { flags, length } = this.#store.read(record);
      if (!(flags & WRAPPED) || cell < length) break;
      cell -= length;
    }
    return record * SPAN + Math.min(cell, SPAN - 1);
  }

  /** Returns where a place now lies. Past the end of a line, `x` may exceed the width. */
  locate(place: Place): Position {
    const record = recordOf(place);
    if (record >= this.#directRecord) {
      return { row: this.#directRow + record - this.#directRecord, x: place % SPAN };
    }
    while (!(this.#starts.at(-1)! <= place) && this.#layOutLine());
    const index = this.#starts.findIndex((start) => start <= place);
    if (index < 0) return { row: this.first, x: 0 };
    const start = this.#starts[index];
    let x = place % SPAN - start % SPAN;
    for (let i = recordOf(start); i < record; i++) x += this.#store.read(i).length;
    return { row: this.#startsRow - index, x };
  }

  /** Writes a row over the blank cells at word offset `at`, and returns how many it used. */
  unpack(row: number, cells: Uint32Array, at: number): number {
    let x = 0;
    this.#eachPiece(row, (reader, left, right, endsLine) => {
      x += reader.unpack(left, endsLine ? left + this.#width - x : right, cells, at + x * WORDS);
    });
    return x;
  }

  /** Returns the text of a row's content. */
  text(row: number): string {
    let text = "";
    this.#eachPiece(row, (reader, left, right) => text += reader.text(left, right));
    return text;
  }

  /** Returns the cells of a row's content. */
  length(row: number): number {
    let length = 0;
    this.#eachPiece(row, (_, left, right) => length += right - left);
    return length;
  }

  /** Returns a row's flags. */
  flags(row: number): number {
    let flags = 0;
    this.#eachPiece(row, (reader, left, _, endsLine) => {
      flags = flags & ~WRAPPED | reader.flags & (left === 0 ? RICH | MARKS : RICH);
      if (!endsLine) flags |= WRAPPED;
    });
    return flags;
  }

  /** Drops `row` and all after it. */
  truncate(row: number): void {
    if (row >= this.end) return;
    const start = this.#start(row);
    const record = recordOf(start);
    const kept = start % SPAN;
    if (kept === 0) this.#store.truncate(record);
    else {
      const cells = allocateCells(kept);
      const reader = this.#store.read(record);
      reader.unpack(0, kept, cells, 0);
      const flags = reader.flags & (RICH | MARKS) | WRAPPED;
      this.#store.truncate(record);
      this.#store.push(new Int32Array(cells.buffer), 0, kept, flags, 0);
    }
    if (row >= this.#directRow) return;
    this.#directRow = row;
    this.#directRecord = this.#store.end;
  }

  /** Returns views of the records, and how many of them were written at another width. */
  save(): { readonly blobs: Uint8Array[]; readonly older: number } {
    return {
      blobs: this.#store.blobs(),
      older: Math.max(0, this.#directRecord - this.#store.first),
    };
  }

  /** Takes `store` as the rows before row `end`. Its first `older` records are laid out anew. */
  load(store: RecordStore, end: number, older: number): void {
    this.#store = store;
    this.#rebase(older, end - (store.end - older));
  }

  #rebase(record: number, row: number): void {
    this.#directRecord = record;
    this.#directRow = row;
    this.#starts = [];
    this.#startsRow = row - 1;
    this.#topDropped = false;
  }

  /** `row` has been reached. */
  #start(row: number): Place {
    if (row < this.#directRow) return this.#starts[this.#startsRow - row];
    return (this.#directRecord + row - this.#directRow) * SPAN;
  }

  /** Visits the part of each record that lies in `row`. */
  #eachPiece(
    row: number,
    visit: (reader: RecordReader, left: number, right: number, endsLine: boolean) => void,
  ): void {
    const end = this.#start(row + 1);
    for (let place = this.#start(row); place < end; place += SPAN - place % SPAN) {
      const record = recordOf(place);
      const reader = this.#store.read(record);
      const whole = record < recordOf(end);
      const endsLine = whole && !(reader.flags & WRAPPED);
      visit(reader, place % SPAN, whole ? reader.length : end % SPAN, endsLine);
    }
  }

  /** Lays out the line above those done. Returns false if there is none. */
  #layOutLine(): boolean {
    const store = this.#store;
    const starts = this.#starts;
    const done = starts.length;
    const end = done > 0 ? recordOf(starts[done - 1]) : this.#directRecord;
    if (end <= store.first || this.#topDropped) return false;
    const lowest = Math.max(store.first, end - MAX_LINE_RECORDS);
    let first = end - 1;
    while (first > lowest && store.read(first - 1).flags & WRAPPED) first--;
    starts.push(first * SPAN);
    let room = this.#width;
    for (let record = first; record < end; record++) {
      const reader = store.read(record);
      let cell = 0;
      while (reader.length - cell > room) {
        cell += reader.cutsWide(cell + room) ? room - 1 : room;
        starts.push(record * SPAN + cell);
        room = this.#width;
      }
      room -= reader.length - cell;
    }
    for (let a = done, b = starts.length - 1; a < b; a++, b--) {
      const start = starts[a];
      starts[a] = starts[b];
      starts[b] = start;
    }
    return true;
  }
}
