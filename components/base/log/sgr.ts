/** Lines of text whose only controls are SGR sequences and tabs. */

/** Returns `text` without its SGR sequences. */
export function plainText(text: string): string {
  return text.replace(/\x1b\[[\d;:]*m/g, "");
}

/**
 * Splits a line that is longer than `most` UTF-16 units, but not inside a character or a sequence:
 * half a sequence would take what is printed next as its rest. One that fits no line is dropped.
 */
export function cutLine(line: string, most: number): [head: string, rest: string] {
  const start = line.lastIndexOf("\x1b", most - 1);
  const last = start < 0 ? -1 : line.indexOf("m", start);
  if (start === 0 && last >= most) return ["", line.slice(last + 1)];
  const end = last >= most ? start : line.codePointAt(most - 1)! > 0xffff ? most - 1 : most;
  return [line.slice(0, end), line.slice(end)];
}
