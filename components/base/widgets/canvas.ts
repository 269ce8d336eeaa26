import { Grid } from "../../../terminal/cells/grid.ts";
import type { Cursor } from "../../../terminal/cells/surface.ts";
import type { Size } from "../geometry.ts";
import type { Buffer, View } from "../sessions/gui.ts";

/** A view, or a whole Gui session. */
type Target = Pick<View, "buffer" | "refresh">;

/** A buffer that is painted only when it has changed and somebody looks. */
export class Canvas implements Buffer {
  readonly #target: Target;
  readonly #paint: (grid: Grid) => void;
  #grid = new Grid(0, 0);
  #stale = true;
  alpha?: number;
  mask?: number;

  /** `paint` gets a blank grid with no cursor. Nitpicker calls it, so guard it. */
  constructor(target: Target, paint: (grid: Grid) => void) {
    this.#target = target;
    this.#paint = paint;
  }

  get width(): number {
    return this.#grid.width;
  }

  get height(): number {
    return this.#grid.height;
  }

  get cursor(): Cursor | undefined {
    this.prepare();
    return this.#grid.cursor;
  }

  /** Says that the picture has changed, and takes a new size if one is given. */
  invalidate({ width, height }: Size = this): void {
    this.#stale = true;
    if (width !== this.width || height !== this.height) {
      this.#grid = new Grid(width, height);
      this.#target.buffer(this);
    }
    this.#target.refresh();
  }

  prepare(): void {
    if (!this.#stale) return;
    this.#stale = false;
    this.#grid.clear();
    this.#grid.cursor = undefined;
    this.#paint(this.#grid);
  }

  copyRow(y: number, x: number, count: number, target: Uint32Array, at: number): void {
    this.#grid.copyRow(y, x, count, target, at);
  }
}
