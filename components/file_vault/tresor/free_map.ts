import { Full } from "./errors.ts";
import { BLOCK, PAGE_BITS, RING } from "./layout.ts";

/**
 * Which physical blocks are in use, one bit each. A block that the last commit uses is not handed
 * out before the next commit is anchored, even if it has been released.
 */
export class FreeMap {
  readonly #pages: Uint8Array[] = [];
  /** What each page that has changed was at the last commit. */
  readonly #committed = new Map<number, Uint8Array>();
  #blocks = 0;
  /** Allocation goes round the image, so that what is written together lies together. */
  #next = RING;

  get pageCount(): number {
    return this.#pages.length;
  }

  /** The numbers of the pages that the next commit must write. */
  get changed(): number[] {
    return [...this.#committed.keys()];
  }

  /** Sets the size of the image. New blocks are free. */
  resize(blocks: number): void {
    this.#blocks = blocks;
    while (this.#pages.length * PAGE_BITS < blocks) this.#pages.push(new Uint8Array(BLOCK));
  }

  /** The bits of a page, for loading and storing. */
  page(number: number): Uint8Array {
    return this.#pages[number];
  }

  /** Has the next commit write a page, and returns its bits. */
  touch(number: number): Uint8Array {
    if (!this.#committed.has(number)) this.#committed.set(number, this.#pages[number].slice());
    return this.#pages[number];
  }

  allocate(): number {
    for (let left = this.#blocks + 8, place = this.#next; left > 0;) {
      if (place >= this.#blocks) place = RING;
      const [number, at] = [Math.floor(place / PAGE_BITS), place % PAGE_BITS >> 3];
      const taken = this.#pages[number][at] | (this.#committed.get(number)?.[at] ?? 0);
      if (!(taken & 1 << (place & 7))) {
        this.mark(place);
        this.#next = place + 1;
        return place;
      }
      const step = taken === 0xff ? 8 - (place & 7) : 1;
      place += step;
      left -= step;
    }
    throw new Full();
  }

  mark(place: number): void {
    this.touch(Math.floor(place / PAGE_BITS))[place % PAGE_BITS >> 3] |= 1 << (place & 7);
  }

  release(place: number): void {
    this.touch(Math.floor(place / PAGE_BITS))[place % PAGE_BITS >> 3] &= ~(1 << (place & 7));
  }

  commit(): void {
    this.#committed.clear();
  }

  rollBack(): void {
    for (const [number, bits] of this.#committed) this.#pages[number] = bits;
    this.#committed.clear();
  }
}
