/** Arithmetic on the colours of cells, which first have to be resolved to RGB. */
import {
  ATTRS,
  BG,
  type Color,
  DIM,
  FG,
  INDEXED,
  INVERSE,
  RGB,
} from "../../terminal/cells/cell.ts";
import { paletteRgb } from "../../terminal/cells/color.ts";
import type { HostInfo } from "../base/reports/desktop.ts";

const UNKNOWN = -1;
/** What a tint takes the default colours for if the terminal has not told them. */
const USUAL_FOREGROUND = 0xe5e5e5;
const USUAL_BACKGROUND = 0x000000;
/** Themes change the palette's first entries; the rest is the same everywhere. */
const THEMED_COLORS = 16;

function mix(under: number, over: number, alpha: number): Color {
  const rest = 255 - alpha;
  const red = ((under >> 16) * rest + (over >> 16) * alpha) / 255;
  const green = ((under >> 8 & 0xff) * rest + (over >> 8 & 0xff) * alpha) / 255;
  const blue = ((under & 0xff) * rest + (over & 0xff) * alpha) / 255;
  return RGB | red << 16 | green << 8 | blue;
}

/** The colours of the user's terminal, as far as they are known. */
export class Palette {
  constructor(readonly host: HostInfo) {}

  /** Halves the colours of the cell at word offset `at`, and adds `tint`. */
  tint(cells: Uint32Array, at: number, tint: number): void {
    const fg = this.#guess(cells[at + FG], this.host.foreground ?? USUAL_FOREGROUND);
    const bg = this.#guess(cells[at + BG], this.host.background ?? USUAL_BACKGROUND);
    cells[at + FG] = RGB | (fg >> 1 & 0x7f7f7f) + tint;
    cells[at + BG] = RGB | (bg >> 1 & 0x7f7f7f) + tint;
  }

  /** Mixes `alpha` parts in 255 of `color`, black by default, into the cell at word offset `at`. */
  veil(cells: Uint32Array, at: number, color: Color, alpha: number): void {
    const over = this.#guess(color, 0);
    const fg = this.#resolve(cells[at + FG], this.host.foreground);
    // A shadow may leave an unknown background alone, but a coloured veil has to be seen.
    const bg = over === 0
      ? this.#resolve(cells[at + BG], this.host.background)
      : this.#guess(cells[at + BG], this.host.background ?? USUAL_BACKGROUND);
    if (fg !== UNKNOWN) cells[at + FG] = mix(fg, over, alpha);
    if (bg !== UNKNOWN) cells[at + BG] = mix(bg, over, alpha);
    if ((cells[at + ATTRS] & INVERSE ? bg : fg) === UNKNOWN) cells[at + ATTRS] |= DIM;
  }

  #resolve(color: Color, byDefault: number | undefined): number {
    if (color & RGB) return color & 0xffffff;
    if (!(color & INDEXED)) return byDefault ?? UNKNOWN;
    const index = color & 0xff;
    return this.host.palette?.[index] ?? (index < THEMED_COLORS ? UNKNOWN : paletteRgb(index));
  }

  #guess(color: Color, byDefault: number): number {
    const known = this.#resolve(color, byDefault);
    return known === UNKNOWN ? paletteRgb(color & 0xff) : known;
  }
}
