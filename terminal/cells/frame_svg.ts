/** A surface as a picture that needs nothing outside itself, and whose text stays text. */
import * as cell from "./cell.ts";
import { glyphText } from "./cluster.ts";
import { resolveColor } from "./color.ts";
import { extraOf } from "./extra.ts";
import { rowRuns, type Run } from "./runs.ts";
import type { Cursor, Surface } from "./surface.ts";
import { boxPath, CELL_HEIGHT, CELL_WIDTH, shapeOf } from "./svg_shapes.ts";

const FOREGROUND = 0xe5e5e5;
const BACKGROUND = 0x121212;
const FONT_SIZE = 15;
const BASELINE = 14;
const FONTS = "'DejaVu Sans Mono', Menlo, 'Liberation Mono', Consolas, monospace";
/** Characters that monospace fonts have. They keep to the grid where a viewer places only the first. */
const NARROW = /^[ -~\xa0-\xac\xae-\u017f\u0391-\u03c9\u0400-\u045f]$/;
/** Wide characters that advance by one em. */
const SQUARE = /^[\u3000-\u9fff\uac00-\ud7a3\uff01-\uff60]$/;
const ENTITIES: Readonly<Record<string, string>> = { "&": "&amp;", "<": "&lt;", ">": "&gt;" };

/** Characters in a row that one element can hold, with the left edge of each. */
type Piece = { kind: "narrow" | "square" | "shape" | "single"; text: string; places: number[] };

/** The parts of a picture, in the order in which they are painted. */
type Layers = Readonly<{ grounds: string[]; shapes: string[] }>;

function hex(value: number): string {
  return `#${value.toString(16).padStart(6, "0")}`;
}

function escaped(text: string): string {
  return text.toWellFormed().replace(/[&<>\0-\x1f\ufffe\uffff]/g, (c) => ENTITIES[c] ?? "\ufffd");
}

function colorsOf({ fg, bg, attrs }: Run): Readonly<{ ink: number; ground: number }> {
  let [ink, ground] = [resolveColor(fg, FOREGROUND), resolveColor(bg, BACKGROUND)];
  if (attrs & cell.INVERSE) [ink, ground] = [ground, ink];
  if (attrs & cell.DIM) ink = (ink >> 1 & 0x7f7f7f) + (ground >> 1 & 0x7f7f7f);
  return { ink, ground };
}

function lineElements(run: Run, top: number, ink: number): string[] {
  const [left, width] = [run.x * CELL_WIDTH, run.width * CELL_WIDTH];
  const level = (y: number): string => `M${left} ${top + y + 0.5}h${width}`;
  const line = (path: string, color: number, dashes?: string): string =>
    `<path d="${path}" fill="none" stroke="${hex(color)}"` +
    `${dashes ? ` stroke-dasharray="${dashes}"` : ""}/>`;
  const lines = [];
  if (run.attrs & cell.OVERLINE) lines.push(line(level(0), ink));
  if (run.attrs & cell.STRIKE) lines.push(line(level(9), ink));
  const style = (run.attrs & cell.UNDERLINE_MASK) >> cell.UNDERLINE_SHIFT;
  if (style === 0) return lines;
  const wave = `M${left} ${top + 16}${"q2.25 -3 4.5 0t4.5 0".repeat(run.width)}`;
  const path = style === 2 ? level(15) + level(17) : style === 3 ? wave : level(16);
  const color = resolveColor(extraOf(run.attrs).underlineColor, ink);
  return [...lines, line(path, color, style === 4 ? "1 2" : style === 5 ? "6 3" : undefined)];
}

/** Adds a run's ground, shapes and lines to the layers, and returns its text as `tspan`s. */
function drawRun(run: Run, row: Uint32Array, top: number, end: number, layers: Layers): string {
  const { ink, ground } = colorsOf(run);
  if (ground !== BACKGROUND) {
    layers.grounds.push(
      `<rect x="${run.x * CELL_WIDTH}" y="${top}" width="${run.width * CELL_WIDTH}" ` +
        `height="${CELL_HEIGHT}" fill="${hex(ground)}"/>`,
    );
  }
  if (run.attrs & cell.INVISIBLE) return "";
  const pieces: Piece[] = [];
  // Shapes of one paint share a path, so that no seam shows between them at any scale.
  const paths = new Map<string, string>();
  for (let x = run.x; x < Math.min(end, run.x + run.width); x++) {
    const glyph = row[x * cell.WORDS + cell.GLYPH];
    if (glyph & cell.TAIL) continue;
    const text = glyphText(glyph);
    const shape = shapeOf(text, x * CELL_WIDTH, top);
    if (shape) {
      const paint = shape.stroke
        ? `fill="none" stroke="${hex(ink)}"`
        : `fill="${hex(ink)}"${shape.opacity ? ` fill-opacity="${shape.opacity}"` : ""}`;
      paths.set(paint, (paths.get(paint) ?? "") + shape.path);
    }
    const square = glyph & cell.WIDE && SQUARE.test(text);
    const kind = shape ? "shape" : square ? "square" : NARROW.test(text) ? "narrow" : "single";
    if (kind === "single" || pieces.at(-1)?.kind !== kind) {
      pieces.push({ kind, text: "", places: [] });
    }
    pieces.at(-1)!.text += text;
    pieces.at(-1)!.places.push(x * CELL_WIDTH + (square ? CELL_WIDTH - FONT_SIZE / 2 : 0));
  }
  for (const [paint, path] of paths) layers.shapes.push(`<path d="${path}" ${paint}/>`);
  layers.shapes.push(...lineElements(run, top, ink));
  const font = (run.attrs & cell.BOLD ? ' font-weight="bold"' : "") +
    (run.attrs & cell.ITALIC ? ' font-style="italic"' : "");
  return pieces.map(({ kind, text, places }) => {
    // A shape's character stays, unseen, for whoever selects or searches the text.
    const look = kind === "shape" ? ' fill-opacity="0"' : ` fill="${hex(ink)}"${font}`;
    const spacing = kind === "square" ? ` letter-spacing="${2 * CELL_WIDTH - FONT_SIZE}"` : "";
    const x = kind === "shape" || !text.trim() ? places[0] : places.join(" ");
    return `<tspan x="${x}"${look}${spacing}>${escaped(text)}</tspan>`;
  }).join("");
}

function cursorElement({ x, y, shape }: Cursor, row: Uint32Array): string {
  const [left, top] = [x * CELL_WIDTH, y * CELL_HEIGHT];
  const width = row[x * cell.WORDS + cell.GLYPH] & cell.WIDE ? 2 * CELL_WIDTH : CELL_WIDTH;
  const path = shape >= 5
    ? boxPath(left, top, 2, CELL_HEIGHT)
    : shape >= 3
    ? boxPath(left, top + CELL_HEIGHT - 2, width, 2)
    : boxPath(left, top, width, CELL_HEIGHT);
  return `<path class="cursor" d="${path}" fill="${hex(FOREGROUND)}"/>`;
}

/** Returns the runs of a row with the cell under a block cursor as one of its own, inverted. */
function withBlockCursor(runs: readonly Run[], x: number, row: Uint32Array): Run[] {
  const after = x + (row[x * cell.WORDS + cell.GLYPH] & cell.WIDE ? 2 : 1);
  return runs.flatMap((run) =>
    x < run.x || x >= run.x + run.width ? run : [
      { ...run, width: x - run.x },
      { ...run, x, width: after - x, fg: cell.RGB | BACKGROUND, bg: cell.RGB | FOREGROUND },
      { ...run, x: after, width: run.x + run.width - after },
    ].map((part, at) => at === 1 ? { ...part, attrs: part.attrs & ~cell.INVERSE } : part)
      .filter(({ width }) => width > 0)
  );
}

/** Returns a surface as an SVG document, with a line of text for each row that has any. */
export function frameToSvg(surface: Surface): string {
  surface.prepare?.();
  const { cursor } = surface;
  const layers: Layers = { grounds: [], shapes: [] };
  const texts = [];
  const row = new Uint32Array(surface.width * cell.WORDS);
  for (let y = 0; y < surface.height; y++) {
    surface.copyRow(y, 0, surface.width, row, 0);
    let end = surface.width;
    while (end > 0 && (row[(end - 1) * cell.WORDS + cell.GLYPH] & ~0x20) === 0) end--;
    let runs = rowRuns(surface, y);
    if (cursor?.y === y && cursor.shape < 3) runs = withBlockCursor(runs, cursor.x, row);
    const top = y * CELL_HEIGHT;
    const spans = runs.map((run) => drawRun(run, row, top, end, layers)).join("");
    if (spans) texts.push(`<text y="${top + BASELINE}" xml:space="preserve">${spans}</text>`);
    if (cursor?.y === y) layers.grounds.push(cursorElement(cursor, row));
  }
  const [width, height] = [surface.width * CELL_WIDTH, surface.height * CELL_HEIGHT];
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" ` +
    `viewBox="0 0 ${width} ${height}" font-family="${FONTS}" font-size="${FONT_SIZE}" ` +
    'style="font-variant-ligatures:none;unicode-bidi:bidi-override">',
    `<rect width="${width}" height="${height}" fill="${hex(BACKGROUND)}"/>`,
    '<g shape-rendering="crispEdges">',
    ...layers.grounds,
    "</g>",
    ...layers.shapes,
    ...texts,
    "</svg>\n",
  ].join("\n");
}
