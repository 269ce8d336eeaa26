import assert from "node:assert/strict";
import { HOST, SWITCHES } from "../../components/base/reports/desktop.ts";
import { NITPICKER_FOCUS, XRAY } from "../../components/base/reports/nitpicker.ts";
import { RGB } from "../../terminal/cells/cell.ts";
import { filled, rect, startStand } from "./stand.ts";

const GREY = { fg: RGB | 0xc8c8c8, bg: RGB | 0xc8c8c8 };
const CURRENT = `<domain name="apps" layer="2" color="#4080ff" focus="click"/>
  <default-policy domain="apps"/>`;
const OLDER = `<report focus="yes"/>
  <domain name="apps" layer="2" color="#4080ff"/> <default-policy domain="apps"/>
  <domain name="bar" layer="1" xray="none"/> <policy label="bar" domain="bar"/>
  <domain name="swarm" layer="2" xray="opaque" color="#00ff00"/> <policy label="swarm" domain="swarm"/>
  <global-key name="KEY_F8" operation="xray"/> <global-key name="KEY_F9" operation="kill"/>`;

Deno.test("a domain is tinted, framed and labelled, and untinted while it has the focus", async () => {
  using stand = await startStand(CURRENT);
  await stand.show("a", rect(1, 1, 5, 2), filled(5, 2, ".", GREY));
  await stand.show("b", rect(9, 1, 3, 2), filled(3, 2, ".", GREY));
  assert.equal(stand.cell(1, 2).bg, RGB | 0x7484a3);
  assert.equal(stand.cell(0, 0).fg, RGB | 0x4080ff);
  assert.equal(stand.input("m(0,0)"), "", "a frame takes no hits");
  stand.input("m(1,1) +BTN_LEFT -BTN_LEFT");
  assert.deepEqual(stand.lines().slice(0, 4), [
    "┏━━━━━┓ ┌───┐",
    "┃..a..┃ │.b.│",
    "┃.....┃ │...│",
    "┗━━━━━┛ └───┘",
  ]);
  assert.deepEqual([stand.cell(1, 2).bg, stand.cell(9, 2).bg], [GREY.bg, GREY.bg]);
  await stand.bench.setRom(HOST, { ...HOST.empty, unicode: false });
  assert.equal(stand.lines()[0], "#=====# +---+");
});

Deno.test("a label moves out from under the views in front", async () => {
  using stand = await startStand(CURRENT);
  (await stand.show("editor", rect(10, 5, 40, 10), filled(1, 1, "_"))).view.title("a.txt");
  assert.equal(stand.lines()[5].indexOf("editor a.txt"), 24);
  assert.deepEqual([stand.cell(24, 5).fg, stand.cell(31, 5).fg], [RGB | 0xffffff, RGB | 0x4080ff]);
  const { view } = await stand.show("other", rect(20, 3, 40, 6));
  assert.equal(stand.lines()[10].indexOf("editor a.txt"), 24);
  view.place(rect(20, 3, 40, 14));
  assert.equal(stand.lines()[5].slice(10, 20), "editor a.│");
});

Deno.test("X-ray frames, blocks or spares each domain of the older format", async () => {
  using stand = await startStand(OLDER);
  for (const [index, label] of ["app", "bar", "swarm"].entries()) {
    await stand.show(label, rect(1 + index * 8, 1, 5, 2), filled(5, 2, ".", GREY));
  }
  const plain = stand.lines();
  assert.deepEqual(plain.slice(0, 2), ["", " .....   .....   ....."]);
  assert.equal(stand.input("+F8 -F8"), "");
  assert.deepEqual(stand.lines().slice(0, 2), ["┌─────┐", "│.app.│  ....."]);
  assert.deepEqual([1, 9, 17].map((x) => stand.cell(x, 2).bg & 0xffffff), [
    0x7484a3,
    0xc8c8c8,
    0x00ff00,
  ]);
  stand.input("+F8 -F8");
  assert.deepEqual(stand.lines(), plain);
});

Deno.test("the xray ROM and the switch turn X-ray on too", async () => {
  using stand = await startStand(OLDER);
  await stand.show("app", rect(1, 1, 5, 2), filled(1, 1, "."));
  const exposed = (): boolean => stand.lines()[1].includes("app");
  await stand.bench.setRom(XRAY, true);
  assert.ok(exposed());
  await stand.bench.setRom(XRAY, false);
  assert.ok(!exposed());
  await stand.bench.setRom(SWITCHES, { ...SWITCHES.empty, xray: true });
  assert.ok(exposed());
});

Deno.test("kill mode tints all red, delivers nothing, and ends with its victim", async () => {
  using stand = await startStand(OLDER);
  const focus = () => stand.bench.report("nitpicker/focus", NITPICKER_FOCUS).who;
  const a = await stand.show("A", rect(10, 5, 40, 10), filled(1, 1, ".", GREY));
  const b = await stand.show("B", rect(55, 5, 20, 10));
  stand.input("m(12,6) +BTN_LEFT -BTN_LEFT");

  assert.equal(stand.input("+F9 -F9 +X -X paste wheel m(13,6)"), "");
  assert.equal(stand.cell(10, 6).bg, RGB | 0xe36464);
  assert.deepEqual(focus(), { label: "", domain: "", color: 0xff4444 });
  assert.doesNotMatch(stand.input("m(60,6) +BTN_LEFT -BTN_LEFT"), /BTN|m\(/);
  assert.ok(!stand.lines().join("").includes("B"));
  assert.deepEqual([a.gui.mode.killed, b.gui.mode.killed], [undefined, true]);
  assert.equal(stand.cell(10, 6).bg, GREY.bg);
  assert.equal(focus()?.label, "A");

  assert.equal(stand.input("+F9 -F9 +ESC -ESC +X -X"), "A:+X A:-X");
});
