/** A visible text cursor. */
export interface Cursor {
  readonly x: number;
  readonly y: number;
  /** As in DECSCUSR: 0 is the terminal's default; 1-2 block, 3-4 underline, 5-6 bar. */
  readonly shape: number;
}

/** Cells that a reader copies straight from their owner's storage. */
export interface Surface {
  readonly width: number;
  readonly height: number;
  /** Absent while hidden. */
  readonly cursor?: Cursor;
  /** Called before each round of reading, so that an owner nobody looks at paints nothing. */
  prepare?(): void;
  /** Copies `count` cells of row `y`, from column `x` on, into `target` at word offset `at`. */
  copyRow(y: number, x: number, count: number, target: Uint32Array, at: number): void;
}

/** A composed screen. It is valid until the next one is composed. */
export interface Frame extends Surface {
  /** Row after row, in the layout of `cell.ts`. No wide character is cut in half. */
  readonly cells: Uint32Array;
  /** A row's number changes whenever its cells may have, so that any reader can skip the rest. */
  readonly rowVersions: Uint32Array;
}
