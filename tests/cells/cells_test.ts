import assert from "node:assert/strict";
import { BG, BOLD, FG, indexed, rgb, WORDS } from "../../terminal/cells/cell.ts";
import { glyphOf, glyphText } from "../../terminal/cells/cluster.ts";
import {
  nearest16,
  nearest256,
  paletteRgb,
  reduceColor,
  resolveColor,
} from "../../terminal/cells/color.ts";
import { Grid } from "../../terminal/cells/grid.ts";
import { allocateCells, InternTable } from "../../terminal/cells/intern.ts";
import { cleanText, surfaceLines } from "../../terminal/cells/text.ts";
import { cutToWidth, fitToWidth, textWidth } from "../../terminal/cells/width.ts";

function gridOf(width: number, text: string): Grid {
  const grid = new Grid(width, 1);
  grid.text(0, 0, text);
  return grid;
}

Deno.test("text is measured in clusters", () => {
  const widths = {
    "abc": 3,
    "日本": 4,
    "ｱ": 1,
    "e\u0301": 1,
    "❤": 1,
    "❤\ufe0f": 2,
    "👩\u200d🔬": 2,
    "👍🏽": 2,
    "🇩🇪🇫🇷": 4,
    "#\ufe0f\u20e3": 2,
    "a\ufe0f": 1,
    "a\u200d😀": 3,
    "\u1112\u1161\u11ab": 2,
    "कि": 2,
    "a\x1b\u009b\u200b": 1,
    "\u00ad": 1,
  };
  for (const [text, width] of Object.entries(widths)) assert.equal(textWidth(text), width, text);
});

Deno.test("cutting never splits a cluster or exceeds the width", () => {
  assert.equal(fitToWidth("1 日本語;x", 5), "1 日 ");
  assert.equal(cutToWidth("a👩\u200d🔬bc", 4, "…"), "a👩\u200d🔬…");
  assert.equal(cutToWidth("abc", 3, "…"), "abc");
  assert.equal(cutToWidth("abc", 0, "…"), "");
});

Deno.test("a grid clips text and draws no control and no half character", () => {
  const grid = new Grid(5, 2);
  assert.equal(grid.text(-1, 0, "日a\x1b\n本語"), 4);
  assert.equal(grid.text(1, 1, "e\u0301日x", {}, 2), 2);
  grid.text(0, 2, "off");
  assert.deepEqual(surfaceLines(grid), [" a本", " e\u0301"]);
});

Deno.test("drawing over half of a wide character blanks the other half", () => {
  const [written, filled, copied] = [0, 1, 2].map(() => gridOf(6, "日本語"));
  written.text(1, 0, "ab");
  filled.fill({ x: 3, y: -5, width: 2, height: 9 }, {}, "─");
  copied.blit(gridOf(6, "漢a字"), 1, 0, { x: 1, y: 0, width: 3, height: 1 });
  assert.deepEqual([written, filled, copied].flatMap(surfaceLines), [" ab 語", "日 ──", "  a 語"]);
});

Deno.test("restyling keeps the text and what the style leaves out", () => {
  const grid = new Grid(3, 1);
  grid.text(0, 0, "日a", { fg: indexed(1), attrs: BOLD });
  grid.restyle({ x: 0, y: 0, width: 1, height: 1 }, { bg: indexed(2) });
  const colors = [0, 1, 2].map((x) => [grid.cells[x * WORDS + FG], grid.cells[x * WORDS + BG]]);
  assert.deepEqual(colors, [[indexed(1), indexed(2)], [indexed(1), indexed(2)], [indexed(1), 0]]);
  assert.deepEqual(surfaceLines(Grid.from(grid)), ["日a"]);
});

Deno.test("cleaned text has no control, no override and no half of a pair", () => {
  assert.equal(cleanText("a\x00\x1b\x7f\u0085\u202e\u2066b👩\u200d🔬"), "ab👩\u200d🔬");
  assert.equal(cleanText("ab😀", 3), "ab");
});

Deno.test("colours reduce to the palette, and the default stays", () => {
  for (let index = 16; index < 256; index++) assert.equal(nearest256(paletteRgb(index)), index);
  for (const index of [0, 1, 2, 3, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15]) {
    assert.equal(nearest16(paletteRgb(index)), index);
  }
  assert.deepEqual(
    [0, indexed(3), indexed(196), rgb(255, 170, 170)].map((color) => reduceColor(color, 16)),
    [0, indexed(3), indexed(9), indexed(9)],
  );
  assert.deepEqual([0, indexed(21), rgb(1, 2, 3)].map((color) => resolveColor(color, 7)), [
    7,
    0xff,
    0x010203,
  ]);
});

Deno.test("a cluster held in a grid outlives any number of others", () => {
  const grid = gridOf(2, "z\u0302");
  for (let i = 0; i < 20_000; i++) {
    const text = String.fromCodePoint(0x4e00 + i, 0x301);
    assert.equal(glyphText(glyphOf(text)), text);
  }
  assert.deepEqual(surfaceLines(grid), ["z\u0302"]);
});

Deno.test("a table full of entries in use refuses more, and recovers once they are free", () => {
  const cells = allocateCells(70_000);
  const table = new InternTable<number>((array, at) => array === cells ? array[at] : 0);
  for (let i = 0; i < 70_000; i++) cells[i * WORDS] = table.intern(`${i}`, i);
  assert.deepEqual([table.size, cells.at(-WORDS), table.get(cells[0])], [65_536, 0, 0]);
  cells.fill(0);
  for (let i = 0; i < 40_000; i++) table.intern(`again ${i}`, i);
  assert.equal(table.get(table.intern("last", -1)), -1);
});
