import assert from "node:assert/strict";
import { parseXml } from "../../config/read_xml.ts";
import { childrenOf } from "../../config/xml.ts";
import { indexed, INVISIBLE, rgb } from "../../terminal/cells/cell.ts";
import { frameToSvg } from "../../terminal/cells/frame_svg.ts";
import { Grid } from "../../terminal/cells/grid.ts";
import { installed, runScript, scratchFolder } from "../support/script.ts";

const spansOf = (svg: string) => childrenOf(parseXml(svg, "svg"), "text").map((t) => t.children);

Deno.test("the picture's text is the frame's, markup included, and it refers to nothing", async () => {
  const printed = await runScript(
    `open --hold --name '<w>' -- printf '<script>&amp;]]> 日本語 e\\314\\201 😀 ` +
      `\\033]8;;http://example.org/\\033\\\\link'\nwait --exit '<w>'\nframe\nframe --format svg`,
  );
  const at = printed.indexOf("<svg");
  const rows = spansOf(printed.slice(at)).map((spans) => spans.map(({ text }) => text).join(""));
  assert.deepEqual(rows, printed.slice(0, at).trimEnd().split("\n"));
  assert.doesNotMatch(printed.slice(at), /href|url\(|@import|<script|example/);
});

Deno.test("each character stands at its cell in its colour, and hidden text is left out", () => {
  const grid = new Grid(12, 1);
  const x = grid.text(grid.text(0, 0, "日😀", { fg: indexed(1) }), 0, "ab", { fg: rgb(1, 2, 3) });
  grid.text(x, 0, "secret", { attrs: INVISIBLE });
  assert.deepEqual(
    spansOf(frameToSvg(grid))[0].map(({ text, attrs }) => [text, attrs.x, attrs.fill]),
    [
      ["日", "1.5", "#cd0000"],
      ["😀", "18", "#cd0000"],
      ["ab", "36 45", "#010203"],
    ],
  );
});

Deno.test({
  name: "drawn by a real viewer, box lines have no gap, and ground and cursor fill their cells",
  ignore: !installed("rsvg-convert") || !installed("convert"),
  async fn() {
    const grid = new Grid(6, 4);
    ["╭────╮", "│    │", "│    │", "╰────╯"].forEach((row, y) => grid.text(0, y, row));
    grid.text(1, 1, " ", { bg: rgb(0, 0, 255) });
    grid.cursor = { x: 3, y: 2, shape: 0 };
    using folder = scratchFolder({ "a.svg": frameToSvg(grid) });
    const args = ["-c", "rsvg-convert a.svg | convert - -depth 8 rgb:-"];
    const { stdout } = await new Deno.Command("sh", { args, cwd: folder.path }).output();
    const pixel = (x: number, y: number) => stdout.subarray((y * 54 + x) * 3).slice(0, 3).toHex();
    for (let x = 9; x < 45; x++) assert.equal(pixel(x, 8), "e5e5e5");
    for (let y = 13; y < 58; y++) assert.equal(pixel(4, y), "e5e5e5");
    assert.deepEqual([pixel(9, 18), pixel(17, 35), pixel(18, 18)], ["0000ff", "0000ff", "121212"]);
    assert.equal(pixel(31, 45), "e5e5e5");
  },
});
