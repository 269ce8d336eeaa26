import assert from "node:assert/strict";
import type { ReportType } from "../../components/base/report.ts";
import {
  CLICKED,
  DISPLAYS,
  FOCUS_ROM,
  GLOBAL_KEYS,
  KEYSTATE,
  NITPICKER_FOCUS,
  NITPICKER_HOVER,
  NITPICKER_POINTER,
} from "../../components/base/reports/nitpicker.ts";
import { writeXml } from "../../config/write_xml.ts";
import { rect, type Stand, startStand } from "./stand.ts";

const CONFIG = `
  <report focus="yes" hover="yes" pointer="yes" keystate="yes" clicked="yes" displays="yes"/>
  <domain name="top" layer="1" content="client" label="no" hover="always" focus="transient"/>
  <domain name="apps" layer="2" color="#4080ff" focus="click" ypos="1" height="-1"/>
  <policy label="bar" domain="top"/> <default-policy domain="apps"/>
  <global-key name="KEY_F5" label="menu"/> <global-key name="KEY_F5" label="bar"/>
  <global-key name="KEY_LEFTMETA" label="bar"/>`;

async function start(attributes = "") {
  const stand = await startStand(CONFIG, { attributes });
  await stand.show("bar", rect(0, 0, 80, 1));
  const a = await stand.show("A", rect(10, 4, 40, 10));
  const b = await stand.show("B", rect(55, 4, 20, 10));
  stand.input("m(0,23)");
  return Object.assign(stand, { a, b });
}

async function startWithFocusOnA() {
  const stand = await start();
  stand.input("m(12,6) +BTN_LEFT -BTN_LEFT");
  return stand;
}

function xml<T>({ bench }: Stand, type: ReportType<T>): string {
  const node = type.toXml(bench.report(`nitpicker/${type.name}`, type));
  return writeXml(node).replace(/\n\s*/g, "");
}

Deno.test("input goes where hover, focus, drags and global keys send it", async () => {
  using stand = await start();
  const table = [
    ["m(12,6)", "A:m(12,5)"],
    ["m(13,6)", ""],
    ["+BTN_LEFT", "A:m(13,5) A:focus_enter A:+BTN_LEFT"],
    ["m(60,6)", "A:m(60,5)"],
    ["-BTN_LEFT", "A:-BTN_LEFT A:leave B:m(60,5) A:leave"],
    ["+X +F5 -F5 -X", "A:+X A:+F5 A:-F5 A:-X"],
    ["+F5 +1 -F5 -1", "bar:m(60,6) bar:+F5 bar:+1 bar:-F5 bar:-1 bar:leave"],
    ["m(3,0)", "B:leave bar:m(3,0) bar:m(3,0)"],
    ["+BTN_LEFT", "A:focus_leave bar:m(3,0) bar:focus_enter bar:m(3,0) bar:+BTN_LEFT"],
    ["-BTN_LEFT", "bar:-BTN_LEFT bar:focus_leave A:focus_enter"],
    ["m(3,20) +BTN_LEFT -BTN_LEFT", "bar:leave"],
    ["+X -X", "A:+X A:-X"],
  ];
  for (const [input, delivered] of table) assert.equal(stand.input(input), delivered, input);
});

Deno.test("a global key goes to the first rule whose session exists now", async () => {
  using stand = await startWithFocusOnA();
  const keys = () => stand.bench.report("nitpicker/global_keys", GLOBAL_KEYS);
  assert.deepEqual(keys(), ["KEY_F5", "KEY_SCREEN"]);
  const menu = await stand.connect("menu");
  assert.equal(stand.input("+F5 -F5"), "menu:m(12,5) menu:+F5 menu:-F5 menu:leave");
  menu[Symbol.dispose]();
  assert.match(stand.input("+F5 -F5"), /bar:\+F5/);
  assert.match(stand.input("+SCREEN -LEFTMETA +X -X"), /bar:-LEFTMETA bar:leave A:\+X/);
  await stand.remove("bar");
  assert.equal(stand.input("+F5 -F5"), "A:+F5 A:-F5");
  assert.deepEqual(keys(), []);
});

Deno.test("stray presses, releases and repeats are dropped, but unnamed keys may overlap", async () => {
  using stand = await startWithFocusOnA();
  assert.equal(stand.input("-X *X +X +X *X -X -X"), "A:+X A:*X A:-X");
  assert.equal(stand.input("+UNKNOWN +UNKNOWN -UNKNOWN -UNKNOWN").split(" ").length, 4);
});

Deno.test("a paste goes where keys go, and the wheel where the pointer is", async () => {
  using stand = await startWithFocusOnA();
  stand.input("m(3,0)");
  assert.equal(stand.input("paste wheel"), "A:paste bar:wheel");
  assert.match(stand.input("+LEFTCTRL m(60,6) wheel -LEFTCTRL"), /B:m\(60,5\) B:wheel A:-LEFTCTRL/);
});

Deno.test("a held modifier does not keep a click from another session", async () => {
  using stand = await startWithFocusOnA();
  const delivered = stand.input("+LEFTALT m(60,6) +BTN_LEFT -BTN_LEFT -LEFTALT +X -X");
  assert.match(delivered, /A:-LEFTALT .*B:\+BTN_LEFT B:-BTN_LEFT B:\+X B:-X$/);
});

Deno.test("losing the terminal's focus releases held keys and is passed on", async () => {
  using stand = await startWithFocusOnA();
  assert.equal(stand.input("+X focus_leave"), "A:+X A:-X A:focus_leave");
  assert.equal(stand.input("focus_enter"), "A:focus_enter");
});

Deno.test("hover follows the views under a pointer at rest", async () => {
  using stand = await startWithFocusOnA();
  stand.b.view.place(rect(10, 4, 20, 10));
  assert.equal(stand.input(), "A:leave B:m(12,5)");
});

Deno.test("the focus ROM moves the focus, but not within an ordinary sequence", async () => {
  using stand = await start('focus="rom"');
  await stand.bench.setRom(FOCUS_ROM, "A");
  assert.equal(stand.input("+X"), "A:focus_enter A:+X");
  await stand.bench.setRom(FOCUS_ROM, "B");
  assert.equal(stand.input("+Y -X -Y"), "A:+Y A:-X A:-Y A:focus_leave B:focus_enter");

  stand.input("+F5");
  await stand.bench.setRom(FOCUS_ROM, "A");
  assert.equal(stand.input("-F5"), "B:focus_leave A:focus_enter bar:-F5 bar:leave");

  stand.input("m(60,6) +BTN_LEFT -BTN_LEFT");
  assert.equal(stand.input("+X -X"), "A:+X A:-X", "a click only borrows the focus");

  await stand.bench.setRom(FOCUS_ROM, "late");
  assert.equal(stand.input("+X -X"), "A:focus_leave");
  await stand.connect("late");
  assert.equal(stand.input("+X -X"), "late:focus_enter late:+X late:-X");
});

Deno.test("keys typed while one is still held outlive the session that got the first", async () => {
  using stand = await start('focus="rom"');
  await stand.bench.setRom(FOCUS_ROM, "A");
  stand.input("+ENTER");
  stand.a.gui[Symbol.dispose]();
  await stand.bench.setRom(FOCUS_ROM, "B");
  assert.equal(stand.input("+X -ENTER -X"), "B:focus_enter B:+X B:-X");
});

Deno.test("reports name sessions, keys and the pointer, and `active` decays", async () => {
  using stand = await startWithFocusOnA();
  const who = 'label="A" color="#4080ff" domain="apps"';
  assert.equal(xml(stand, NITPICKER_POINTER), '<pointer xpos="12" ypos="6"/>');
  assert.equal(xml(stand, NITPICKER_FOCUS), `<focus ${who} active="yes"/>`);
  assert.equal(xml(stand, NITPICKER_HOVER), `<hover ${who} active="yes" xpos="12" ypos="6"/>`);
  assert.equal(xml(stand, DISPLAYS), '<displays><display width="80" height="24"/></displays>');
  stand.input("m(13,6)");
  assert.match(xml(stand, NITPICKER_HOVER), /xpos="12"/);

  await stand.bench.advance(400);
  stand.input("+A +ESC");
  await stand.bench.settled();
  assert.equal(
    xml(stand, KEYSTATE),
    '<keystate count="2"><pressed key="KEY_ESC"/><pressed key="KEY_A"/></keystate>',
  );
  await stand.bench.advance(499);
  assert.match(xml(stand, NITPICKER_FOCUS), /active/);
  assert.doesNotMatch(xml(stand, NITPICKER_HOVER), /active/);
  await stand.bench.advance(1);
  assert.equal(xml(stand, NITPICKER_FOCUS), `<focus ${who}/>`);
});

Deno.test("`clicked` repeats a session only after the ROM has moved the focus", async () => {
  using stand = await start('focus="rom"');
  const click = (at: string): string => {
    stand.input(`m(${at}) +BTN_LEFT -BTN_LEFT`);
    return xml(stand, CLICKED).replace(/ color.*"apps"/, "");
  };
  assert.equal(click("12,6"), '<clicked label="A" version="1"/>');
  assert.equal(click("12,6"), '<clicked label="A" version="1"/>');
  await stand.bench.setRom(FOCUS_ROM, "B");
  assert.equal(click("12,6"), '<clicked label="A" version="2"/>');
  assert.equal(click("3,0"), '<clicked version="3"/>');
});

Deno.test("a report is off until the config enables it", async () => {
  using stand = await startStand("");
  stand.input("m(1,2)");
  assert.deepEqual(stand.bench.reported("nitpicker/pointer", NITPICKER_POINTER), []);
  await stand.configure('<report pointer="yes"/>');
  assert.equal(xml(stand, NITPICKER_POINTER), '<pointer xpos="1" ypos="2"/>');
});
