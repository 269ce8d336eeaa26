import assert from "node:assert/strict";
import * as fc from "fast-check";
import { SWITCHES } from "../../components/base/reports/desktop.ts";
import { OVERVIEW } from "../../components/base/reports/overview.ts";
import { WINDOW_LIST } from "../../components/base/reports/window_stack.ts";
import type { InputEvent } from "../../terminal/keys/event.ts";
import { keyEvent } from "../../terminal/keys/typing.ts";
import { startRig } from "./rig.ts";

const PASTE: InputEvent = { type: "paste", bytes: Uint8Array.of(2, 116) };
const CYCLE = `<press key="KEY_LEFTALT">
  <press key="KEY_TAB" action="next">
    <release key="KEY_TAB"> <release key="KEY_LEFTALT" action="raise"/> </release>
  </press>
  <press key="KEY_F" action="toggle"/>
</press>`;
const CARRY = `<press key="KEY_SCREEN">
  <press key="KEY_TAB" action="next_window"/>
  <press key="KEY_LEFTSHIFT" action="pick_up">
    <press key="KEY_2" action="screen" target="two"/>
    <release key="KEY_LEFTSHIFT" action="place_down"/>
  </press>
</press>
<press key="KEY_SCREEN" action="free">
  <press key="BTN_LEFT" action="drag"> <release key="BTN_LEFT" action="drop"/> </press>
  <release key="KEY_SCREEN" action="strict"/>
</press>
<press key="BTN_LEFT"> <release key="BTN_LEFT" action="drop"/> </press>`;

Deno.test("the prefix takes one chord, from either kind of terminal", async () => {
  using rig = await startRig();
  const wanted = "<a> open <b> open --right move_left <t>";
  assert.equal(rig.bytes("a\x02tb\x02%\x02\x1b[1;2Dt"), wanted);
  assert.equal(rig.keys("a ctrl+b t b ctrl+b % ctrl+b shift+left t"), wanted);
  assert.equal(rig.down.size, 0);
});

Deno.test("the prefix twice sends it, and an unbound key after it is swallowed", async () => {
  using rig = await startRig();
  assert.equal(rig.bytes("\x02\x02a\x02qb\x02m\x02c"), "<ctrl+b> <a> <b> <c>");
  assert.equal(rig.keys("+LEFTCTRL +B *B *B -B b -LEFTCTRL a"), "<ctrl+b> <a>");
  assert.equal(rig.keys("ctrl+b +Q *Q -Q a"), "<a>");
});

Deno.test("the prefix can be changed, and is then the only plain key taken", async () => {
  for (const [prefix, bytes] of [["Ctrl+A", "\x01"], ["ctrl+space", "\0"], ["KEY_F1", "\x1bOP"]]) {
    using rig = await startRig({ prefix });
    assert.equal(rig.bytes(`\x02${bytes}t`), "<ctrl+b> open");
  }
  using tilde = await startRig({ prefix: "~" });
  assert.equal(tilde.bytes("`~t~~"), "<`> open <~>");
  using none = await startRig({ prefix: "none" });
  assert.equal(none.keys("ctrl+b t super+t"), "<ctrl+b> <t> open");
});

Deno.test("rolling over from key to key loses none", async () => {
  using rig = await startRig();
  const words = "+A +LEFTCTRL +B -A -LEFTCTRL +M -B +3 -M +L -3 +S -L -S";
  assert.equal(rig.keys(words), "<a> move_to_screen:screen_3 <l> <s>");
  assert.equal(rig.keys("+A +LEFTMETA +T -A -LEFTMETA +B -T -B"), "<a> open <b>");
});

Deno.test("nested chords wait for one more, even the same key again", async () => {
  using rig = await startRig({
    presses: `<press key="super+g"><press key="g" action="top"/>
      <press key="ж"><press key="é" action="deep"/></press></press>`,
  });
  assert.equal(rig.bytes("\x02m"), "");
  assert.equal(await rig.sleep(5000), "");
  assert.equal(rig.bytes("22\x02ggg\x02gжéé"), "move_to_screen:screen_2 <2> top <g> deep <é>");
  assert.equal(
    rig.keys("+LEFTMETA m 2 2 m z -LEFTMETA"),
    "move_to_screen:screen_2 screen:screen_2 toggle_fullscreen",
  );
  assert.equal(rig.keys("super+m 2"), "<2>");
});

Deno.test("a repeating chord keeps the global key down for 600 ms", async () => {
  using rig = await startRig();
  assert.equal(rig.bytes("\x02\t"), "next_window");
  assert.equal(await rig.sleep(599), "");
  assert.equal(rig.bytes("\t\x1b[Z"), "next_window prev_window");
  assert.equal(await rig.sleep(599), "");
  assert.equal(await rig.sleep(1), "raise_window");
  assert.equal(rig.bytes("\t"), "<tab>");
  assert.equal(rig.bytes("\x02\tt"), "next_window raise_window <t>");
  assert.equal(
    rig.bytes("\x02\t\x1b[1;5A\x1b[1;5B"),
    "next_window raise_window resize_up resize_down",
  );
  assert.equal(rig.bytes("\x02t"), "open");
  assert.equal(rig.keys("ctrl+b +LEFTCTRL +UP *UP"), "resize_up resize_up");
  assert.equal(await rig.sleep(5000) + rig.keys("*UP -UP -LEFTCTRL"), "resize_up");
});

Deno.test("Super is really held, under any of its names", async () => {
  using rig = await startRig();
  const tab = "\x1b[9;9u\x1b[9;9:3u";
  assert.equal(rig.bytes(`\x1b[57444;9u${tab}${tab}`), "next_window next_window");
  assert.equal(await rig.sleep(5000), "");
  assert.equal(rig.bytes("\x1b[57444;1:3u"), "raise_window");
  assert.equal(rig.keys("+SCREEN +TAB -LEFTMETA -TAB a"), "next_window raise_window <a>");
  assert.equal(
    rig.keys("+LEFTSHIFT +RIGHTMETA tab -LEFTSHIFT -RIGHTMETA"),
    "prev_window raise_window",
  );
  assert.equal(rig.keys("+LEFTMETA +RIGHTMETA tab -LEFTMETA tab"), "next_window next_window");
});

Deno.test("a Super chord that nothing binds goes on to the window", async () => {
  using rig = await startRig({ presses: `<press key="super+x" action="none"/>` });
  assert.equal(rig.keys("+LEFTMETA q x t -LEFTMETA"), "<super+q> <super+x> open");
  assert.equal(rig.keys("+SCREEN +Q +F -F -Q f -SCREEN"), "<super+q> <super+f> toggle_float");
  assert.equal(rig.bytes("\x1b[27;9;116~\x1b[27;9;113~"), "open <super+q>");
});

Deno.test("characters are matched by what was typed, on any layout", async () => {
  using rig = await startRig();
  const prefixed = (key: string): string => rig.bytes(`\x02\x1b[${key}u`);
  assert.equal(prefixed("55:47;2;47"), "search");
  assert.equal(prefixed("38:49:49;2;49"), "screen:screen_1");
  assert.equal(prefixed("122::121;1;122"), "toggle_fullscreen");
  assert.equal(prefixed("1077::116;1;1077"), "open");
  assert.equal(prefixed("116;65;84"), "open");
  assert.equal(prefixed("57453u\x1b[56;1;91"), "copy-mode");
  assert.equal(rig.bytes("\x1b[1080::98;5u\x1b[57414u"), "toggle_fullscreen");
});

Deno.test("Genode's carrying and dragging work beside the built-in keys", async () => {
  using rig = await startRig({ presses: CARRY });
  const carried = "free pick_up screen:two place_down strict";
  assert.equal(rig.keys("super+@"), carried);
  assert.equal(rig.bytes("\x02@"), carried);
  assert.equal(rig.bytes("\x02%"), "free pick_up open --right place_down strict");
  assert.equal(rig.bytes("\x02\t\ta"), "free next_window next_window raise_window strict <a>");
  assert.equal(rig.keys("+SCREEN +BTN_LEFT -BTN_LEFT -SCREEN"), "free drag drop strict");
  assert.equal(rig.keys("+SCREEN +BTN_LEFT -SCREEN"), "free drag strict");
  assert.equal(rig.keys("-BTN_LEFT"), "drop");
});

Deno.test("a direct shortcut needs no prefix, and shows no hints", async () => {
  using rig = await startRig({
    presses: `${CARRY}<press key="alt+h" action="left"/> <press key="alt+l" action="right"/>
      <press key="KEY_F5" command="five"/>
      <press key="alt+w"><press key="h" action="nested"/></press>`,
  });
  const wanted = "left <h> <alt+t> five nested <h>";
  assert.equal(rig.bytes("\x1bhh\x1bt\x1b[15~\x1bwhh"), wanted);
  assert.equal(rig.keys("alt+h h alt+t f5 alt+w h h"), wanted);
  assert.equal(rig.keys("+LEFTALT +H +L -H -L b h"), "left right <alt+b> left");
  assert.deepEqual(rig.path()!.next, []);
  assert.equal(rig.keys("w h -LEFTALT"), "nested");
  assert.equal(rig.bytes("\x02\x1bha"), "free strict <a>");
});

Deno.test("a Genode tree under Alt works without a global key rule", async () => {
  using rig = await startRig({ presses: CYCLE });
  assert.equal(rig.keys("+LEFTALT tab tab"), "next next");
  assert.equal(rig.keys("-LEFTALT"), "raise");
  assert.equal(rig.keys("+LEFTALT +TAB -LEFTALT -TAB"), "next");
  assert.equal(rig.keys("+LEFTALT tab f -LEFTALT"), "next raise");
  assert.equal(rig.keys("+LEFTALT +X f -X f -LEFTALT"), "<alt+x> <alt+f> toggle");
  assert.equal(rig.bytes("\x1b\t"), "next raise");
});

Deno.test("a Genode tree under a plain key follows that key's real release", async () => {
  using rig = await startRig({
    presses: `<press key="KEY_A" action="grab"> <press key="KEY_B" action="next"/> </press>
      <press key="KEY_A" action="free"> <release key="KEY_A" action="strict"/> </press>`,
  });
  assert.equal(rig.keys("+A +B -A -B"), "grab free next strict");
  assert.equal(rig.keys("a b"), "grab free strict <b>");
  assert.equal(rig.bytes("abb"), "grab free next strict <b>");
});

Deno.test("pass_title leaves a direct shortcut to a window with such a title", async () => {
  using rig = await startRig({ presses: `<press key="alt+h" action="left" pass_title="VIM$"/>` });
  const window = { label: "w", width: 1, height: 1 };
  await rig.bench.setRom(WINDOW_LIST, [
    { ...window, id: 1, title: "a - VIM" },
    { ...window, id: 2, title: "bash" },
  ]);
  for (const [focus, wanted] of [[1, "<alt+h>"], [2, "left"], [0, "left"]] as const) {
    await rig.bench.setRom(OVERVIEW, { ...OVERVIEW.empty, focus });
    assert.equal(rig.keys("alt+h"), wanted);
  }
});

Deno.test("the key path tells the hints what is possible next", async () => {
  using rig = await startRig();
  const next = (): string[] => rig.path()!.next.map(({ chord }) => chord);
  rig.bytes("\x02");
  assert.ok(next().includes("%") && rig.path()!.mode === "prefix");
  rig.bytes("m");
  assert.deepEqual([rig.path()!.chords, next().join("")], [["KEY_SCREEN", "m"], "123456789"]);
  rig.bytes("1\x02\t");
  assert.equal(rig.path()!.fired?.action, "next_window");
  assert.ok(next().includes("shift+tab") && !next().includes("%"));
  await rig.sleep(600);
  assert.equal(rig.path(), undefined);
});

Deno.test("a paste, a click and the wheel end the prefix and arrive", async () => {
  using rig = await startRig();
  assert.equal(rig.bytes("\x02") + rig.send(PASTE), "(paste)");
  assert.equal(rig.keys("ctrl+b +BTN_LEFT -BTN_LEFT t"), "(click) <t>");
  assert.equal(rig.bytes("\x02") + rig.send({ type: "wheel", dx: 0, dy: 1, mods: 0 }), "(wheel)");
  assert.equal(rig.keys("+LEFTMETA") + rig.send(PASTE) + rig.keys("-LEFTMETA"), "(paste)");
  assert.equal(rig.keys("+LEFTCTRL +BTN_LEFT -BTN_LEFT -LEFTCTRL"), "(click)");
  assert.equal(rig.keys("+BTN_LEFT ctrl+b t"), "(click) open");
});

Deno.test("losing the focus or the terminal releases what is held", async () => {
  using rig = await startRig();
  rig.keys("+LEFTMETA +TAB");
  assert.equal(rig.send({ type: "focus_leave" }), "raise_window (focus_leave)");
  assert.equal(rig.keys("-TAB -LEFTMETA t +A"), "<t> <a>");
  rig.session[Symbol.dispose]();
  assert.equal(rig.down.size, 0);
});

Deno.test("nitpicker's global keys lead a sequence only as its first key", async () => {
  using rig = await startRig({ globals: ["KEY_F7", "KEY_LEFTALT"] });
  assert.equal(rig.bytes("\x1b[18~\x1b[18;5~"), "global:KEY_F7 <ctrl+f7>");
  assert.equal(rig.keys("+A f7 -A super+f7"), "<a> <f7> <super+f7>");
  assert.equal(rig.bytes("\x1bxa"), "global:KEY_LEFTALT global:KEY_X <a>");
});

Deno.test("lock mode passes every key but the one that unlocks", async () => {
  using rig = await startRig({ presses: `<press key="f5" action="x"/>`, globals: ["KEY_F7"] });
  await rig.bench.setRom(SWITCHES, { ...SWITCHES.empty, lock: true });
  assert.equal(rig.keys("ctrl+b t super+t f5 f7"), "<ctrl+b> <t> <super+t> <f5> <f7>");
  assert.equal(rig.bytes("\x07\x02t\x07"), "open <ctrl+g>");
  assert.deepEqual(rig.bench.commands, [["lock", "off"]]);
});

Deno.test("with the mouse off its events are dropped", async () => {
  using rig = await startRig();
  rig.keys("+BTN_LEFT");
  await rig.bench.setRom(SWITCHES, { ...SWITCHES.empty, mouse: false });
  assert.equal(rig.down.size, 0);
  assert.equal(rig.bytes("\x1b[<0;3;3M\x1b[<0;3;3m\x1b[<64;5;5Ma"), "<a>");
});

Deno.test("remapping renames and mutes keys, and rules do not chain", async () => {
  using rig = await startRig({
    globals: ["KEY_DASHBOARD"],
    filter: `<output><remap>
      <key name="KEY_F12" to="KEY_F1"/> <key name="KEY_F12" to="KEY_DASHBOARD"/>
      <key name="KEY_F2" to="KEY_F3"/> <key name="KEY_F3" to="KEY_F2"/>
      <key name="KEY_A" to="KEY_B"/> <ignore-key name="KEY_Q"/> <key name="KEY_W" to="KEY_NO"/>
      <key name="KEY_CAPSLOCK" to="KEY_LEFTCTRL"/> <key name="KEY_LEFTALT" to="KEY_SCREEN"/>
    </remap></output>`,
  });
  assert.equal(rig.keys("f12 f2 f3 a q w"), "global:KEY_DASHBOARD <f3> <f2> <a> <w>");
  assert.equal(rig.keys("+CAPSLOCK b -CAPSLOCK t alt+z"), "open toggle_fullscreen");
  assert.equal(rig.bytes("\x1btt"), "open <t>");
});

Deno.test("after any events and a loss of focus, every press has had its one release", async () => {
  using rig = await startRig({
    presses: `${CARRY}${CYCLE}<press key="alt+m" repeat="yes"><press key="1" action="x"/></press>
      <press key="1"><press key="m" action="y"/><release key="1" action="z"/></press>`,
    globals: ["KEY_F7"],
  });
  // deno-fmt-ignore
  const keys = fc.constantFrom(
    "KEY_B", "KEY_M", "KEY_1", "KEY_TAB", "KEY_Q", "KEY_F7", "KEY_LEFTCTRL", "KEY_LEFTALT",
    "KEY_RIGHTSHIFT", "KEY_LEFTMETA", "KEY_RIGHTMETA", "KEY_SCREEN", "BTN_LEFT", "KEY_UNKNOWN",
  );
  const types = fc.constantFrom("press", "press", "release", "release", "repeat");
  const anyKey = fc.tuple(types, keys, fc.constantFrom(0, 0, 1, 2, 4, 8), fc.boolean())
    .map(([type, key, mods, pressOnly]) => ({ ...keyEvent(type, key, mods), pressOnly }));
  const anyStep = fc.oneof({ arbitrary: anyKey, weight: 12 }, fc.constantFrom(PASTE, 400));
  const property = fc.property(fc.array(anyStep, { maxLength: 40, size: "max" }), (steps) => {
    for (const step of steps) {
      if (typeof step === "number") rig.bench.clock.advance(step);
      else rig.send(step);
    }
    rig.send({ type: "focus_leave" });
    assert.deepEqual([rig.down.size, rig.path()], [0, undefined]);
    assert.equal(rig.bytes("a\x02z"), "<a> free toggle_fullscreen strict");
  });
  await fc.assert(property, { seed: 1, numRuns: 400 });
});
