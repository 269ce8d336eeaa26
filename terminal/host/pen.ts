/** The style that a terminal writes with, and the shortest sequences that change it. */
import {
  BLINK,
  BOLD,
  type Color,
  DIM,
  indexed,
  INVERSE,
  INVISIBLE,
  ITALIC,
  OVERLINE,
  PROTECTED,
  RGB,
  STRIKE,
  UNDERLINE,
  UNDERLINE_MASK,
  UNDERLINE_SHIFT,
} from "../cells/cell.ts";
import { reduceColor } from "../cells/color.ts";
import { extraOf, FLAGS_MASK, type Link } from "../cells/extra.ts";
import type { OutputBuffer } from "./output_buffer.ts";

/** The number of colours of a terminal that takes RGB. */
export const TRUE_COLOR = 1 << 24;

/** The parts of a style that a terminal can be sent. */
export interface Styles {
  /** 0, 16, 256 or `TRUE_COLOR`. */
  readonly colors: number;
  /** Underlines can be curly, dotted and so on, and have their own colour. */
  readonly styledUnderlines: boolean;
  readonly links: boolean;
}

/** The bits of an attribute word that show even on a blank. */
export const SHOWS_ON_BLANK = ~(BOLD | DIM | ITALIC | BLINK | INVISIBLE | PROTECTED);

const FLAGS = [BOLD, DIM, ITALIC, BLINK, INVERSE, INVISIBLE, STRIKE, OVERLINE];
const FLAG_CODES = [1, 2, 3, 5, 7, 8, 9, 53];
const FOREGROUND = 30;
const BACKGROUND = 40;
const UNDERLINE_COLOR = 50;

/** Writes SGR and OSC 8 sequences. It starts in the default style. */
export class Pen {
  readonly #out: OutputBuffer;
  readonly #styles: Styles;
  // What the terminal has been sent, after reducing to what it can show.
  #fg = 0;
  #bg = 0;
  #flags = 0;
  #underlineColor = 0;
  #link?: Link;
  #separator = "";
  // The cell words that were last asked for. Neighbours mostly share them.
  #askedFg = 0;
  #askedBg = 0;
  #askedAttrs = 0;

  constructor(out: OutputBuffer, styles: Styles) {
    this.#out = out;
    this.#styles = styles;
  }

  /** Says whether the pen is known to draw cells with these words as they are. */
  has(fg: Color, bg: Color, attrs: number): boolean {
    return fg === this.#askedFg && bg === this.#askedBg && attrs === this.#askedAttrs;
  }

  /** Says whether a space or an erase would leave a plain blank on `bg`. */
  blanks(bg: Color): boolean {
    return bg === this.#askedBg && !(this.#askedAttrs & SHOWS_ON_BLANK);
  }

  /** Makes a space or an erase leave a plain blank on `bg`. */
  setBlank(bg: Color): void {
    if (!this.blanks(bg)) this.set(0, bg, 0);
  }

  /** Takes on the style of a cell. */
  set(askedFg: Color, askedBg: Color, attrs: number): void {
    if (this.has(askedFg, askedBg, attrs)) return;
    this.#askedFg = askedFg;
    this.#askedBg = askedBg;
    this.#askedAttrs = attrs;
    const { styledUnderlines, links } = this.#styles;
    const extra = extraOf(attrs);
    const bg = this.#reduce(askedBg);
    let fg = this.#reduce(askedFg);
    // Text must not vanish because two colours fell on one palette entry.
    if (fg === bg && fg !== 0 && askedFg !== askedBg && this.#styles.colors === 16) {
      fg = indexed((bg & 0xff) === 0 ? 8 : (bg & 0xff) === 8 ? 7 : 0);
    }
    let flags = attrs & FLAGS_MASK & ~PROTECTED;
    if (!styledUnderlines && flags & UNDERLINE_MASK) flags = flags & ~UNDERLINE_MASK | UNDERLINE;
    this.#sgr(fg, bg, flags, styledUnderlines ? this.#reduce(extra.underlineColor) : 0);
    if (links) this.#setLink(extra.link);
  }

  /** Closes an open link, so that nothing written later becomes part of it. */
  endLink(): void {
    if (this.#askedAttrs <= FLAGS_MASK) return;
    this.#setLink(undefined);
    // The next cell must not match: by then its index may even stand for another link.
    this.#askedAttrs = -1;
  }

  #reduce(color: Color): Color {
    const { colors } = this.#styles;
    if (colors === TRUE_COLOR) return color;
    return colors === 0 ? 0 : reduceColor(color, colors === 16 ? 16 : 256);
  }

  #setLink(link: Link | undefined): void {
    if (link?.uri === this.#link?.uri && link?.id === this.#link?.id) return;
    if (this.#link) this.#out.ascii("\x1b]8;;\x1b\\");
    if (link) this.#out.text(`\x1b]8;${link.id && `id=${link.id}`};${link.uri}\x1b\\`);
    this.#link = link;
  }

  #sgr(fg: Color, bg: Color, flags: number, underlineColor: Color): void {
    if (
      fg === this.#fg && bg === this.#bg && flags === this.#flags &&
      underlineColor === this.#underlineColor
    ) return;
    this.#out.ascii("\x1b[");
    this.#separator = "";
    const keeps = fg !== 0 && fg === this.#fg || bg !== 0 && bg === this.#bg ||
      (flags & this.#flags) !== 0;
    const drops = fg === 0 && this.#fg !== 0 || bg === 0 && this.#bg !== 0 ||
      (this.#flags & ~flags) !== 0;
    if (drops && !keeps) {
      if (fg | bg | flags | underlineColor) this.#parameter(0);
      this.#fg =
        this.#bg =
        this.#flags =
        this.#underlineColor =
          0;
    }
    if (flags !== this.#flags) this.#changeFlags(flags);
    if (fg !== this.#fg) this.#color(FOREGROUND, this.#fg = fg);
    if (bg !== this.#bg) this.#color(BACKGROUND, this.#bg = bg);
    if (underlineColor !== this.#underlineColor) {
      this.#color(UNDERLINE_COLOR, this.#underlineColor = underlineColor);
    }
    this.#out.ascii("m");
  }

  #changeFlags(flags: number): void {
    let old = this.#flags;
    // One code ends both bold and dim.
    if (old & ~flags & (BOLD | DIM)) {
      this.#parameter(22);
      old &= ~(BOLD | DIM);
    }
    for (let i = 0; i < FLAGS.length; i++) {
      if (flags & ~old & FLAGS[i]) this.#parameter(FLAG_CODES[i]);
      if (old & ~flags & FLAGS[i]) this.#parameter(FLAGS[i] === OVERLINE ? 55 : FLAG_CODES[i] + 20);
    }
    if ((flags ^ old) & UNDERLINE_MASK) {
      const style = (flags & UNDERLINE_MASK) >> UNDERLINE_SHIFT;
      this.#parameter(style === 0 ? 24 : 4);
      if (style > 1) this.#append(":", style);
    }
    this.#flags = flags;
  }

  #color(base: number, color: Color): void {
    if (color === 0) return this.#parameter(base + 9);
    const low = color & 0xff;
    // A terminal without SGR 58 would read the parts of its semicolon form as other attributes.
    const colons = base === UNDERLINE_COLOR;
    const separator = colons ? ":" : ";";
    if (!(color & RGB) && low < 16 && !colons) {
      return this.#parameter(low < 8 ? base + low : base + 52 + low);
    }
    this.#parameter(base + 8);
    this.#append(separator, color & RGB ? 2 : 5);
    if (color & RGB) {
      this.#append(colons ? "::" : ";", color >> 16 & 0xff);
      this.#append(separator, color >> 8 & 0xff);
    }
    this.#append(separator, low);
  }

  #parameter(value: number): void {
    this.#append(this.#separator, value);
    this.#separator = ";";
  }

  #append(separator: string, value: number): void {
    this.#out.ascii(separator);
    this.#out.number(value);
  }
}
