/** How two snapshots differ, for people to read. */
import { diffArrays } from "npm:diff@^9.0.0";
import { cleanText } from "../../../terminal/cells/text.ts";
import { Clusters } from "../../../terminal/cells/width.ts";

/** Equal rows that are shown on each side of a change. */
const CONTEXT = 2;
/** Past this many changed lines, rows are compared in place: a shortest diff takes quadratic time. */
const MOST_EDITS = 1000;
const MOST_LINES_SHOWN = 400;
const LONGEST_LINE_SHOWN = 4000;

/** The character in each cell of a line; a wide one is in both of its cells. */
function cellsOf(line: string): string[] {
  const cells = [];
  for (const clusters = new Clusters(line); clusters.next();) {
    const text = line.slice(clusters.start, clusters.end);
    for (let part = 0; part < clusters.width; part++) cells.push(text + part);
  }
  return cells;
}

function marksOf(stored: string, now: string): string {
  const [a, b] = [cellsOf(stored), cellsOf(now)];
  // Trailing spaces that an editor has put into the stored file would else show no mark.
  const blank = stored.trimEnd() === now.trimEnd() ? undefined : " 0";
  return Array.from(
    { length: Math.max(a.length, b.length) },
    (_, x) => (a[x] ?? blank) === (b[x] ?? blank) ? " " : "^",
  ).join("").trimEnd();
}

/** Returns the lines side by side. One that only one side has lacks its partner. */
function paired(stored: string[], now: string[]): (string | undefined)[][] {
  const inPlace = (a: string[], b: string[]): (string | undefined)[][] =>
    Array.from({ length: Math.max(a.length, b.length) }, (_, at) => [a[at], b[at]]);
  // Screens of one height are best read row against row, however alike their blank rows are.
  const changes = stored.length === now.length
    ? undefined
    : diffArrays(stored, now, { maxEditLength: MOST_EDITS });
  return changes?.flatMap(({ value, added, removed }, at) => {
    if (removed) return inPlace(value, changes[at + 1]?.added ? changes[at + 1].value : []);
    if (added) return changes[at - 1]?.removed ? [] : inPlace([], value);
    return inPlace(value, value);
  }) ?? inPlace(stored, now);
}

/** Returns the changed rows with their numbers, and a `^` under each cell that differs. */
export function difference(stored: string, now: string): string {
  const linesOf = (text: string): string[] => text.replace(/\n$/, "").split("\n");
  const safe = (text: string): string =>
    cleanText(text.replace(/\p{Cc}/gu, "\ufffd"), LONGEST_LINE_SHOWN);
  const pairs = paired(linesOf(stored), linesOf(now));
  const out = ["- stored, + now"];
  let row = 0;
  for (const [at, [old, fresh]] of pairs.entries()) {
    const number = `${fresh === undefined ? "" : row++}`.padStart(3);
    if (out.length > MOST_LINES_SHOWN) return [...out, "  and so on"].join("\n");
    if (old === fresh) {
      const near = pairs.slice(Math.max(0, at - CONTEXT), at + CONTEXT + 1);
      if (near.some(([a, b]) => a !== b)) out.push(`  ${number} ${safe(old!)}`);
      else if (out.at(-1) !== "    …") out.push("    …");
      continue;
    }
    if (old !== undefined) out.push(`- ${number} ${safe(old)}`);
    if (fresh !== undefined) out.push(`+ ${number} ${safe(fresh)}`);
    if (old !== undefined && fresh !== undefined) {
      out.push(`      ${marksOf(safe(old), safe(fresh))}`);
    }
  }
  return out.join("\n");
}
