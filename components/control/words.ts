import { quoted } from "../../config/nearest.ts";
import { Problem } from "../../config/problem.ts";
import { byteChar, decodeText, encodeText } from "../base/bytes.ts";

/** A word of a command. One that began with a quote is never a flag. */
export type Word = Readonly<{ text: string; quoted: boolean }>;

const MOST_WORDS = 50_000;
const SIMPLE_ESCAPES: Readonly<Record<string, string>> = {
  n: "\n",
  r: "\r",
  t: "\t",
  e: "\x1b",
  "\\": "\\",
  '"': '"',
};

function unescape(text: string): string {
  const escapes = /\\(?:x([\da-fA-F]{2})|u\{([\da-fA-F]{1,6})\}|([^]))/gu;
  const escaped = text.replace(escapes, (whole, byte?: string, point?: string, char = "") => {
    if (byte) return byteChar(parseInt(byte, 16));
    if (Object.hasOwn(SIMPLE_ESCAPES, char)) return SIMPLE_ESCAPES[char];
    const code = parseInt(point ?? "", 16);
    if (code <= 0x10ffff && (code < 0xd800 || code > 0xdfff)) return String.fromCodePoint(code);
    throw new Problem(
      `unknown escape ${whole.replace(/\p{Cc}/gu, "?")}, use \\n \\r \\t \\e \\\\ \\" \\xHH or ` +
        "\\u{H…}, or put the word in '…'",
    );
  });
  // Bytes that together are UTF-8 become their character.
  return escaped.isWellFormed() ? escaped : decodeText(encodeText(escaped));
}

/** The index of the quote that closes the one at `at`. */
function closingQuote(line: string, at: number): number {
  const quote = line[at];
  for (let end = at + 1; end < line.length; end++) {
    if (line[end] === quote) return end;
    if (line[end] === "\\" && quote === '"') end++;
  }
  const other = quote === '"' ? `'"'` : `"'"`;
  throw new Problem(
    `the quote before ${quoted(line.slice(at + 1, at + 21))} is never closed, ` +
      `add ${quote} (the character itself is written ${other})`,
  );
}

/** Splits a line into words. A `#` that begins a word begins a comment. */
export function splitWords(line: string): Word[] {
  const words: Word[] = [];
  const blank = /\s*/y;
  const plain = /[^\s'"]+/y;
  for (let at = 0;;) {
    blank.lastIndex = at;
    at += blank.exec(line)![0].length;
    if (at === line.length || line[at] === "#") return words;
    if (words.length === MOST_WORDS) {
      throw new Problem(`the line has more words than the limit of ${MOST_WORDS}, split it`);
    }
    const isQuoted = line[at] === '"' || line[at] === "'";
    let text = "";
    while (at < line.length && !/\s/.test(line[at])) {
      plain.lastIndex = at;
      const run = plain.exec(line)?.[0];
      const end = run ? at + run.length : closingQuote(line, at) + 1;
      const inside = line.slice(at + 1, end - 1);
      text += run ?? (line[at] === '"' ? unescape(inside) : inside);
      at = end;
    }
    words.push({ text, quoted: isQuoted });
  }
}

/** Returns `text` as one word that `splitWords` reads back unchanged. */
export function quoteWord(text: string): string {
  if (/^[\w@%+=:,./][\w@%+=:,./-]*$/.test(text)) return text;
  const names = new Map(Object.entries(SIMPLE_ESCAPES).map(([name, char]) => [char, name]));
  const escaped = text.replace(/[\\"\p{Cc}\p{Cs}\u2028\u2029]/gu, (char) => {
    const code = char.charCodeAt(0);
    if (names.has(char)) return `\\${names.get(char)}`;
    const isByte = code < 0x80 || code >= 0xdc80 && code <= 0xdcff;
    return isByte
      ? `\\x${(code & 0xff).toString(16).padStart(2, "0")}`
      : `\\u{${code.toString(16)}}`;
  });
  return `"${escaped}"`;
}
