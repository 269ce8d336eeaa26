import assert from "node:assert/strict";
import { RESERVED } from "../../components/base/reports/shell.ts";
import { type Stage, startStage } from "./stage.ts";

const BIG = { width: 80, height: 24 };
const SMALL = { width: 40, height: 10 };

function showing(stage: Stage): string {
  return stage.overview.screens.filter(({ display }) => display)
    .map(({ name, display }) => `${display}:${name}`).sort().join(" ");
}

async function use(stage: Stage, monitor: string): Promise<void> {
  stage.layout.useDisplay(monitor);
  await stage.settle();
}

Deno.test("screens keep their order while the user goes back and forth", async () => {
  using stage = await startStage();
  const seen = [];
  for (
    const action of [
      "screen 3",
      "next_screen",
      "prev_screen",
      "prev_screen",
      "last_screen",
      "last_screen",
    ]
  ) {
    await stage.act(action);
    seen.push(showing(stage).at(-1));
  }
  assert.deepEqual(seen, ["3", "1", "3", "2", "3", "2"]);
  assert.deepEqual(stage.overview.screens.map(({ name }) => name), [
    "screen_1",
    "screen_2",
    "screen_3",
  ]);
});

Deno.test("screens are added and named, and found by that name", async () => {
  using stage = await startStage();
  await stage.act("new_screen mail", "screen 1", "name_screen code", "screen mail");
  assert.equal(showing(stage), "one:screen_4");
  assert.deepEqual(stage.overview.screens.map(({ title }) => title), [
    "code",
    undefined,
    undefined,
    "mail",
  ]);
  assert.throws(() => stage.layout.act("name_screen", "code"), /another screen is called "code"/);
  assert.throws(() => stage.layout.act("screen"), /needs a target/);
  for (let count = 4; count < 99; count++) stage.layout.act("new_screen");
  assert.throws(() => stage.layout.act("new_screen"), /99 screens already/);
});

Deno.test("a window sent to another screen gets a tile there, and the user stays", async () => {
  using stage = await startStage();
  await stage.openAll("a", "b", "c");
  await stage.act("move_to_screen screen_2", "move_to_screen screen_2");
  assert.deepEqual([stage.rects, stage.focused], [{ a: "1,1,78x22" }, "a"]);
  await stage.act("screen screen_2");
  assert.deepEqual([stage.rects, stage.focused], [{ c: "1,1,38x22", b: "41,1,38x22" }, "b"]);
});

Deno.test("windows leave the reserved row free, down to one cell", async () => {
  using stage = await startStage();
  await stage.bench.setRom(RESERVED, { top: 1, bottom: 0, left: 0, right: 0 });
  await stage.openAll("a", "b");
  assert.equal(stage.rects.a, "1,2,38x21");
  await stage.monitors({ width: 1, height: 1 });
  assert.deepEqual([stage.asked("a"), stage.asked("b"), stage.focused], ["1x1", "1x1", "b"]);
});

Deno.test("a second monitor has its own size, screen and focus", async () => {
  using stage = await startStage();
  await stage.open("a");
  await stage.monitors(BIG, SMALL);
  assert.equal(showing(stage), "one:screen_1 two:screen_2");
  await use(stage, "two");
  assert.equal(stage.focused, undefined);
  await stage.open("b");
  assert.deepEqual(stage.rects, { a: "1,1,78x22", b: "81,1,38x8" });
  await stage.act("next_window");
  assert.equal(stage.focused, "b");
  await use(stage, "one");
  assert.equal(stage.focused, "a");
});

Deno.test("a monitor fetches a free screen, and trades one that is in use", async () => {
  using stage = await startStage();
  await stage.monitors(BIG, SMALL);
  await use(stage, "two");
  await stage.act("screen 3");
  assert.equal(showing(stage), "one:screen_1 two:screen_3");
  await stage.act("screen 1");
  assert.equal(showing(stage), "one:screen_3 two:screen_1");
});

Deno.test("the screens of a monitor that goes stay reachable", async () => {
  using stage = await startStage();
  await stage.open("a");
  await stage.monitors(BIG, SMALL);
  await use(stage, "two");
  await stage.open("b");
  await stage.monitors(BIG);
  assert.deepEqual([stage.stack, stage.focused], [["a"], "a"]);
  await stage.act("screen 2");
  assert.deepEqual(stage.rects, { b: "1,1,78x22" });
});

const DISPLAYS = `<display name="first"/> <display name="second"/>
  <display name="picked"><capture label="nine"/><capture label_prefix="tw"/></display>
  <display name="own" xpos="10" ypos="2" width="20" height="8"/>
  ${
  ["first", "second", "picked", "own"].map((name) =>
    `<screen name="${name}" display="${name}"/><assign label="${name}" target="${name}"/>`
  ).join("")
}
  <screen name="all"/> <assign label="all" target="all"/>`;

Deno.test("a display has its own rectangle, a captured monitor, or the next one", async () => {
  using stage = await startStage({ rules: DISPLAYS });
  await stage.monitors(BIG, SMALL);
  await stage.openAll("first", "second", "picked", "own", "all");
  assert.deepEqual(stage.rects, {
    first: "1,1,78x22",
    picked: "81,1,38x8",
    own: "11,3,18x6",
    all: "1,1,118x22",
  });
  await stage.act("screen second");
  assert.deepEqual(stage.stack.toSorted(), ["all", "first", "own", "second"]);
});

Deno.test("with one monitor, the screens of all displays take turns on it", async () => {
  using stage = await startStage({ rules: DISPLAYS });
  await stage.openAll("first", "second", "picked", "all");
  for (const name of ["first", "second", "picked", "all"]) {
    await stage.act(`screen ${name}`);
    assert.deepEqual(stage.rects, { [name]: "1,1,78x22" });
  }
});
