import { ATTRS } from "../../../terminal/cells/cell.ts";
import { extraOf } from "../../../terminal/cells/extra.ts";
import type { Point } from "../geometry.ts";
import { compare, Passage, type Rows, type Stretch } from "../lines.ts";
import { linksInText, type Target, targetOf } from "./syntax.ts";

/** A link, and the cells that show it. */
export type Link = Stretch & Readonly<{ target: Target }>;

export interface LinkSearch {
  /** The rows to look at: from `top` up to `bottom`. */
  readonly top: number;
  readonly bottom: number;
  /** Vouches for a name that does not look like a file's. */
  readonly exists?: (path: string) => boolean;
}

/** Finds OSC 8 links, URLs and places such as `main.c:3:7`, in reading order. */
export function findLinks(rows: Rows, { top, bottom, exists }: LinkSearch): Link[] {
  const passage = new Passage(rows, top, bottom);
  const { text } = passage;
  const written = linksInText(text, exists);
  const addressAt = (index: number): string | undefined =>
    text[index] === "\n" ? undefined : extraOf(passage.word(index, ATTRS)).link?.uri;
  const marked: typeof written = [];
  for (let start = 0, end = 1; start < text.length; start = end++) {
    const address = addressAt(start);
    if (address === undefined) continue;
    while (end < text.length && addressAt(end) === address) end++;
    let target = targetOf(address);
    // Tools such as `rg` link the file alone, and write the line after it.
    const shown = written.find((link) => link.start >= start && link.start < end);
    if (target.kind === "file" && target.line === undefined && shown?.target.kind === "file") {
      target = { ...shown.target, path: target.path };
      end = Math.max(end, shown.end);
    }
    marked.push({ start, end, target });
  }
  return written
    .filter(({ start, end }) => !marked.some((link) => link.start < end && start < link.end))
    .concat(marked)
    .sort((a, b) => a.start - b.start)
    .map(({ start, end, target }) => ({ ...passage.stretch(start, end), target }));
}

export function linkAt(links: readonly Link[], point: Point): Link | undefined {
  return links.find(({ from, to }) => compare(from, point) <= 0 && compare(point, to) <= 0);
}
