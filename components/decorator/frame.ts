/** The cells of a frame that stands alone, and of the drop preview. */
import { Grid } from "../../terminal/cells/grid.ts";
import type { Size } from "../base/geometry.ts";
import type { Buffer } from "../base/sessions/gui.ts";
import { bold, type Theme } from "../base/theme.ts";
import { lineStyle, type Look } from "./look.ts";
import { drawBar } from "./title_bar.ts";

/** How strongly the preview tints what it covers, of 255. */
const PREVIEW_TINT = 40;

/** A buffer whose rows between the first and the last are all alike, so that it keeps three. */
function stretched({ width, height }: Size, paint: (rows: Grid) => void): Buffer {
  let rows: Grid | undefined;
  return {
    width,
    height,
    copyRow(y: number, x: number, count: number, target: Uint32Array, at: number): void {
      if (!rows) paint(rows = new Grid(width, 3));
      rows.copyRow(y === 0 ? 0 : y === height - 1 ? 2 : 1, x, count, target, at);
    },
  };
}

/** The alpha of a solid line around an inside of the given alpha. */
function outline({ width, height }: Size, inside: number): Uint8Array {
  const alpha = new Uint8Array(width * height).fill(255);
  for (let y = 1; y < height - 1; y++) alpha.fill(inside, y * width + 1, (y + 1) * width - 1);
  return alpha;
}

/** The focus shows without colour too: by a heavy top line, and in square frames by heavy sides. */
function paintFrame(rows: Grid, look: Look): void {
  const { width, focused, theme: { glyphs, frames } } = look;
  const rounded = frames === "rounded";
  const heavy = focused && !rounded;
  const corners = glyphs.corners[heavy ? "heavy" : rounded ? "rounded" : "plain"];
  const side = heavy ? glyphs.heavyVertical : glyphs.vertical;
  const [top, bottom] = [lineStyle(look, "title"), lineStyle(look, "bottom")];
  const line = (strong?: boolean): string => strong ? glyphs.heavyHorizontal : glyphs.horizontal;
  rows.fill({ x: 0, y: 0, width, height: 1 }, top, line(focused));
  rows.fill({ x: 0, y: 2, width, height: 1 }, bottom, line(heavy));
  (["left", "right"] as const).forEach((part, i) => {
    const x = i * (width - 1);
    const style = lineStyle(look, part);
    const lit = look.lit?.includes(part);
    rows.text(x, 0, corners[i], lit ? style : top);
    rows.text(x, 1, side, style);
    rows.text(x, 2, corners[i + 2], lit ? style : bottom);
  });
  drawBar(rows, { x: 0, y: 0 }, look);
}

/** Returns a frame's cells. They are painted when first read. */
export function frameBuffer(look: Look): Buffer {
  const buffer = stretched(look, (rows) => paintFrame(rows, look));
  return look.hasAlpha ? { ...buffer, alpha: outline(look, 0) } : buffer;
}

/** Returns an outline with a tinted inside, which the pointer passes through. */
export function previewBuffer(size: Size, theme: Theme): Buffer {
  const { heavyHorizontal, heavyVertical, corners: { heavy } } = theme.glyphs;
  const style = bold(theme.warning);
  const buffer = stretched(size, (rows) => {
    rows.fill({ x: 0, y: 0, width: size.width, height: 3 }, style, heavyHorizontal);
    rows.fill({ x: 0, y: 1, width: size.width, height: 1 }, { bg: style.fg });
    [heavy[0], heavy[1], heavyVertical, heavyVertical, heavy[2], heavy[3]].forEach((glyph, i) =>
      rows.text((i & 1) * (size.width - 1), i >> 1, glyph, style)
    );
  });
  return { ...buffer, alpha: outline(size, theme.colored ? PREVIEW_TINT : 0), mask: 0 };
}
