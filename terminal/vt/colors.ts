import { BG, FG, INDEXED, RGB, WORDS } from "../cells/cell.ts";
import { paletteRgb } from "../cells/color.ts";
import type { HostInfo } from "./events.ts";

/** Slots 0 to 255 are the palette. */
export const FOREGROUND = 256;
const BACKGROUND = 257;
export const CURSOR = 258;

/** A window's colours, as 0xRRGGBB: the host's, unless its program has set others. */
export class Colors {
  host: HostInfo = {};
  /** What the program has set, by slot. */
  readonly own = new Map<number, number>();

  get(slot: number): number {
    const own = this.own.get(slot);
    if (own !== undefined) return own;
    if (slot < FOREGROUND) return this.host.palette?.[slot] ?? paletteRgb(slot);
    if (slot === CURSOR) return this.get(FOREGROUND);
    return (slot === FOREGROUND
      ? this.host.foreground ?? paletteRgb(7)
      : this.host.background ?? 0) & 0xffffff;
  }

  get isDark(): boolean {
    const color = this.get(BACKGROUND);
    return (color >> 16) * 3 + (color >> 8 & 0xff) * 6 + (color & 0xff) < 1280;
  }

  /** Gives copied cells the colours that the program has set, which the host knows nothing of. */
  apply(cells: Uint32Array, start: number, count: number): void {
    if (this.own.size === 0) return;
    for (let at = start; at < start + count * WORDS; at += WORDS) {
      cells[at + FG] = this.#shown(cells[at + FG], FOREGROUND);
      cells[at + BG] = this.#shown(cells[at + BG], BACKGROUND);
    }
  }

  #shown(color: number, defaultSlot: number): number {
    if (color & RGB) return color;
    const own = this.own.get(color & INDEXED ? color & 0xff : defaultSlot);
    return own === undefined ? color : RGB | own;
  }
}

/** Reads X11's `rgb:r/g/b` or `#rgb`, with 1 to 4 digits a channel. */
export function parseColor(spec: string): number | undefined {
  const scaled = /^rgb:([\da-f]{1,4})\/([\da-f]{1,4})\/([\da-f]{1,4})$/i.exec(spec);
  let channels: number[];
  if (scaled) {
    channels = scaled.slice(1).map((hex) =>
      Math.round(parseInt(hex, 16) * 255 / (16 ** hex.length - 1))
    );
  } else if (/^#([\da-f]{3}){1,4}$/i.test(spec)) {
    const digits = (spec.length - 1) / 3;
    channels = [0, 1, 2].map((i) => spec.slice(1 + i * digits, 1 + (i + 1) * digits))
      .map((hex) => parseInt(hex.padEnd(2, "0").slice(0, 2), 16));
  } else return undefined;
  return channels[0] << 16 | channels[1] << 8 | channels[2];
}

/** Returns a colour in the form that queries are answered in. */
export function formatColor(color: number): string {
  const channel = (shift: number): string =>
    ((color >> shift & 0xff) * 0x101).toString(16).padStart(4, "0");
  return `rgb:${channel(16)}/${channel(8)}/${channel(0)}`;
}
