import { BG, FG, INDEXED, RGB, WORDS } from "../../terminal/cells/cell.ts";
import { Grid } from "../../terminal/cells/grid.ts";
import type { Surface } from "../../terminal/cells/surface.ts";
import type { Emulator } from "../../terminal/vt/emulator.ts";
import type { Point } from "../base/geometry.ts";
import type { Rows } from "../base/lines.ts";

/** The history and the screen below it, by row numbers that stay put while output scrolls. */
export interface Scrollback extends Rows {
  /** The rows of the screen. */
  readonly height: number;
  /** The oldest row. Reading it after a resize wraps the whole history anew. */
  readonly first: number;
  /** Returns `y`, or the oldest row if that is newer. It wraps only what lies below `y`. */
  reach(y: number): number;
  /** The rows of history. After a resize it is an estimate, for the part not yet reached. */
  readonly depth: number;
  readonly screenTop: number;
  /** The row after the last. */
  readonly end: number;
  /** The program's cursor, shown or not. */
  readonly cursor: Point;
  /** Trailing spaces are cut unless the row wraps. */
  text(y: number): string;
  wrapped(y: number): boolean;
  isPrompt(y: number): boolean;
}

/** An emulator's rows as they are now. */
export class LiveScrollback implements Scrollback {
  readonly #emulator: Emulator;
  /** 0xrrggbb for the indexed colours that the config replaces. */
  palette: readonly (number | undefined)[] = [];

  constructor(emulator: Emulator) {
    this.#emulator = emulator;
  }

  get width(): number {
    return this.#emulator.width;
  }

  get height(): number {
    return this.#emulator.height;
  }

  get first(): number {
    return this.#emulator.firstRow;
  }

  reach(y: number): number {
    return this.#emulator.reach(y);
  }

  get depth(): number {
    return this.#emulator.historyRows;
  }

  get screenTop(): number {
    return this.#emulator.topRow;
  }

  get end(): number {
    return this.screenTop + this.height;
  }

  get cursor(): Point {
    const { x, row } = this.#emulator.position;
    return { x, y: row };
  }

  copyRow(y: number, x: number, count: number, target: Uint32Array, at: number): void {
    this.#emulator.copyCells(y, x, count, target, at);
    if (this.palette.length === 0) return;
    for (const end = at + count * WORDS; at < end; at += WORDS) {
      for (let word = at + FG; word <= at + BG; word++) {
        const value = target[word] & INDEXED ? this.palette[target[word] & 0xff] : undefined;
        if (value !== undefined) target[word] = RGB | value;
      }
    }
  }

  text(y: number): string {
    return this.#emulator.rowText(y);
  }

  wrapped(y: number): boolean {
    return this.#emulator.isWrapped(y);
  }

  isPrompt(y: number): boolean {
    return this.#emulator.isPrompt(y);
  }
}

/** Returns rows `top` to `bottom` (exclusive) as a surface. */
export function surfaceOf(rows: Rows, top: number, bottom: number): Surface {
  return {
    width: rows.width,
    height: bottom - top,
    copyRow: (y, x, count, target, at) => rows.copyRow(top + y, x, count, target, at),
  };
}

/** Returns rows `top` to `bottom` (exclusive) as text, with a newline after each line. */
export function textOf(rows: Scrollback, top: number, bottom: number): string {
  let text = "";
  for (let y = top; y < bottom; y++) text += rows.wrapped(y) ? rows.text(y) : `${rows.text(y)}\n`;
  return text;
}

/** Returns the first row of the line at row `y` and the row after its last, within `reach` rows. */
export function lineAround(rows: Scrollback, y: number, reach = Infinity): [number, number] {
  let [top, last] = [y, y];
  while (y - top < reach && rows.wrapped(top - 1)) top--;
  while (last - y < reach && last + 1 < rows.end && rows.wrapped(last)) last++;
  return [top, last + 1];
}

/** Returns `live` with its screen as it is now. The history above it does not change anyway. */
export function freeze(live: Scrollback): Scrollback {
  const { width, height, screenTop, end, cursor } = live;
  const cells = Grid.from(surfaceOf(live, screenTop, end));
  const kept = <T>(read: (y: number) => T): (y: number) => T => {
    const screen = Array.from({ length: height }, (_, y) => read(screenTop + y));
    return (y) => screen[y - screenTop] ?? read(y);
  };
  return {
    width,
    height,
    screenTop,
    end,
    cursor,
    get first(): number {
      return Math.min(live.first, screenTop);
    },
    reach: (y) => Math.max(y, Math.min(live.reach(y), screenTop)),
    get depth(): number {
      return live.depth;
    },
    copyRow: (y, x, count, target, at) =>
      y < screenTop
        ? live.copyRow(y, x, count, target, at)
        : cells.copyRow(y - screenTop, x, count, target, at),
    text: kept((y) => live.text(y)),
    wrapped: kept((y) => live.wrapped(y)),
    isPrompt: kept((y) => live.isPrompt(y)),
  };
}
