/** What the renderer must know of a glyph before it sends it to a terminal. */
import { ATTRS, CLUSTER, CODE_MASK, GLYPH, WIDE } from "../cells/cell.ts";
import { glyphText } from "../cells/cluster.ts";
import { SHOWS_ON_BLANK } from "./pen.ts";

/** Says whether the cell at word offset `at` shows nothing but its background. */
export function isBlank(cells: Uint32Array, at: number): boolean {
  return (cells[at + GLYPH] & ~0x20) === 0 && !(cells[at + ATTRS] & SHOWS_ON_BLANK);
}

/** First and last code points of the ranges on whose widths terminals have long agreed. */
// deno-fmt-ignore
const AGREED = [
  0x20, 0xac, 0xae, 0x2ff, 0x370, 0x52f, 0x5d0, 0x5ea, 0x620, 0x64a, 0xe01, 0xe30, 0x1e00, 0x1fff,
  0x2010, 0x2027, 0x2030, 0x205e, 0x2070, 0x22ff, 0x2500, 0x25fc, 0x2800, 0x28ff, 0x3000, 0x3029,
  0x3041, 0x3096, 0x30a0, 0x30ff, 0x3400, 0x4db5, 0x4e00, 0x9fa5, 0xac00, 0xd7a3, 0xe000, 0xf8ff,
  0xff01, 0xff9d,
];
const ACCENTED_LETTER = /^[A-Za-z][\u0300-\u036f]+$/;

/**
 * Returns 0 if every terminal gives the glyph the width that nitwm does. Otherwise returns the most
 * cells that any gives it: two for each code point.
 */
export function doubtfulWidth(glyph: number): number {
  if (glyph & CLUSTER) {
    const text = glyphText(glyph);
    if (ACCENTED_LETTER.test(text)) return 0;
    let cells = 0;
    for (let i = 0; i < text.length; i += text.codePointAt(i)! > 0xffff ? 2 : 1) cells += 2;
    return cells;
  }
  const code = glyph & CODE_MASK;
  for (let i = 0; i < AGREED.length && code >= AGREED[i]; i += 2) {
    if (code <= AGREED[i + 1]) return 0;
  }
  return 2;
}

/** Each stand-in, followed by the characters that it stands for. */
const LOOKALIKES = [
  "-─━┄┅┈┉╌╍╴╶╸╺╼╾‐‑‒–—−",
  "=═≡",
  "|│┃┆┇┊┋╎╏║╵╷╹╻╽╿",
  "'‘’",
  '"“”',
  ".·…",
  "*•●◆★",
  "o○□◇°",
  "x×✕✗╳",
  "<←◀‹«≤",
  ">→▶›»≥❯",
  "^↑▲",
  "v↓▼✓",
  "/╱",
  "\\╲",
  " \u00a0",
];

/** Returns ASCII of the same width as `glyph`, for a terminal that shows nothing else. */
export function asciiOf(glyph: number): string {
  if (glyph & WIDE) return "??";
  const char = glyphText(glyph)[0];
  for (const row of LOOKALIKES) if (row.includes(char)) return row[0];
  if (char >= "\u2500" && char <= "\u257f") return "+";
  if (char >= "\u2580" && char <= "\u25a0") return "#";
  const letter = char.normalize("NFD")[0];
  return letter <= "~" ? letter : "?";
}

/** What nitwm draws with and the console's fonts lack, and below each what takes its place. */
const NOT_IN_CONSOLE = "╭╮╰╯━┃┏┓┗┛□…›";
const CONSOLE_TWINS = "┌┐└┘═║╔╗╚╝^~>";

/** Returns `code`, or a character of the same width that the Linux console can show for it. */
export function consoleCode(code: number): number {
  const at = NOT_IN_CONSOLE.indexOf(String.fromCodePoint(code));
  return at < 0 ? code : CONSOLE_TWINS.charCodeAt(at);
}
