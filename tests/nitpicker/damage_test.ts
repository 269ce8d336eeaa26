import assert from "node:assert/strict";
import * as fc from "fast-check";
import { GLYPH, rgb, TAIL, WIDE, WORDS } from "../../terminal/cells/cell.ts";
import { Grid } from "../../terminal/cells/grid.ts";
import { rowText } from "../../terminal/cells/text.ts";
import { PLAIN, rect, startStand } from "./stand.ts";

const [WIDTH, HEIGHT] = [24, 10];
const CONFIG = `
  <domain name="plain" layer="2" ${PLAIN}/> <default-policy domain="plain"/>
  <domain name="red" layer="2" color="#ff0000" focus="click"/> <policy label="red" domain="red"/>
  <domain name="top" layer="1" xray="no"/> <policy label="top" domain="top"/>
  <global-key name="KEY_F8" operation="xray"/>`;
const LABELS = ["a", "b", "glass", "shade", "red", "top"];
const VERBS = ["place", "offset", "front", "back", "title", "draw", "swap", "click", "xray"];

const anyStep = fc.record({
  verb: fc.constantFrom(...VERBS, "place", "draw"),
  who: fc.nat(LABELS.length - 1),
  x: fc.integer({ min: -4, max: WIDTH }),
  y: fc.integer({ min: -2, max: HEIGHT }),
  n: fc.nat(14),
  text: fc.constantFrom("x", "日本語", "a語b", "  "),
});

function bufferFor(label: string, seed: number): Grid {
  const grid = new Grid(5 + seed, 4);
  for (let y = 0; y < 4; y++) {
    grid.text(y % 2, y, `日${label}本語`.repeat(3), { fg: rgb(y, seed, 9) });
  }
  grid.cursor = { x: seed % 5, y: 1, shape: 0 };
  const alpha = Uint8Array.from(
    { length: grid.width * 4 },
    (_, i) => [0, 255, 255, 90][i * i % 7 % 4],
  );
  return Object.assign(grid, { alpha: { glass: alpha, shade: 100 }[label] });
}

Deno.test("composing step by step gives the frame that a fresh monitor gets", async () => {
  const steps = fc.array(fc.array(anyStep, { maxLength: 4 }), { minLength: 15, maxLength: 30 });
  const property = fc.asyncProperty(steps, async (batches) => {
    using stand = await startStand(CONFIG, { size: [WIDTH, HEIGHT] });
    const buffers = LABELS.map(bufferFor);
    const clients = [];
    for (const [i, label] of LABELS.entries()) {
      clients.push(await stand.show(label, rect(i * 3, i, 9, 5), buffers[i]));
    }
    let before = Grid.from(stand.frame());
    let versions = stand.frame().rowVersions.slice();
    for (const batch of batches) {
      const damages = stand.damages();
      for (const { verb, who, x, y, n, text } of batch) {
        const { gui, view } = clients[who];
        if (verb === "place") view.place(rect(x, y, n, n % 7));
        if (verb === "offset") view.offset({ x, y });
        if (verb === "front" || verb === "back") view[verb](clients[n]?.view);
        if (verb === "title") view.title(text);
        if (verb === "swap") gui.buffer(buffers[who] = bufferFor(LABELS[who], n));
        if (verb === "click") stand.input(`m(${x + 4},${y + 2}) +BTN_LEFT -BTN_LEFT`);
        if (verb === "xray") stand.input("+F8 -F8");
        if (verb === "draw") {
          buffers[who].text(x % 5, n % 4, text, { bg: rgb(n, 0, 0) });
          gui.refresh(n % 4, n % 4 + 1);
        }
      }
      // What an echo's frame leaves out is announced again, and comes with the next.
      const echo = batch.length % 2 === 1;
      if (echo) stand.frame(true);
      const frame = stand.frame();
      const now = Grid.from(frame);
      for (let y = 0; y < HEIGHT; y++) {
        const row = (grid: Grid) => grid.cells.subarray(y * WIDTH * WORDS, (y + 1) * WIDTH * WORDS);
        if (row(now).every((word, i) => word === row(before)[i])) continue;
        assert.notEqual(frame.rowVersions[y], versions[y], "a changed row has a new version");
        const announced = stand.damages() - damages;
        assert.ok(announced === 1 || echo && announced === 2, "and was announced, once a frame");
      }
      for (let at = GLYPH; at < frame.cells.length; at += WORDS) {
        assert.equal(!!(frame.cells[at] & TAIL), !!(frame.cells[at - WORDS] & WIDE));
      }
      // A monitor that has been resized starts from nothing.
      stand.capture.resize({ width: 1, height: 1 });
      stand.capture.resize({ width: WIDTH, height: HEIGHT });
      const fresh = stand.frame();
      assert.deepEqual([frame.cells, frame.cursor], [fresh.cells, fresh.cursor]);
      [before, versions] = [now, fresh.rowVersions.slice()];
    }
  });
  await fc.assert(property, { numRuns: 30, seed: 7 });
});

Deno.test("an echo's frame shows the focused session, and announces the rest for the next", async () => {
  using stand = await startStand(CONFIG, { size: [WIDTH, HEIGHT] });
  const [left, right] = [new Grid(3, 1), new Grid(3, 1)];
  const typing = await stand.show("a", rect(0, 0, 3, 1), left);
  const flooding = await stand.show("b", rect(3, 0, 3, 1), right);
  stand.input("m(1,0) +BTN_LEFT -BTN_LEFT");
  stand.frame();
  left.text(0, 0, "key");
  right.text(0, 0, "out");
  for (const { gui } of [typing, flooding]) gui.refresh();
  const damages = stand.damages();
  assert.equal(rowText(stand.frame(true), 0), "key");
  assert.equal(stand.damages(), damages + 1);
  assert.equal(rowText(stand.frame(), 0), "keyout");
});
