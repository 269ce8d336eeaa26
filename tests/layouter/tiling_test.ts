import assert from "node:assert/strict";
import { writeXml } from "../../config/write_xml.ts";
import { AUTOMATIC, startStage } from "./stage.ts";

const THREE = { a: "1,1,38x22", b: "41,1,38x10", c: "41,13,38x10" };
const WRITTEN = `<screen name="screen_1">
    <column name="left" weight="2"/>
    <column><row name="top"/><row name="bottom" height="10"/></column>
  </screen> <screen name="screen_2"/>
  <assign label="editor" target="left"/> <assign label="server" target="top"/>
  <assign label_prefix="" place="tile"/>`;

Deno.test("a new window halves the focused tile along the side that looks longer", async () => {
  using stage = await startStage();
  await stage.openAll("a", "b", "c");
  assert.deepEqual([stage.rects, stage.focused], [THREE, "c"]);
  await stage.open("d");
  assert.deepEqual(stage.rects, { ...THREE, c: "41,13,18x10", d: "61,13,18x10" });
});

Deno.test("the largest tile is halved where a half would be under 20x5", async () => {
  using stage = await startStage();
  await stage.openAll("a", "b", "c", "d", "e");
  assert.equal(stage.rects.e, "61,19,18x4");
  await stage.open("f");
  assert.deepEqual([stage.rects.a, stage.rects.f], ["1,1,38x10", "1,13,38x10"]);
});

Deno.test("closing gives the space back, and leaves no automatic rule behind", async () => {
  using stage = await startStage();
  const before = writeXml(stage.rules);
  await stage.openAll("a", "b", "c");
  await stage.close("a");
  assert.deepEqual(stage.rects, { b: "1,1,78x10", c: "1,13,78x10" });
  await stage.close("c");
  assert.deepEqual([stage.rects, stage.focused], [{ b: "1,1,78x22" }, "b"]);
  await stage.close("b");
  assert.equal(writeXml(stage.rules), before);
});

Deno.test("placement chooses the side, the tile, the screen and the focus", async () => {
  using stage = await startStage();
  await stage.open("a");
  await stage.open("b", { how: "down" });
  await stage.open("c", { beside: stage.id("a"), focus: false });
  await stage.open("d", { screen: "2", focus: false });
  assert.deepEqual(stage.rects, { a: "1,1,38x10", c: "41,1,38x10", b: "1,13,78x10" });
  assert.deepEqual([stage.focused, stage.window("d").screen, stage.asked("d")], [
    "b",
    "screen_2",
    "78x22",
  ]);
  await stage.open("e", { newScreen: true });
  assert.deepEqual([stage.stack, stage.window("e").screen], [["e"], "screen_3"]);
  assert.throws(() => stage.layout.place("x", { screen: "scren_2" }), /did you mean "screen_2"/);
  const at = { x: 1, y: 1, width: 5000, height: 1 };
  assert.throws(() => stage.layout.place("x", { how: "float", at }), /1 to 1000 cells/);
});

for (const how of ["right", "down"] as const) {
  Deno.test(`closing undoes the split of a hand-written tile to the ${how}`, async () => {
    using stage = await startStage({ rules: WRITTEN });
    await stage.openAll("server", "editor");
    await stage.focus("editor");
    const [rules, rects] = [writeXml(stage.rules), stage.rects];
    await stage.open("new", { how });
    assert.deepEqual(stage.rects, {
      ...rects,
      ...how === "down"
        ? { editor: "1,1,51x10", new: "1,13,51x10" }
        : { editor: "1,1,24x22", new: "27,1,25x22" },
    });
    await stage.close("new");
    assert.equal(writeXml(stage.rules), rules);
  });
}

Deno.test("a hand-written window that comes back finds its half again", async () => {
  using stage = await startStage({ rules: WRITTEN });
  await stage.openAll("editor", "new");
  const { rects } = stage;
  await stage.close("editor");
  assert.equal(stage.rects.new, "1,1,51x22");
  await stage.open("editor");
  assert.deepEqual(stage.rects, rects);
});

Deno.test("the first window takes a hand-written tile that no rule claims", async () => {
  using stage = await startStage({ rules: WRITTEN });
  await stage.open("new");
  assert.equal(stage.rects.new, "54,15,25x8");
});

Deno.test("a placement overrides a hand-written rule, to whose tile the window returns", async () => {
  using stage = await startStage({ rules: WRITTEN });
  await stage.open("editor", { how: "float", at: { x: 9, y: 5, width: 20, height: 6 } });
  assert.equal(stage.rects.editor, "9,5,20x6");
  await stage.act("toggle_float");
  assert.deepEqual(stage.assigns[0], { label: "editor", target: "left" });
});

Deno.test("focus moves by direction, to the neighbour last used", async () => {
  using stage = await startStage();
  await stage.openAll("a", "b", "c");
  const path = [];
  for (
    const action of [
      "focus_left",
      "focus_left",
      "focus_right",
      "focus_up",
      "focus_left",
      "focus_right",
      "next_tile",
      "next_tile",
      "last_window",
    ]
  ) {
    await stage.act(action);
    path.push(stage.focused);
  }
  assert.deepEqual(path, ["a", "a", "c", "b", "a", "b", "c", "a", "c"]);
});

Deno.test("moving a tile swaps it with its neighbour, or fills an empty one", async () => {
  using stage = await startStage({ rules: WRITTEN });
  await stage.openAll("server", "editor");
  await stage.act("move_right");
  assert.deepEqual(stage.rects, { server: "1,1,51x22", editor: "54,1,25x12" });
  await stage.act("move_down");
  assert.deepEqual([stage.rects.editor, stage.focused], ["54,15,25x8", "editor"]);
});

Deno.test("resizing moves one border and no other, and stops at the smallest tile", async () => {
  using stage = await startStage();
  await stage.openAll("a", "b");
  await stage.open("c", { how: "right" });
  await stage.focus("a");
  await stage.act("resize_left 10");
  assert.deepEqual(stage.rects, { a: "1,1,28x22", b: "31,1,28x22", c: "61,1,18x22" });
  await stage.act("resize_right 500");
  assert.deepEqual(stage.rects, { a: "1,1,55x22", b: "58,1,1x22", c: "61,1,18x22" });
  await stage.focus("c");
  await stage.act("resize_right", "resize_up");
  assert.equal(stage.rects.c, "63,1,16x22");
  assert.throws(() => stage.layout.act("resize_up", "far"), /give a number of cells/);
});

Deno.test("resizing a fixed tile keeps it fixed", async () => {
  using stage = await startStage({ rules: WRITTEN });
  await stage.open("server");
  await stage.act("resize_down 3");
  assert.match(writeXml(stage.rules), /<row name="top"\/>\s*<row name="bottom" height="7"\/>/);
});

Deno.test("dragging a corner of a tile moves both its borders", async () => {
  using stage = await startStage();
  await stage.openAll("a", "b", "c");
  await stage.pull("b", "bottom_left", [40, 11], [20, 3]);
  await stage.point([30, 15]);
  await stage.button("release");
  assert.deepEqual(stage.rects, { a: "1,1,28x22", b: "31,1,48x14", c: "31,17,48x6" });
});

Deno.test("a title dropped at an edge splits that tile, as the preview shows", async () => {
  using stage = await startStage();
  await stage.openAll("a", "b", "c");
  await stage.pull("c", "title", [50, 12], [60, 18]);
  assert.equal(stage.windowLayout.preview, undefined);
  await stage.point([20, 12]);
  assert.deepEqual(stage.windowLayout.preview, { x: 0, y: 0, width: 40, height: 24 });
  await stage.point([1, 12]);
  assert.deepEqual(stage.windowLayout.preview, { x: 0, y: 0, width: 20, height: 24 });
  assert.deepEqual(stage.rects, THREE);
  await stage.button("release");
  assert.deepEqual(stage.rects, { c: "1,1,18x22", a: "21,1,18x22", b: "41,1,38x22" });
  assert.equal(stage.windowLayout.preview, undefined);
});

Deno.test("the presets follow one another: columns, rows, main and stack, grid", async () => {
  using stage = await startStage();
  await stage.openAll("a", "b", "c", "d");
  const seen = [];
  for (let i = 0; i < 5; i++) {
    await stage.act("next_layout");
    seen.push([..."abcd"].map((label) => stage.rects[label]).join(" "));
  }
  assert.deepEqual(seen, [
    "1,1,18x22 21,1,18x22 41,1,18x22 61,1,18x22",
    "1,1,78x4 1,7,78x4 1,13,78x4 1,19,78x4",
    "1,1,46x22 49,1,30x6 49,9,30x6 49,17,30x6",
    "1,1,38x10 41,1,38x10 1,13,38x10 41,13,38x10",
    seen[0],
  ]);
  assert.throws(() => stage.layout.act("layout", "gird"), /did you mean "grid"/);
});

Deno.test("a maximized tile fills its screen until another tile gets the focus", async () => {
  using stage = await startStage();
  await stage.openAll("a", "b", "c");
  await stage.focus("a");
  await stage.act("toggle_fullscreen");
  assert.deepEqual([stage.rects, stage.stack[0]], [{ ...THREE, a: "1,1,78x22" }, "a"]);
  await stage.act("focus_right");
  assert.deepEqual([stage.rects, stage.focused], [THREE, "c"]);
  await stage.act("toggle_fullscreen");
  await stage.open("d");
  assert.deepEqual([stage.window("c").maximized, stage.focused], [false, "d"]);
});

Deno.test("tiles with shared borders overlap by one cell", async () => {
  using stage = await startStage({
    margins: { top: 1, bottom: 1, left: 1, right: 1, shared: true },
  });
  await stage.openAll("a", "b", "c");
  assert.deepEqual(stage.rects, { a: "1,1,39x22", b: "41,1,38x11", c: "41,13,38x10" });
});

Deno.test("nothing is reported again unless it has changed", async () => {
  using stage = await startStage({ rules: AUTOMATIC });
  await stage.openAll("a", "b");
  const before = [stage.windowLayout, stage.overview, stage.rules, stage.requests().length];
  await stage.change("a", { bell: true });
  await stage.act("focus_right", "raise_window", "screen screen_1");
  [stage.windowLayout, stage.overview, stage.rules, stage.requests().length]
    .forEach((report, index) => assert.equal(report, before[index]));
});
