import type { LogLines } from "../sessions/log.ts";
import type { Span } from "../widgets/spans.ts";

/** A row on the screen: one part of the line with this rank. */
export type Row = Readonly<{ rank: number; part: number; spans: readonly Span[]; last: boolean }>;

/** What there is to scroll through. */
export interface Sheet {
  readonly lines: LogLines;
  readonly height: number;
  /** Returns the rows that a line takes: at least one. */
  fold(rank: number): readonly (readonly Span[])[];
}

type Place = Pick<Row, "rank" | "part">;

/** Which rows of a log are in view. Only those are ever laid out. */
export class Scroller {
  /** The top row while paused, and where the log ended then. */
  #paused?: Readonly<{ top: Place; end: number }>;

  /** How many lines have come since the pause began; nothing while following. */
  missed({ end }: LogLines): number | undefined {
    return this.#paused && end - this.#paused.end;
  }

  follow(): void {
    this.#paused = undefined;
  }

  /** Stops following, with `top` or else the present top row in the first row. */
  pause(sheet: Sheet, top: Place = this.#top(sheet)): void {
    this.#paused = { top, end: this.#paused?.end ?? sheet.lines.end };
  }

  /** Moves by `rows`. Going up pauses, and going down to the end follows again. */
  scroll(sheet: Sheet, rows: number): void {
    const from = this.#top(sheet);
    if (rows < 0) return this.pause(sheet, above(sheet, from, -rows));
    const ahead = rowsFrom(sheet, from, rows + sheet.height + 1);
    if (ahead.length <= rows + sheet.height) this.follow();
    else this.pause(sheet, ahead[rows]);
  }

  rows(sheet: Sheet): Row[] {
    return rowsFrom(sheet, this.#top(sheet), sheet.height);
  }

  #top(sheet: Sheet): Place {
    const { first, end } = sheet.lines;
    if (!this.#paused) return above(sheet, { rank: end, part: 0 }, sheet.height);
    return this.#paused.top.rank < first ? { rank: first, part: 0 } : this.#paused.top;
  }
}

function above({ lines, fold }: Sheet, { rank, part }: Place, rows: number): Place {
  for (part -= rows; part < 0 && rank > lines.first;) part += fold(--rank).length;
  return { rank, part: Math.max(0, part) };
}

function rowsFrom({ lines, fold }: Sheet, top: Place, count: number): Row[] {
  const rows: Row[] = [];
  for (let { rank } = top; rank < lines.end && rows.length < count; rank++) {
    const parts = fold(rank);
    const skipped = rank === top.rank ? Math.min(top.part, parts.length - 1) : 0;
    for (let part = skipped; part < parts.length && rows.length < count; part++) {
      rows.push({ rank, part, spans: parts[part], last: part === parts.length - 1 });
    }
  }
  return rows;
}
