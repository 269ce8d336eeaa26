/** A surface as text with ANSI styles. */
import { ATTRS, BG, FG, GLYPH, TAIL, WORDS } from "../cells/cell.ts";
import { glyphText } from "../cells/cluster.ts";
import type { Surface } from "../cells/surface.ts";
import { isBlank } from "./glyphs.ts";
import { OutputBuffer } from "./output_buffer.ts";
import { Pen, TRUE_COLOR } from "./pen.ts";

/**
 * Returns one line for each row, with every style as the cells have it. Each line ends in the
 * default style and a newline; unstyled blanks at its end are cut.
 */
export function frameToAnsi(surface: Surface): string {
  surface.prepare?.();
  const out = new OutputBuffer();
  const pen = new Pen(out, { colors: TRUE_COLOR, styledUnderlines: true, links: true });
  const row = new Uint32Array(surface.width * WORDS);
  for (let y = 0; y < surface.height; y++) {
    surface.copyRow(y, 0, surface.width, row, 0);
    let end = row.length;
    while (end > 0 && isBlank(row, end - WORDS) && row[end - WORDS + BG] === 0) end -= WORDS;
    for (let at = 0; at < end; at += WORDS) {
      if (row[at + GLYPH] & TAIL) continue;
      pen.set(row[at + FG], row[at + BG], row[at + ATTRS]);
      out.text(glyphText(row[at + GLYPH]));
    }
    pen.set(0, 0, 0);
    out.ascii("\n");
  }
  return new TextDecoder("utf-8", { ignoreBOM: true }).decode(out.take());
}
