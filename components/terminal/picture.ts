import { WORDS } from "../../terminal/cells/cell.ts";
import { Grid } from "../../terminal/cells/grid.ts";
import type { Cursor, Surface } from "../../terminal/cells/surface.ts";
import type { Emulator } from "../../terminal/vt/emulator.ts";
import type { Clock } from "../base/clock.ts";
import type { Scrollback } from "./scrollback.ts";

/** How long a synchronized update may hold the picture. */
const LONGEST_SYNC_MS = 1000;

/** Rows from `top` up to `bottom`. */
class Band {
  top = 0;
  bottom = 0;

  add(top: number, bottom: number): void {
    this.top = this.top < this.bottom ? Math.min(this.top, top) : top;
    this.bottom = Math.max(this.bottom, bottom);
  }

  clear(): void {
    this.top = this.bottom = 0;
  }
}

export interface PictureParts {
  readonly emulator: Emulator;
  readonly rows: Scrollback;
  readonly clock: Clock;
  /** Says that these rows, or else only the cursor, have changed. */
  refresh(top: number, bottom: number): void;
}

/** What the window shows: the emulator's screen, its last whole frame, or a view of its history. */
export class Picture implements Surface {
  readonly #parts: PictureParts;
  /** The screen at the start of the latest synchronized update. */
  #whole: Grid | undefined;
  /** The rows in which the screen differs from `#whole`. */
  readonly #stale = new Band();
  /** The rows that have changed since the last refresh. */
  readonly #unshown = new Band();
  #timer: Disposable | undefined;
  /** Shown in place of the screen. */
  cover: Surface | undefined;
  /** No program is there to type to. */
  cursorHidden = false;

  constructor(parts: PictureParts) {
    this.#parts = parts;
  }

  get width(): number {
    return this.#parts.emulator.width;
  }

  get height(): number {
    return this.#parts.emulator.height;
  }

  get cursor(): Cursor | undefined {
    if (this.cover) return this.cover.cursor;
    return this.cursorHidden ? undefined : (this.#held ?? this.#parts.emulator).cursor;
  }

  prepare(): void {
    this.cover?.prepare?.();
  }

  copyRow(y: number, x: number, count: number, target: Uint32Array, at: number): void {
    const { rows } = this.#parts;
    const surface = this.cover ?? this.#held;
    if (surface) surface.copyRow(y, x, count, target, at);
    else rows.copyRow(rows.screenTop + y, x, count, target, at);
  }

  /** A synchronized update begins or ends. The rows that changed before it are kept as they are. */
  sync(on: boolean): void {
    const { emulator, rows } = this.#parts;
    this.#timer?.[Symbol.dispose]();
    this.#timer = undefined;
    if (!on) return;
    const { width, height } = emulator;
    this.#takeDirty();
    if (!this.#whole) this.#stale.add(0, height);
    const whole = this.#whole ??= new Grid(width, height);
    for (let y = this.#stale.top; y < Math.min(height, this.#stale.bottom); y++) {
      rows.copyRow(rows.screenTop + y, 0, width, whole.cells, y * width * WORDS);
    }
    whole.cursor = emulator.cursor;
    this.#stale.clear();
  }

  /** Shows what the program has written. */
  update(): void {
    const { emulator, clock, refresh } = this.#parts;
    if (!emulator.modes.synchronized) this.#takeDirty();
    else {
      this.#timer ??= clock.after(LONGEST_SYNC_MS, () => {
        emulator.endSync();
        this.update();
      });
    }
    refresh(this.#unshown.top, this.#unshown.bottom);
    this.#unshown.clear();
  }

  /** Ends a synchronized update and shows every row again, as after a resize. */
  repaint(): void {
    this.#parts.emulator.endSync();
    this.#whole = undefined;
    this.#parts.refresh(0, this.height);
  }

  get #held(): Grid | undefined {
    return this.#parts.emulator.modes.synchronized ? this.#whole : undefined;
  }

  #takeDirty(): void {
    const dirty = this.#parts.emulator.takeDirty();
    if (!dirty) return;
    this.#stale.add(dirty.top, dirty.bottom);
    this.#unshown.add(dirty.top, dirty.bottom);
  }
}
