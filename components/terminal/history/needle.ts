import { type Clock, giveWay } from "../../base/clock.ts";
import type { Point } from "../../base/geometry.ts";
import { compare, Passage, type Stretch } from "../../base/lines.ts";
import type { Scrollback } from "../scrollback.ts";
import type { Direction } from "./motions.ts";

/** A search gives way to keys and output after this long. */
const SLICE_MS = 4;
/** The clock is read only every so many rows. */
const ROWS_PER_LOOK = 64;

export interface Quest {
  /** The search starts next to this place, and goes once round. */
  readonly from: Point;
  readonly direction: Direction;
  readonly clock: Clock;
  readonly signal: AbortSignal;
}

/** Text to find. Letter case matters only if it has a capital. */
export class Needle {
  readonly text: string;
  readonly #pattern: RegExp;

  /** `text` is not empty. */
  constructor(text: string) {
    this.text = text;
    this.#pattern = new RegExp(RegExp.escape(text), text === text.toLowerCase() ? "giu" : "gu");
  }

  /** Returns the matches that begin in row `y`. They may go on in the rows that it wraps into. */
  matchesAt(rows: Scrollback, y: number): Stretch[] {
    let text = rows.text(y);
    const enough = text.length + this.text.length;
    let bottom = y + 1;
    while (text.length < enough && bottom < rows.end && rows.wrapped(bottom - 1)) {
      text += rows.text(bottom++);
    }
    if (text.search(this.#pattern) < 0) return [];
    const passage = new Passage(rows, y, bottom);
    return Array.from(
      passage.text.matchAll(this.#pattern),
      ({ index, 0: found }) => passage.stretch(index, index + found.length),
    ).filter(({ from }) => from.y === y);
  }

  /** Resolves to the nearest match; to nothing if there is none, or if the search is aborted. */
  async find(
    rows: Scrollback,
    { from, direction, clock, signal }: Quest,
  ): Promise<Stretch | undefined> {
    let deadline = clock.now() + SLICE_MS;
    const late = (): boolean => clock.now() > deadline;
    const pause = async (): Promise<void> => {
      await giveWay();
      deadline = clock.now() + SLICE_MS;
    };
    // After a resize the rows are laid out as they are reached, so the oldest is approached in steps.
    const oldest = async (): Promise<number> => {
      let top = from.y;
      for (
        let above;
        !signal.aborted && (above = rows.reach(top - ROWS_PER_LOOK)) < top;
        top = above
      ) {
        if (late()) await pause();
      }
      return rows.reach(top);
    };
    const { end } = rows;
    let round = false;
    for (let step = 0, y = from.y;; step++, y += direction) {
      if (step % ROWS_PER_LOOK === 0 && late()) await pause();
      // Output may have pushed rows out of the history meanwhile.
      if (direction > 0) y = rows.reach(y);
      if (direction > 0 ? y >= end : rows.reach(y) > y) {
        if (round) return;
        round = true;
        y = direction > 0 ? await oldest() : rows.end - 1;
      }
      if (signal.aborted || round && (y - from.y) * direction > 0) return;
      const match = this.matchesAt(rows, y)
        .filter((match) => step > 0 || compare(match.from, from) * direction > 0)
        .at(direction > 0 ? 0 : -1);
      if (match) return match;
    }
  }
}
