/** A terminal's cursor and scroll region, and the shortest sequences that move them. */
import type { OutputBuffer } from "./output_buffer.ts";

const UNKNOWN = -1;

/** Returns the bytes that a parameter takes; 1 is the default and is left out. */
function digits(value: number): number {
  return value === 1 ? 0 : value < 10 ? 1 : value < 100 ? 2 : 3;
}

/** It starts at an unknown place, with the whole screen as scroll region. */
export class Caret {
  x = UNKNOWN;
  y = UNKNOWN;
  readonly #out: OutputBuffer;
  readonly #width: number;
  #top = 0;
  #bottom: number;

  constructor(out: OutputBuffer, { width, height }: { width: number; height: number }) {
    this.#out = out;
    this.#width = width;
    this.#bottom = height - 1;
  }

  /** Notes that `cells` were written. Terminals differ on where that ends in the last column. */
  advance(cells: number): void {
    this.x = this.x + cells < this.#width ? this.x + cells : UNKNOWN;
  }

  forgetColumn(): void {
    this.x = UNKNOWN;
  }

  forget(): void {
    this.x = this.y = UNKNOWN;
  }

  /** Sets the rows that scroll. They stay set, since the next frame tends to scroll the same. */
  setRegion(top: number, bottom: number): void {
    if (this.hasRegion(top, bottom)) return;
    this.#top = top;
    this.#bottom = bottom;
    this.#out.csi(top + 1, ";");
    this.#out.number(bottom + 1);
    this.#out.ascii("r");
    this.forget();
  }

  hasRegion(top: number, bottom: number): boolean {
    return top === this.#top && bottom === this.#bottom;
  }

  moveTo(x: number, y: number): void {
    if (y === this.y) return this.#moveInRow(x);
    // A relative move would stop, or even scroll, at the edge of the region.
    if (Math.min(y, this.y) >= this.#top && Math.max(y, this.y) <= this.#bottom) {
      const rows = y - this.y;
      if (rows === 1 && x === 0) {
        this.#out.ascii("\r\n");
        return this.#arrive(x, y);
      }
      if (x === this.x) {
        this.#out.csi(Math.abs(rows), rows < 0 ? "A" : "B");
        return this.#arrive(x, y);
      }
    }
    this.#out.csi(y + 1, x === 0 ? "H" : ";");
    if (x > 0) {
      this.#out.number(x + 1);
      this.#out.ascii("H");
    }
    this.#arrive(x, y);
  }

  #moveInRow(x: number): void {
    if (x === this.x) return;
    const distance = Math.abs(x - this.x);
    if (x === 0) this.#out.ascii("\r");
    else if (this.x === UNKNOWN) this.#out.csi(x + 1, "G");
    else if (x < this.x && distance <= 3) { for (let i = 0; i < distance; i++) this.#out.byte(8); }
    else if (digits(distance) < digits(x + 1)) this.#out.csi(distance, x < this.x ? "D" : "C");
    else this.#out.csi(x + 1, "G");
    this.x = x;
  }

  #arrive(x: number, y: number): void {
    this.x = x;
    this.y = y;
  }
}
