import assert from "node:assert/strict";
import { type Stage, startStage } from "./stage.ts";

const floatAt = (x: number, y: number, width = 20, height = 6) =>
  ({ how: "float", at: { x, y, width, height } }) as const;

function closeRequests(stage: Stage): number {
  return stage.requests().flat().filter(({ width, height }) => !width && !height).length;
}

Deno.test("a float with no size takes 60% of its target, above the tiles", async () => {
  using stage = await startStage();
  await stage.open("f", { how: "float" });
  await stage.open("tile");
  await stage.act("raise_window");
  assert.deepEqual(stage.rects, { f: "16,5,48x14", tile: "1,1,78x22" });
  assert.deepEqual(stage.stack, ["f", "tile"]);
});

Deno.test("a tile that floats frees its space, and gets the same place back", async () => {
  using stage = await startStage();
  await stage.openAll("a", "b", "c");
  await stage.focus("a");
  const { rects } = stage;
  await stage.act("toggle_float");
  assert.deepEqual(stage.rects, { a: "16,5,48x14", b: "1,1,78x10", c: "1,13,78x10" });
  await stage.act("toggle_float");
  assert.deepEqual(stage.rects, rects);
});

Deno.test("a rule with place=float floats new windows until they close", async () => {
  using stage = await startStage({
    rules: '<screen/><assign label_prefix="" place="float" width="30" height="8"/>',
  });
  await stage.openAll("a", "b");
  assert.deepEqual(stage.rects, { a: "25,8,30x8", b: "29,10,30x8" });
  await stage.close("a");
  assert.deepEqual(stage.assigns.map(({ label, auto }) => [label, auto]), [["b", "yes"], [
    undefined,
    undefined,
  ]]);
});

Deno.test("a policy floats its window, maximized if it says so", async () => {
  using stage = await startStage({
    config: '<policy label_prefix="calc" xpos="10" ypos="4" maximized="yes"/>',
  });
  await stage.open("sh");
  await stage.open("calc 1", {}, { width: 20, height: 6 });
  assert.equal(stage.rects["calc 1"], "1,1,78x22");
  await stage.act("toggle_fullscreen");
  assert.deepEqual(stage.rects, { sh: "1,1,78x22", "calc 1": "10,4,20x6" });
});

Deno.test("a title stays within reach, and the rule stays as it is", async () => {
  using stage = await startStage();
  await stage.open("far", floatAt(500, 300));
  await stage.open("before", floatAt(-500, -300));
  assert.deepEqual(stage.rects, { far: "59,17,20x6", before: "1,1,20x6" });
  await stage.monitors({ width: 600, height: 400 });
  assert.equal(stage.rects.far, "500,300,20x6");
});

Deno.test("floats move, resize and take the focus by direction", async () => {
  using stage = await startStage();
  await stage.open("left", floatAt(5, 5));
  await stage.open("right", floatAt(40, 5));
  await stage.act("move_right", "move_down", "resize_right", "resize_up", "focus_left");
  assert.equal(stage.rects.right, "42,6,22x5");
  assert.deepEqual([stage.focused, stage.stack[0]], ["left", "left"]);
});

Deno.test("a float dragged out of a column stays where it is dropped", async () => {
  using stage = await startStage({
    rules: `<screen><column width="20"/><column name="main"/></screen>
      <assign label="f" target="main" xpos="5" ypos="3" width="20" height="6"/>`,
  });
  await stage.open("f");
  await stage.drag("f", "title", [30, 2], [30, 2]);
  assert.equal(stage.assigns[0].target, "main");
  await stage.drag("f", "title", [30, 2], [10, 4]);
  assert.deepEqual([stage.rects.f, stage.assigns[0].target], ["5,5,20x6", "screen_1"]);
});

Deno.test("the focus never lands behind a maximized float", async () => {
  using stage = await startStage();
  await stage.open("tile");
  await stage.open("small", floatAt(5, 5));
  await stage.open("big", floatAt(40, 5));
  await stage.act("toggle_fullscreen", "next_window");
  assert.deepEqual([stage.stack[0], stage.window("big").maximized], ["small", true]);
  await stage.act("next_window");
  assert.deepEqual([stage.focused, stage.window("big").maximized], ["tile", false]);
});

Deno.test("the closer asks each time that it is pressed and released, even on a tile", async () => {
  using stage = await startStage();
  await stage.open("a");
  await stage.drag("a", "closer", [77, 0], [77, 0]);
  await stage.act("close_window");
  assert.equal(closeRequests(stage), 2);
  await stage.pull("a", "closer", [77, 0], [50, 9]);
  await stage.point([50, 9], "a");
  await stage.button("release");
  await stage.open("b");
  assert.equal(closeRequests(stage), 2);
});

Deno.test("bindings for drag and drop do not make a button fire twice", async () => {
  using stage = await startStage({
    config: '<press key="BTN_LEFT" action="drag"><release key="BTN_LEFT" action="drop"/></press>',
  });
  await stage.openAll("a", "b");
  await stage.drag("a", "maximizer", [34, 0], [34, 0]);
  assert.deepEqual([stage.focused, stage.window("a").maximized], ["a", true]);
  await stage.drag("a", "closer", [77, 0], [77, 0]);
  assert.equal(closeRequests(stage), 1);
});

for (const follows of [true, false]) {
  Deno.test(`hovering ${follows ? "focuses without a raise" : "leaves the focus"}`, async () => {
    using stage = await startStage({ config: `<focus follows_pointer="${follows}"/>` });
    await stage.open("back", floatAt(5, 5));
    await stage.open("front", floatAt(15, 5));
    await stage.point([6, 6], "back");
    await stage.point([0, 0]);
    assert.deepEqual([stage.focused, stage.stack[0]], [follows ? "back" : "front", "front"]);
  });
}

Deno.test("a scratch window hides, and comes back on whichever screen is current", async () => {
  using stage = await startStage();
  await stage.open("work");
  await stage.open("scratch", floatAt(5, 5));
  await stage.act("toggle_visible scratch");
  assert.deepEqual([stage.stack, stage.focused], [["work"], "work"]);
  await stage.act("screen screen_2", "toggle_visible scratch");
  assert.deepEqual([stage.rects, stage.focused], [{ scratch: "5,5,20x6" }, "scratch"]);
});
