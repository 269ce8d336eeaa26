/** Line ends, indentation, and places given as line and column. */
import type { Edit, Line, Range, Rope } from "./rope.ts";

/** A file's habits are judged by this much of its beginning, in UTF-16 units. */
const SAMPLE = 1 << 16;
/** Beyond this, a column counts UTF-16 units in place of characters. */
const COUNTED_COLUMNS = 8192;
const LONGEST_INDENTATION = 1024;

/** Returns the line end that prevails. */
export function lineEndOf(text: Rope): string {
  const { to, next } = text.line(1);
  if (to >= SAMPLE) return text.slice(to, next ?? to) || "\n";
  const sample = text.slice(0, SAMPLE);
  const count = (end: string): number => sample.split(end).length - 1;
  return count("\r\n") * 2 > count("\n") ? "\r\n" : "\n";
}

export function indentationOf(text: Rope, { from, to }: Line): string {
  return /^[ \t]*/.exec(text.slice(from, Math.min(to, from + LONGEST_INDENTATION)))![0];
}

/** Returns the commonest step of indentation: some spaces, or else a tab. */
export function indentUnitOf(text: Rope): string {
  const counts = new Map([["\t", 0]]);
  let previous = "";
  for (const [, lead] of text.slice(text.start, SAMPLE).matchAll(/^([ \t]*)[^\s*]/gm)) {
    const step = lead.startsWith(previous) ? lead.slice(previous.length) : "";
    if (/^(\t| {2,8})$/.test(step)) counts.set(step, (counts.get(step) ?? 0) + 1);
    previous = lead;
  }
  return [...counts].reduce((best, other) => other[1] > best[1] ? other : best)[0];
}

/** Returns the first and last line of `range`. One that it merely ends before does not count. */
export function linesOf(text: Rope, { from, to }: Range): readonly [Line, Line] {
  return [text.lineAt(from), text.lineAt(to > from ? to - 1 : to)];
}

/** Returns the edits that indent the lines of `range` by `unit`, or with `way` -1 outdent them. */
export function indenting(text: Rope, range: Range, unit: string, way: 1 | -1): Edit[] {
  const [first, last] = linesOf(text, range);
  const step = new RegExp(`^( {1,${unit === "\t" ? 8 : unit.length}}|\t)?`);
  const edits: Edit[] = [];
  for (let number = first.number; number <= last.number; number++) {
    const line = text.line(number);
    const removed = way < 0 ? step.exec(indentationOf(text, line))![0].length : 0;
    if (line.from === line.to) continue;
    edits.push({ from: line.from, to: line.from + removed, insert: way > 0 ? unit : "" });
  }
  return edits;
}

/** Returns the offset of a line and column, both counted from 1, or the nearest that there is. */
export function offsetOf(text: Rope, number: number, column = 1): number {
  const { from, to } = text.line(number);
  const count = Math.max(0, column - 1);
  if (count > COUNTED_COLUMNS) return text.clamp(Math.min(to, from + count));
  const chars = [...text.slice(from, Math.min(to, from + 2 * count))];
  return from + chars.slice(0, count).join("").length;
}

export function columnOf(text: Rope, at: number): number {
  const { from } = text.lineAt(at);
  return 1 + (at - from > COUNTED_COLUMNS ? at - from : [...text.slice(from, at)].length);
}
