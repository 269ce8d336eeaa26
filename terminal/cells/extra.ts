/** The rare parts of a cell's style, kept out of the cell: underline colour and link. */
import { ATTRS, type Color, DEFAULT_COLOR, EXTRA_SHIFT } from "./cell.ts";
import { InternTable } from "./intern.ts";

/** An OSC 8 hyperlink. Both parts are free of control characters. */
export interface Link {
  readonly uri: string;
  /** Cells with the same id and address are one link. Unique to its window; never holds `:` or `;`. */
  readonly id: string;
}

export interface Extra {
  readonly underlineColor: Color;
  readonly link?: Link;
}

/** The bits of the attribute word below the extra's index. */
export const FLAGS_MASK = (1 << EXTRA_SHIFT) - 1;

const NO_EXTRA: Extra = { underlineColor: DEFAULT_COLOR };

const table = new InternTable<Extra>((cells, at) => cells[at + ATTRS] >>> EXTRA_SHIFT);

/** Returns the bits that put `extra` into an attribute word: none if the table is full. */
export function extraBits(extra: Extra): number {
  const { underlineColor, link } = extra;
  if (underlineColor === DEFAULT_COLOR && !link) return 0;
  const key = link ? `${underlineColor};${link.id};${link.uri}` : `${underlineColor}`;
  return table.intern(key, extra) << EXTRA_SHIFT;
}

/** Returns the underline colour and link of an attribute word. */
export function extraOf(attrs: number): Extra {
  return attrs > FLAGS_MASK && table.get(attrs >>> EXTRA_SHIFT) || NO_EXTRA;
}

/** Returns how many extras the process holds. */
export function extraCount(): number {
  return table.size;
}
