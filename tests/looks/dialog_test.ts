/** The Dialog service alone on nitpicker, as its clients and the user meet it. */
import assert from "node:assert/strict";
import { FOCUS_ROM } from "../../components/base/reports/nitpicker.ts";
import { MODAL } from "../../components/base/reports/shell.ts";
import { surfaceLines } from "../../terminal/cells/text.ts";
import { textWidth } from "../../terminal/cells/width.ts";
import { parseChord } from "../../terminal/keys/chord.ts";
import type { InputEvent } from "../../terminal/keys/event.ts";
import { chordEvents, keyEvent, textEvents } from "../../terminal/keys/typing.ts";
import { startBench } from "../support/bench_env.ts";

const YES_NO = { y: "Close", n: "Keep" };
const FRUIT = [{ text: "apple" }, { text: "banana", detail: "yellow" }, { text: "cherry" }];

async function start() {
  const bench = await startBench(`
    <start name="nitpicker">
      <provides><service name="Gui"/><service name="Capture"/><service name="Event"/></provides>
      <config focus="rom">
        <domain name="all" layer="1" content="client" label="no" hover="always" focus="transient"/>
        <default-policy domain="all"/>
      </config>
    </start>
    <start name="dialog"><provides><service name="Dialog"/></provides></start>
    <start name="peer"/>`);
  await bench.setRom(FOCUS_ROM, "dialog");
  const env = bench.env("peer");
  const capture = await env.open("Capture", { name: "screen", size: { width: 60, height: 20 } });
  const keyboard = await env.open("Event", {});
  async function send(...events: InputEvent[]) {
    for (const event of events) {
      await bench.settled();
      keyboard.submit(event);
    }
    await bench.settled();
  }
  async function lines() {
    await bench.settled();
    return surfaceLines(capture.frame());
  }
  const clickAt = (x: number, y: number) =>
    send(
      { type: "motion", x, y, mods: 0 },
      keyEvent("press", "BTN_LEFT"),
      keyEvent("release", "BTN_LEFT"),
    );
  return {
    ...bench,
    capture,
    send,
    lines,
    clickAt,
    dialog: await env.open("Dialog", {}),
    another: () => env.open("Dialog", {}),
    screen: async () => (await lines()).join("\n"),
    keys: (chords: string) =>
      send(...chords.split(" ").flatMap((chord) => chordEvents(parseChord(chord)!))),
    async click(text: string) {
      const shown = await lines();
      const y = shown.findIndex((line) => line.includes(text));
      await clickAt(shown[y].indexOf(text), y);
    },
  };
}

Deno.test("a question takes its keys, and Enter alone does no harm", async () => {
  using desk = await start();
  const expected = {
    "x q y": "y",
    "Y": "y",
    "enter": "n",
    "left enter": "y",
    "esc": undefined,
    "ctrl+c": undefined,
  };
  for (const [keys, key] of Object.entries(expected)) {
    const answer = desk.dialog.choose("Close it?", YES_NO);
    await desk.keys(keys);
    assert.equal(await answer, key, keys);
  }
  assert.deepEqual(desk.warnings, []);
});

Deno.test("the mouse answers, picks and cancels", async () => {
  using desk = await start();
  const answer = desk.dialog.choose("Sure?", YES_NO);
  await desk.click("Close");
  const picked = desk.dialog.pick("Fruit", FRUIT);
  await desk.click("cherry");
  const cancelled = desk.dialog.prompt("Name", "x");
  await desk.clickAt(0, 0);
  assert.deepEqual(await Promise.all([answer, picked, cancelled]), ["y", 2, undefined]);
});

Deno.test("a prompt takes keys and a paste, and shows its cursor", async () => {
  using desk = await start();
  const answer = desk.dialog.prompt("Name", "old");
  await desk.keys("backspace");
  await desk.send({ type: "paste", bytes: new TextEncoder().encode("é\n") });
  const shown = await desk.lines();
  const { x, y } = desk.capture.frame().cursor!;
  assert.ok(shown[y].slice(0, x).endsWith("› olé"));
  await desk.keys("enter");
  assert.equal(await answer, "olé");
});

Deno.test("a list is searched by text and detail, and Enter waits for a match", async () => {
  using desk = await start();
  for (
    const [keys, index] of [["c r y", 2], ["y e l l", 1], ["z z enter ctrl+u down", 1]] as const
  ) {
    const picked = desk.dialog.pick("Fruit", FRUIT);
    await desk.keys(`${keys} enter`);
    assert.equal(await picked, index, keys);
  }
});

Deno.test("questions wait their turn, and go with their session", async () => {
  using desk = await start();
  const other = await desk.another();
  const answers = [other.prompt("First"), desk.dialog.prompt("Second"), other.prompt("Third")];
  assert.match(await desk.screen(), /First/);
  other[Symbol.dispose]();
  assert.match(await desk.screen(), /Second/);
  assert.equal(desk.report("dialog/modal", MODAL), "dialog");
  await desk.keys("a enter");
  assert.deepEqual(await Promise.all(answers), [undefined, "a", undefined]);
  assert.equal((await desk.screen()).trim(), "");
  assert.equal(desk.report("dialog/modal", MODAL), undefined);
});

Deno.test("every dialog fits every screen, and can be answered there", async () => {
  using desk = await start();
  const long = "日本語 words ".repeat(30);
  for (const [width, height] of [[1, 1], [2, 2], [7, 3], [9, 4], [20, 6], [200, 2], [3, 50]]) {
    desk.capture.resize({ width, height });
    const answers = [
      desk.dialog.choose(long, YES_NO),
      desk.dialog.prompt(long, "x"),
      desk.dialog.pick(long, [{ text: long, detail: long, note: long }, ...FRUIT]),
      desk.dialog.page(long, [{ heading: long, rows: [[long, long], ["a", "b"]] }]),
    ];
    for (const _ of answers) {
      await desk.keys("down");
      assert.ok((await desk.lines()).every((line) => textWidth(line) <= width));
      await desk.keys("enter");
    }
    assert.deepEqual(await Promise.all(answers), ["y", "x", 1, undefined], `${width}x${height}`);
  }
  assert.deepEqual(desk.warnings, []);
});

Deno.test("a typed line feed ends every dialog as Enter does", async () => {
  using desk = await start();
  const answers: unknown[] = [];
  const asked = [
    desk.dialog.prompt("Name", ""),
    desk.dialog.pick("Fruit", FRUIT),
    desk.dialog.choose("Close it?", YES_NO),
    desk.dialog.page("Help", []),
  ];
  for (const answer of asked) answer.then((value) => answers.push(value));
  await desk.send(...textEvents("logs\ncherry\n\n\n"));
  assert.deepEqual(answers, ["logs", 2, "n", undefined]);
});
