import { WRAPPED } from "../rows.ts";
import { RecordReader } from "./reader.ts";
import { FLAGS_BYTE, HEADER, pack, recordSize } from "./record.ts";

const FIRST_CHUNK = 1 << 10;
const CHUNK = 1 << 14;

/** Records end to end. */
interface Chunk {
  bytes: Uint8Array;
  /** The number of its first record. */
  first: number;
  size: number;
  /** Its records, for as long as they stay as they are. */
  view: Uint8Array | undefined;
}

/** A queue of packed rows, numbered from the first that was ever added. */
export class RecordStore {
  /** The oldest record kept, and the number that the next will get. */
  first = 0;
  end = 0;
  readonly #chunks: Chunk[] = [];
  readonly #reader = new RecordReader();
  /** A dropped chunk's memory: a flood then allocates nothing. */
  #spare: Uint8Array | undefined = undefined;
  /** Where the records of one chunk start, as far as they were asked for. */
  #indexed: Chunk | undefined = undefined;
  #offsets: number[] = [];

  /** Returns a store with copies of the records in `blobs`, or undefined if one is damaged. */
  static from(blobs: readonly Uint8Array[]): RecordStore | undefined {
    const store = new RecordStore();
    for (const blob of blobs) {
      const bytes = new Uint8Array(blob);
      if (bytes.length > 0) {
        store.#chunks.push({ bytes, first: store.end, size: bytes.length, view: undefined });
      }
      for (let at = 0; at < bytes.length; at += recordSize(bytes, at), store.end++) {
        if (at + HEADER > bytes.length || !store.#reader.open(bytes, at).isSound()) {
          return undefined;
        }
      }
    }
    return store;
  }

  /** The memory in use. Every cell and every record takes at least a byte. */
  get byteLength(): number {
    return this.#chunks.reduce((sum, chunk) => sum + chunk.bytes.length, 0);
  }

  /** Adds a record; the arguments are those of `pack`. */
  push(cells: Int32Array, from: number, used: number, flags: number, keep: number): void {
    const chunks = this.#chunks;
    let chunk = chunks.length > 0 ? chunks[chunks.length - 1] : this.#grow();
    let end: number;
    while ((end = pack(chunk.bytes, chunk.size, cells, from, used, flags, keep)) < 0) {
      chunk = this.#grow();
    }
    chunk.size = end;
    chunk.view = undefined;
    this.end++;
  }

  /** Drops the oldest records until at most `count` are left. */
  trim(count: number): void {
    if (this.end - this.first <= count) return;
    this.first = this.end - count;
    const chunks = this.#chunks;
    while (chunks.length > 1 && chunks[1].first <= this.first) {
      const { bytes } = chunks.shift()!;
      if (bytes.length === CHUNK) this.#spare = bytes;
    }
  }

  /** Drops record `record` and all after it. */
  truncate(record: number): void {
    if (record >= this.end) return;
    const offset = this.#find(record);
    const chunk = this.#indexed!;
    chunk.size = offset;
    chunk.view = undefined;
    this.#chunks.length = this.#chunks.lastIndexOf(chunk) + 1;
    this.#indexed = undefined;
    this.end = record;
  }

  /** Returns the store's one reader, turned to `record`. */
  read(record: number): RecordReader {
    const offset = this.#find(record);
    return this.#reader.open(this.#indexed!.bytes, offset);
  }

  /** Ends the line at the newest record. */
  unwrapLast(): void {
    if (this.end === this.first) return;
    const offset = this.#find(this.end - 1);
    this.#indexed!.bytes[offset + FLAGS_BYTE] &= ~WRAPPED;
    this.#indexed!.view = undefined;
  }

  /** Returns views of all records, valid until the next change. Unchanged ones are the same arrays. */
  blobs(): Uint8Array[] {
    if (this.end === this.first) return [];
    const start = this.#find(this.first);
    return this.#chunks.slice(this.#chunks.indexOf(this.#indexed!))
      .map((chunk, i) =>
        i === 0 && start > 0
          ? chunk.bytes.subarray(start, chunk.size)
          : chunk.view ??= chunk.bytes.subarray(0, chunk.size)
      );
  }

  #grow(): Chunk {
    const last = this.#chunks.at(-1);
    if (last?.size === 0) {
      last.bytes = new Uint8Array(last.bytes.length * 2);
      return last;
    }
    const size = last ? Math.min(CHUNK, Math.max(FIRST_CHUNK, last.bytes.length * 4)) : FIRST_CHUNK;
    const bytes = this.#spare ?? new Uint8Array(size);
    const chunk = { bytes, first: this.end, size: 0, view: undefined };
    this.#spare = undefined;
    this.#chunks.push(chunk);
    return chunk;
  }

  /** Makes the chunk of `record` the indexed one, and returns the record's offset in it. */
  #find(record: number): number {
    let chunk = this.#indexed;
    if (!chunk || record < chunk.first || record >= chunk.first + this.#offsets.length) {
      const chunks = this.#chunks;
      let low = 0;
      for (let high = chunks.length - 1; low < high;) {
        const middle = low + high + 1 >> 1;
        if (chunks[middle].first <= record) low = middle;
        else high = middle - 1;
      }
      if (chunk !== chunks[low]) this.#offsets = [0];
      chunk = this.#indexed = chunks[low];
      const offsets = this.#offsets;
      for (
        let at = offsets[offsets.length - 1];
        (at += recordSize(chunk.bytes, at)) < chunk.size;
      ) {
        offsets.push(at);
      }
    }
    return this.#offsets[record - chunk.first];
  }
}
