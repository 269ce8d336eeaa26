import {
  ATTRS,
  BLINK,
  BOLD,
  type Color,
  DIM,
  INDEXED,
  indexed,
  INVERSE,
  INVISIBLE,
  ITALIC,
  OVERLINE,
  PROTECTED,
  RGB,
  rgb,
  STRIKE,
  UNDERLINE,
  UNDERLINE_MASK,
  UNDERLINE_SHIFT,
} from "../cells/cell.ts";
import { extraBits, FLAGS_MASK, type Link } from "../cells/extra.ts";
import { allocateCells } from "../cells/intern.ts";
import type { Params } from "./parser.ts";

/** By SGR number: the flags that it sets, and those that it clears first. */
const SETS = new Int32Array(56);
const CLEARS = new Int32Array(56);
const FLAG_CODES = [
  [BOLD, 1, 22],
  [DIM, 2, 22],
  [ITALIC, 3, 23],
  [BLINK, 5, 25],
  [INVERSE, 7, 27],
  [INVISIBLE, 8, 28],
  [STRIKE, 9, 29],
  [OVERLINE, 53, 55],
];
for (const [flag, on, off] of FLAG_CODES) {
  SETS[on] = flag;
  CLEARS[off] |= flag;
}
SETS[6] = BLINK;
SETS[4] = UNDERLINE;
SETS[21] = 2 << UNDERLINE_SHIFT;
CLEARS[4] = CLEARS[21] = CLEARS[24] = UNDERLINE_MASK;

const LAST_UNDERLINE_STYLE = 5;
const INVALID = -1;

/** The style of the next character. */
export class Pen {
  fg: Color = 0;
  bg: Color = 0;
  attrs = 0;
  underlineColor: Color = 0;
  link: Link | undefined = undefined;
  /** A cell that keeps the pen's extra from being swept before anything is printed with it. */
  #pin: Uint32Array | undefined = undefined;

  setExtra(underlineColor: Color, link: Link | undefined): void {
    this.underlineColor = underlineColor;
    this.link = link;
    this.attrs = this.attrs & FLAGS_MASK | extraBits({ underlineColor, link });
    if (this.attrs > FLAGS_MASK) (this.#pin ??= allocateCells(1))[ATTRS] = this.attrs;
  }

  /** SGR 0. Link and protection are not renditions, so they stay. */
  reset(): void {
    this.fg = this.bg = 0;
    this.attrs &= ~FLAGS_MASK | PROTECTED;
    if (this.underlineColor !== 0) this.setExtra(0, this.link);
  }

  /** Carries out an SGR sequence. */
  apply(params: Params): void {
    const { values, count, colons } = params;
    for (let i = 0, next; i < count; i = next) {
      const code = values[i];
      next = i + 1;
      while (next < count && colons >> next & 1) next++;
      if (code === 38 || code === 48 || code === 58) {
        const grouped = next > i + 1;
        if (!grouped) {
          next = Math.min(count, i + (values[i + 1] === 2 ? 5 : values[i + 1] === 5 ? 3 : 2));
        }
        // Only the colon form has room for a colour space before the channels.
        const color = readColor(values, i + 1, next, grouped && next - i > 5 ? 1 : 0);
        if (color === INVALID) continue;
        if (code === 38) this.fg = color;
        else if (code === 48) this.bg = color;
        else this.setExtra(color, this.link);
      } else if (next === i + 1) this.#applySimple(code);
      else if (code === 4 && values[i + 1] <= LAST_UNDERLINE_STYLE) {
        this.attrs = this.attrs & ~UNDERLINE_MASK | values[i + 1] << UNDERLINE_SHIFT;
      }
    }
  }

  /** Returns the SGR parameters that select this style. */
  describe(): string {
    const underline = (this.attrs & UNDERLINE_MASK) >> UNDERLINE_SHIFT;
    return [
      0,
      ...FLAG_CODES.filter(([flag]) => this.attrs & flag).map(([, on]) => on),
      ...underline === 0 ? [] : [underline === 1 ? "4" : `4:${underline}`],
      ...describeColor(this.fg, 30),
      ...describeColor(this.bg, 40),
      ...describeColor(this.underlineColor, 50),
    ].join(";");
  }

  #applySimple(code: number): void {
    if (code === 0) this.reset();
    else if (code >= 30 && code <= 39) this.fg = code === 39 ? 0 : indexed(code - 30);
    else if (code >= 40 && code <= 49) this.bg = code === 49 ? 0 : indexed(code - 40);
    else if (code < SETS.length) this.attrs = this.attrs & ~CLEARS[code] | SETS[code];
    else if (code >= 90 && code <= 97) this.fg = indexed(code - 82);
    else if (code >= 100 && code <= 107) this.bg = indexed(code - 92);
    else if (code === 59) this.setExtra(0, this.link);
  }
}

function readColor(values: Int32Array, at: number, end: number, skip: number): Color {
  if (end - at >= 2 && values[at] === 5) {
    return values[at + 1] > 255 ? INVALID : indexed(values[at + 1]);
  }
  if (end - at < 4 || values[at] !== 2) return INVALID;
  const red = values[at + skip + 1], green = values[at + skip + 2], blue = values[at + skip + 3];
  return (red | green | blue) > 255 ? INVALID : rgb(red, green, blue);
}

function describeColor(color: Color, base: number): string[] {
  const low = color & 0xff;
  if (color & RGB) return [`${base + 8}:2::${color >> 16 & 0xff}:${color >> 8 & 0xff}:${low}`];
  if (!(color & INDEXED)) return [];
  if (low >= 16 || base === 50) return [`${base + 8}:5:${low}`];
  return [`${low < 8 ? base + low : base + 52 + low}`];
}
