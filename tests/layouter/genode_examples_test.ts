import assert from "node:assert/strict";
import { childrenOf } from "../../config/xml.ts";
import { FOCUS_REQUEST } from "../../components/base/reports/window_stack.ts";
import { type Stage, startStage, targetRects } from "./stage.ts";

const SELECTORS = {
  A: 'label_suffix=" -> log"',
  B: 'label_prefix="apps"',
  C: 'label_prefix="apps -> edit"',
  D: 'label="apps -> edit -> main"',
};
const LABELS = [
  "apps -> edit -> main",
  "apps -> edit -> log",
  "apps2 -> log",
  "sys -> log",
  "clock",
];

/** Each selector puts its windows in a column of its own, from which its letter is read back. */
async function matches(node: (selector: string, x: number) => string, more = "", asRules = true) {
  const nodes = Object.values(SELECTORS).map((selector, i) => node(selector, i + 1)).join("") +
    more;
  const screen = '<screen name="desk"/>';
  using stage = await startStage(
    asRules ? { rules: screen + nodes } : { rules: screen, config: nodes },
  );
  await stage.openAll(...LABELS);
  return LABELS.map((label) => stage.window(label)).map((w) => w.visible ? " ABCD*"[w.x] : "-");
}

Deno.test("the first assign that matches applies, and a window without one is not shown", async () => {
  const found = await matches((selector, x) =>
    `<assign ${selector} target="desk" xpos="${x}" ypos="1"/>`
  );
  assert.deepEqual(found, ["B", "A", "A", "A", "-"]);
});

Deno.test("the best policy that matches applies, and else the default one", async () => {
  const policy = (selector: string, x: number) => `<policy ${selector} xpos="${x}" ypos="1"/>`;
  const found = await matches(policy, '<default-policy xpos="5" ypos="1"/>', false);
  assert.deepEqual(found, ["D", "C", "B", "A", "*"]);
});

Deno.test("the last weighted column gets the remainder", async () => {
  const columns = (...attrs: string[]) =>
    targetRects(
      `<screen>${attrs.map((a, i) => `<column name="${"abc"[i]}" ${a}/>`).join("")}</screen>`,
      { width: 80, height: 24 },
    );
  assert.deepEqual(await columns("", "", ""), { a: "0,0,26x24", b: "26,0,26x24", c: "52,0,28x24" });
  assert.deepEqual(await columns('weight="2"', 'width="15"', ""), {
    a: "0,0,43x24",
    b: "43,0,15x24",
    c: "58,0,22x24",
  });
  assert.deepEqual(await columns('width="50"', 'width="31"'), {});
  assert.deepEqual(await columns('weight="1"', 'width="70"', 'weight="0"'), {
    a: "0,0,10x24",
    b: "10,0,70x24",
    c: "80,0,1x24",
  });
});

Deno.test("weights divide without losing a cell to rounding", async () => {
  const screen = '<screen><column name="a" weight="7"/><column weight="3"/></screen>';
  assert.deepEqual(await targetRects(screen, { width: 90, height: 9 }), { a: "0,0,63x9" });
});

Deno.test("fixed sizes that do not fit get one warning", async () => {
  using stage = await startStage({
    rules:
      '<screen name="desk"><column width="50"/><column width="31"/></screen><assign target="desk"/>',
  });
  await stage.openAll("a", "b");
  assert.equal(stage.bench.warnings.length, 1);
  assert.match(stage.bench.warnings[0], /fixed sizes in "desk" do not fit/);
  assert.equal(stage.rects.a, "1,1,78x22");
});

const nesting = (up = "") =>
  `<screen>
  <column name="side" width="20"/>
  <column name="main" weight="3">
    <row name="bar" height="1"/> <row name="up" weight="2" ${up}/>
    <row> <column name="l"/> <column name="r"/> </row>
  </column>
  <column name="aux"/>
</screen>`;
const WIDE = { width: 100, height: 30 };

Deno.test("columns and rows nest", async () => {
  assert.deepEqual(await targetRects(nesting(), WIDE), {
    side: "0,0,20x30",
    main: "20,0,60x30",
    bar: "20,0,60x1",
    up: "20,1,60x19",
    l: "20,20,30x10",
    r: "50,20,30x10",
    aux: "80,0,20x30",
  });
});

for (const [layer, stack] of [["", ["calc", "edit"]], ['layer="1"', ["edit", "calc"]]] as const) {
  Deno.test(`a tile is cut to its client, and ${stack[0]} is in front with ${layer || "no layer"}`, async () => {
    using stage = await startStage({
      size: WIDE,
      rules: `${nesting(layer)} <assign label="edit" target="up"/>
        <assign label="calc" target="main" xpos="5" ypos="3" width="20" height="6"/>`,
    });
    await stage.open("edit", {}, { width: 80, height: 10, stubborn: true });
    await stage.open("calc", {}, { width: 20, height: 6 });
    assert.deepEqual(stage.rects, { edit: "21,2,58x10", calc: "25,3,20x6" });
    assert.equal(stage.asked("edit"), "58x17");
    assert.deepEqual(stage.stack, stack);
  });
}

Deno.test("windows at any position cascade, each wholly visible", async () => {
  using stage = await startStage({
    size: WIDE,
    rules: '<screen name="desk"/><assign label_prefix="" target="desk" xpos="any" ypos="any"/>',
  });
  for (let i = 0; i < 20; i++) await stage.open(`w${i}`, {}, { width: 36, height: 12 });
  for (const { x, y, width, height } of stage.overview.windows) {
    assert.ok(x >= 1 && y >= 1 && x + width <= 99 && y + height <= 29, `${x},${y}`);
  }
  assert.equal(new Set(Object.values(stage.rects)).size, 20);
});

async function withWildcard(): Promise<Stage> {
  const stage = await startStage({
    rules: `<screen name="desk"/>
      <assign label="mail" target="desk" xpos="2" ypos="2" width="30" height="8"/>
      <assign label="mon" target="desk" xpos="40" ypos="5" width="30" height="10"/>
      <assign label_prefix="" target="desk" xpos="4" ypos="3"/>`,
  });
  await stage.open("mon", {}, { width: 30, height: 10 });
  await stage.open("sh", {}, { width: 40, height: 12 });
  return stage;
}

const numbers = (xpos: number, ypos: number, width: number, height: number) => ({
  target: "desk",
  xpos: `${xpos}`,
  ypos: `${ypos}`,
  width: `${width}`,
  height: `${height}`,
});

Deno.test("a window held by a wildcard gets an exact rule in the first place", async () => {
  using stage = await withWildcard();
  assert.deepEqual(stage.assigns, [
    { label: "sh", ...numbers(4, 3, 40, 12) },
    { label: "mon", ...numbers(40, 5, 30, 10) },
    { label: "mail", ...numbers(2, 2, 30, 8) },
    { label_prefix: "", target: "desk", xpos: "4", ypos: "3" },
  ]);
  await stage.close("sh");
  assert.equal(childrenOf(stage.rules, "assign")[0].attrs.label, "sh");
});

Deno.test("dragging a title moves and raises the window", async () => {
  using stage = await withWildcard();
  await stage.drag("mon", "title", [50, 4], [44, 9]);
  assert.deepEqual(stage.assigns.map(({ label }) => label), ["mon", "sh", "mail", undefined]);
  assert.deepEqual(stage.assigns[0], { label: "mon", ...numbers(34, 10, 30, 10) });
});

Deno.test("a dragged edge stops at the opposite one, and at the target's", async () => {
  using stage = await withWildcard();
  await stage.pull("sh", "bottom_right", [44, 15], [54, 0]);
  assert.equal(stage.asked("sh"), "50x1");
  await stage.point([200, 200]);
  assert.equal(stage.asked("sh"), "75x20");
});

for (
  const [stubborn, saved] of [[false, numbers(1, 3, 43, 12)], [
    true,
    numbers(4, 3, 40, 12),
  ]] as const
) {
  Deno.test(`a drop saves the size of a client that ${stubborn ? "refuses" : "complies"}`, async () => {
    using stage = await withWildcard();
    await stage.change("sh", { stubborn });
    await stage.pull("sh", "left", [3, 8], [0, 8]);
    assert.equal(stage.asked("sh"), "43x12");
    await stage.button("release");
    assert.deepEqual(stage.assigns[0], { label: "sh", ...saved });
  });
}

Deno.test("the far edge stays put while a client picks a size of its own", async () => {
  using stage = await startStage();
  const at = { x: 10, y: 5, width: 40, height: 10 };
  await stage.open("sh", { how: "float", at }, { width: 40, height: 10, stubborn: true });
  await stage.pull("sh", "left", [9, 8], [4, 8]);
  assert.equal(stage.asked("sh"), "45x10");
  assert.equal(stage.rects.sh, "10,5,40x10");
  const reports = stage.requests().length;
  await stage.change("sh", { width: 44 });
  assert.equal(stage.rects.sh, "6,5,44x10");
  assert.equal(stage.requests().length, reports, "it does not ask twice for one size");
  assert.deepEqual(stage.windowLayout.boundaries[0].windows[0].highlight, {
    part: "left",
    pressed: true,
  });
});

Deno.test("the border of a window that cannot be resized moves it", async () => {
  using stage = await withWildcard();
  await stage.change("sh", { resizeable: false });
  await stage.drag("sh", "left", [3, 8], [5, 9]);
  assert.equal(stage.rects.sh, "6,4,40x12");
});

Deno.test("a maximized float keeps its numbers for later", async () => {
  using stage = await withWildcard();
  await stage.change("sh", { stubborn: true });
  await stage.act("toggle_fullscreen");
  assert.deepEqual(stage.assigns[0], { label: "sh", ...numbers(4, 3, 40, 12), maximized: "yes" });
  assert.equal(stage.rects.sh, "1,1,40x12");
  await stage.change("sh", { width: 78, height: 22 });
  assert.equal(stage.rects.sh, "1,1,78x22");
  await stage.act("toggle_fullscreen");
  assert.match(stage.rects.sh, /^4,3,/);
  assert.equal(stage.asked("sh"), "40x12");
});

Deno.test("a title dropped on another hand-written tile swaps the two", async () => {
  using stage = await startStage({
    rules: `<screen><column name="west"/><column name="east"/></screen>
      <assign label="b" target="east"/> <assign label="a" target="west"/>`,
  });
  await stage.openAll("a", "b");
  await stage.drag("a", "title", [10, 0], [60, 10]);
  assert.deepEqual(stage.assigns, [{ label: "a", target: "east" }, { label: "b", target: "west" }]);
  assert.deepEqual(stage.rects, { a: "41,1,38x22", b: "1,1,38x22" });
});

async function withTwoScreens(): Promise<Stage> {
  const stage = await startStage({
    rules: `<screen name="one"/> <screen name="two"/>
      <assign label="a" target="one"/> <assign label="b" target="two"/>`,
  });
  await stage.openAll("b", "a");
  return stage;
}

Deno.test("showing a screen moves it to the front and focuses its window", async () => {
  using stage = await withTwoScreens();
  await stage.act("screen two");
  assert.deepEqual(childrenOf(stage.rules, "screen").map(({ attrs }) => attrs.name), [
    "two",
    "one",
  ]);
  assert.deepEqual([stage.stack, stage.focused], [["b"], "b"]);
});

Deno.test("a window that is picked up comes along to the next screen", async () => {
  using stage = await withTwoScreens();
  await stage.act("pick_up", "screen two", "place_down");
  assert.deepEqual(stage.assigns, [{ label: "a", target: "two" }, { label: "b", target: "two" }]);
  assert.deepEqual([stage.stack, stage.focused], [["a", "b"], "a"]);
  await stage.act("screen one");
  assert.deepEqual(stage.stack, []);
});

Deno.test("a focus request raises all that it matches, once for each id", async () => {
  using stage = await startStage({ rules: '<screen name="desk"/><assign target="desk"/>' });
  await stage.openAll("app 1", "app 2", "other");
  const { history } = stage.overview;
  await stage.bench.setRom(FOCUS_REQUEST, { id: 7, label: "app" });
  assert.deepEqual([stage.stack, stage.focused], [["app 2", "app 1", "other"], "app 2"]);
  assert.deepEqual(stage.overview.history, history);
  await stage.bench.setRom(FOCUS_REQUEST, { id: 7, label: "other" });
  assert.equal(stage.focused, "app 2");
});

Deno.test("hidden windows, invisible rules, missing targets and high layers show nothing", async () => {
  using stage = await startStage({
    rules: `<screen name="desk"><column name="deep" layer="10000"/></screen>
      <assign label="off" target="desk" visible="no"/> <assign label="lost" target="nowhere"/>
      <assign label="deep" target="deep"/> <assign target="desk"/>`,
  });
  await stage.openAll("shown", "off", "lost", "deep");
  await stage.open("hidden", {}, { hidden: true });
  await stage.act("next_window");
  assert.deepEqual([stage.stack, stage.focused], [["shown"], "shown"]);
  assert.equal(stage.assigns.find(({ label }) => label === "off")!.visible, "no");
  assert.throws(() => stage.layout.focus(stage.id("lost")), /no rule shows window @3/);
});

Deno.test("free arranging sizes by the outer quarters and moves by the middle", async () => {
  using stage = await withWildcard();
  await stage.act("free_arrange");
  await stage.drag("sh", undefined, [24, 9], [25, 10]);
  assert.equal(stage.rects.sh, "5,4,40x12");
  await stage.drag("sh", undefined, [40, 15], [42, 16]);
  assert.equal(stage.rects.sh, "5,4,42x13");
});
