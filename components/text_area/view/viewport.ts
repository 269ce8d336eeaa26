import type { Point, Size } from "../../base/geometry.ts";
import type { Settings } from "../settings.ts";
import type { Buffer } from "../text/buffer.ts";
import { type Row, Rows } from "./rows.ts";

/** A window narrower than its line numbers and this many cells shows no numbers. */
const LEAST_TEXT_WIDTH = 10;
const LEAST_DIGITS = 3;

/** How the view keeps up with the cursor: barely, by putting it in the middle, or not at all. */
export type Following = "near" | "centre" | "no";

/** The part of the text that a window shows. */
export class Viewport {
  following: Following = "near";
  /** The cells scrolled out at the left. */
  left = 0;
  #top = 0;
  #rows?: Rows;

  constructor(
    private readonly buffer: Buffer,
    private readonly settings: () => Settings,
    private readonly size: () => Size,
  ) {
    buffer.onChange((changes) => this.#top = changes?.mapPos(this.#top) ?? this.#top);
  }

  get height(): number {
    return Math.max(1, Math.min(this.size().height, this.settings().maxLines));
  }

  /** The cells that line numbers take. */
  get gutter(): number {
    const width = Math.max(LEAST_DIGITS, `${this.buffer.text.lines}`.length) + 1;
    return this.settings().lineNumbers && this.size().width >= width + LEAST_TEXT_WIDTH ? width : 0;
  }

  get rows(): Rows {
    const { tabWidth, wrap } = this.settings();
    const width = Math.max(1, this.size().width - this.gutter);
    const { text, format } = this.#rows ?? {};
    const same = text === this.buffer.text && format?.width === width && format.wrap === wrap &&
      format.tabWidth === tabWidth;
    if (!same) this.#rows = new Rows(this.buffer.text, { width, tabWidth, wrap });
    return this.#rows!;
  }

  /** Scrolls as `following` says, and returns the rows in view. */
  settle(): Row[] {
    const { rows, height } = this;
    let top = rows.at(this.#top);
    if (this.following !== "no") {
      const { head } = this.buffer.selection;
      const cursor = rows.at(head);
      const margin = Number(height > 2);
      const latest = rows.step(cursor, -margin);
      const earliest = rows.step(rows.step(cursor, margin), 1 - height);
      if (top.from > latest.from || top.from < earliest.from) {
        if (this.following === "centre") top = rows.step(cursor, -(height >> 1));
        else top = top.from > latest.from ? latest : earliest;
      }
      this.#reveal(cursor.wrapped ? 0 : rows.columnOf(cursor, head), rows.format.width);
    }
    const shown = [top];
    for (let row; shown.length < height && (row = rows.after(shown.at(-1)!));) shown.push(row);
    while (shown.length < height && shown[0].from > rows.text.start) {
      shown.unshift(rows.step(shown[0], -1));
    }
    this.#top = shown[0].from;
    return shown;
  }

  /** Moves the view by some rows and cells, and leaves the cursor behind. */
  scroll(rows: number, cells = 0): void {
    this.following = "no";
    this.#top = this.rows.step(this.rows.at(this.#top), rows).from;
    if (!cells) return;
    const widths = this.settle().map((row) => row.wrapped ? 0 : this.rows.columnOf(row, row.to));
    const most = Math.max(...widths) + 1 - this.rows.format.width;
    this.left = Math.max(0, Math.min(most, this.left + cells));
  }

  /** Returns the place in the text at a cell of the window, or just beyond its edge. */
  offsetAt({ x, y }: Point): number {
    const { rows } = this;
    const shown = this.settle();
    const row = y < 0 ? rows.step(shown[0], -1) : shown[y] ?? rows.after(shown.at(-1)!);
    if (!row) return rows.text.length;
    return rows.offsetAt(row, x - this.gutter + (row.wrapped ? 0 : this.left));
  }

  #reveal(column: number, width: number): void {
    const margin = width >> 3;
    if (column < width - 1) this.left = 0;
    else if (column < this.left + margin) this.left = column - margin;
    else this.left = Math.max(this.left, column + margin + 1 - width);
  }
}
