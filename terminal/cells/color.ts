/** Colours as numbers 0xRRGGBB, and their reduction for terminals with a palette. */
import { type Color, INDEXED, RGB } from "./cell.ts";

// deno-fmt-ignore
const BASE_COLORS = [
  0x000000, 0xcd0000, 0x00cd00, 0xcdcd00, 0x0000ee, 0xcd00cd, 0x00cdcd, 0xe5e5e5,
  0x7f7f7f, 0xff0000, 0x00ff00, 0xffff00, 0x5c5cff, 0xff00ff, 0x00ffff, 0xffffff,
];
const GREYS_OF_16 = [0, 8, 7, 15];
const CUBE_START = 16;
const GREY_START = 232;

function cubeLevel(step: number): number {
  return step === 0 ? 0 : 55 + step * 40;
}

function cubeStep(level: number): number {
  return level < 48 ? 0 : level < 115 ? 1 : (level - 35) / 40 | 0;
}

/** Returns entry `index` (0-255) of xterm's standard palette as 0xRRGGBB. */
export function paletteRgb(index: number): number {
  if (index < CUBE_START) return BASE_COLORS[index];
  if (index >= GREY_START) return (8 + (index - GREY_START) * 10) * 0x010101;
  const n = index - CUBE_START;
  return cubeLevel(n / 36 | 0) << 16 | cubeLevel((n / 6 | 0) % 6) << 8 | cubeLevel(n % 6);
}

/** Returns `color` as 0xRRGGBB; `fallback`, in the same form, stands for the default colour. */
export function resolveColor(color: Color, fallback: number): number {
  if (color & RGB) return color & 0xffffff;
  return color & INDEXED ? paletteRgb(color & 0xff) : fallback & 0xffffff;
}

function distance(a: number, b: number): number {
  const red = (a >> 16 & 0xff) - (b >> 16 & 0xff);
  const green = (a >> 8 & 0xff) - (b >> 8 & 0xff);
  const blue = (a & 0xff) - (b & 0xff);
  return red * red + green * green + blue * blue;
}

/** Returns the index (16-255) nearest to 0xRRGGBB. Themes change the first 16, so they are left out. */
export function nearest256(value: number): number {
  const red = value >> 16 & 0xff, green = value >> 8 & 0xff, blue = value & 0xff;
  const cube = CUBE_START + cubeStep(red) * 36 + cubeStep(green) * 6 + cubeStep(blue);
  const step = Math.round(((red + green + blue) / 3 - 8) / 10);
  const grey = GREY_START + Math.max(0, Math.min(23, step));
  return distance(value, paletteRgb(grey)) < distance(value, paletteRgb(cube)) ? grey : cube;
}

/** Returns the index (0-15) that looks most like 0xRRGGBB. */
export function nearest16(value: number): number {
  const red = value >> 16 & 0xff, green = value >> 8 & 0xff, blue = value & 0xff;
  const high = Math.max(red, green, blue);
  const low = Math.min(red, green, blue);
  // By distance alone most pastel colours would turn grey, so a clear hue is kept.
  if (high - low >= 48) {
    const middle = (high + low) / 2;
    const hue = (red > middle ? 1 : 0) | (green > middle ? 2 : 0) | (blue > middle ? 4 : 0);
    return high > 230 ? hue + 8 : hue;
  }
  let best = 0;
  for (const index of GREYS_OF_16) {
    if (distance(value, BASE_COLORS[index]) < distance(value, BASE_COLORS[best])) best = index;
  }
  return best;
}

/** Returns the nearest colour that a terminal with `count` colours has. The default stays. */
export function reduceColor(color: Color, count: 16 | 256): Color {
  if (!(color & RGB) && (color & 0xff) < count) return color;
  const value = resolveColor(color, 0);
  return INDEXED | (count === 256 ? nearest256(value) : nearest16(value));
}
