import assert from "node:assert/strict";
import { writeXml } from "../../config/write_xml.ts";
import { AUTOMATIC, startStage } from "./stage.ts";

const ROWS = `<screen name="screen_1"><column><row name="up"/><row name="down"/></column></screen>
  <assign label="a" target="down"/> <assign label="b" target="up"/>`;
const IN_ROWS = { a: "1,13,78x10", b: "1,1,78x10" };

async function savedWith(...labels: string[]): Promise<string> {
  using stage = await startStage();
  await stage.openAll(...labels);
  return stage.writes.at(-1)!;
}

Deno.test("a remembered tile takes no space until its window is back", async () => {
  using stage = await startStage({ file: await savedWith("a", "b", "c") });
  await stage.open("c");
  assert.deepEqual(stage.rects, { c: "1,1,78x22" });
  await stage.open("a");
  assert.deepEqual(stage.rects, { a: "1,1,38x22", c: "41,1,38x22" });
  await stage.open("b", { how: "down", beside: stage.id("a") });
  assert.deepEqual(stage.rects, { a: "1,1,38x10", b: "1,13,38x10", c: "41,1,38x22" });
});

Deno.test("only the newest 256 absent windows are remembered", async () => {
  const old = Array.from(
    { length: 300 },
    (_, i) => `<assign label="${i}" target="screen_1" xpos="1" ypos="1" auto="yes"/>`,
  );
  using stage = await startStage({ file: `<rules>${old.join("")}${AUTOMATIC}</rules>` });
  await stage.open("new");
  assert.deepEqual(stage.assigns.slice(-2).map(({ label }) => label), ["255", undefined]);
});

Deno.test("the layouter's own writes undo nothing, however late they come back", async () => {
  using stage = await startStage();
  await stage.openAll("a", 'odd \x07 "<&\n\ud800 label ', "c");
  await stage.act(
    "toggle_fullscreen",
    "toggle_fullscreen",
    "toggle_fullscreen",
    "toggle_fullscreen",
    "move_left",
  );
  const { rects, writes: { length } } = stage;
  for (const text of stage.writes) {
    await stage.store(text);
    await stage.store(text);
    assert.deepEqual(stage.rects, rects);
  }
  assert.equal(stage.writes.length, length);
});

Deno.test("an earlier save that the user puts back applies", async () => {
  using stage = await startStage();
  await stage.openAll("a", "b");
  const [earlier, rects] = [stage.writes.at(-1)!, stage.rects];
  await stage.act("move_left");
  await stage.store(stage.writes.at(-1)!);
  await stage.store(earlier);
  assert.deepEqual(stage.rects, rects);
});

Deno.test("an edit rearranges the screen, and the file stays as it was written", async () => {
  using stage = await startStage();
  await stage.openAll("a", "b");
  await stage.store(stage.writes.at(-1)!);
  const { length } = stage.writes;
  await stage.store(`<rules><!-- mine -->${ROWS}</rules>`);
  assert.deepEqual(stage.rects, IN_ROWS);
  assert.match(writeXml(stage.rules), /<row name="up"\/>/);
  assert.equal(stage.writes.length, length);
});

Deno.test("an edit is saved again if an older write is about to replace it", async () => {
  using stage = await startStage();
  await stage.openAll("a", "b");
  const late = stage.writes.at(-1)!;
  await stage.store(`<rules>${ROWS}</rules>`);
  await stage.store(late);
  assert.deepEqual(stage.rects, IN_ROWS);
  assert.match(stage.writes.at(-1)!, /<row name="up"\/>/);
});

Deno.test("a mistake in an edit gets a warning with its line", async () => {
  using stage = await startStage();
  await stage.store('<rules><screen name="desk"/>\n<assign label="a" target="dsek"/></rules>');
  assert.deepEqual(stage.bench.warnings, [
    'rules.xml:2: unknown target "dsek", did you mean "desk"?',
  ]);
});

for (
  const [kind, file, cause] of [
    ["cut off", "<rules><screen name=", /rules\.xml:1: /],
    ["of something else", "<config/>", /the root is <config>/],
    ["from a newer nitwm", '<rules version="2"/>', /needs a newer nitwm/],
  ] as const
) {
  Deno.test(`a file that is ${kind} is kept aside, and the config's rules apply`, async () => {
    using stage = await startStage({ rules: ROWS, file });
    await stage.openAll("a", "b");
    assert.deepEqual([stage.rects, stage.keptAside], [IN_ROWS, [file]]);
    assert.equal(stage.bench.warnings.length, 1);
    assert.match(stage.bench.warnings[0], cause);
  });
}

Deno.test("a damaged edit changes nothing", async () => {
  using stage = await startStage();
  await stage.openAll("a", "b");
  const { rects } = stage;
  await stage.store("<rules>");
  await stage.store("<rules>");
  assert.deepEqual([stage.rects, stage.keptAside], [rects, ["<rules>"]]);
});

Deno.test("the config wins if its rules have changed since the save", async () => {
  using stage = await startStage({ rules: ROWS, file: await savedWith("a", "b") });
  await stage.openAll("a", "b");
  assert.deepEqual(stage.rects, IN_ROWS);
});

Deno.test("a live config rearranges the screen only if its rules have changed", async () => {
  using stage = await startStage();
  await stage.openAll("a", "b");
  await stage.act("move_left");
  await stage.configure(AUTOMATIC);
  assert.equal(stage.rects.b, "1,1,38x22");
  await stage.configure(ROWS);
  assert.deepEqual([stage.rects, stage.focused], [IN_ROWS, "b"]);
});

Deno.test("layout, focus and history outlast a restart, though the disk lags", async () => {
  using stage = await startStage();
  await stage.openAll("a", "b", "c");
  await stage.store(stage.writes[1]);
  await stage.focus("a");
  await stage.act("move_right");
  const { overview } = stage;
  await stage.restart();
  assert.notEqual(stage.overview, overview);
  assert.deepEqual(stage.overview, overview);
});

Deno.test("new rules leave the windows that they do not name on their screens", async () => {
  using stage = await startStage();
  await stage.open("a");
  await stage.open("b", { newScreen: true });
  await stage.configure(`<assign label="mail" target="screen_3"/> ${AUTOMATIC}`);
  assert.deepEqual([stage.stack, stage.window("a").screen], [["b"], "screen_1"]);
});
