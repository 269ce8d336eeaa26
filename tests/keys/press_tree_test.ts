import assert from "node:assert/strict";
import { readPressTree } from "../../components/base/keys/press_tree.ts";
import { pressTreeSchemas } from "../../components/base/keys/schema.ts";
import { Walk } from "../../components/base/keys/walk.ts";
import { listBindings } from "../../components/layouter/key_listing.ts";
import { parseXml } from "../../config/read_xml.ts";
import { validate } from "../../config/schema.ts";
import type { XmlNode } from "../../config/xml.ts";
import { eventsOf, overDefaults } from "./rig.ts";

const configOf = (presses: string): XmlNode => parseXml(`<config>${presses}</config>`, "c.xml");

function fired(config: XmlNode, words: string): string {
  const walk = new Walk();
  walk.root = readPressTree(config);
  return eventsOf(words).flatMap((event) => walk.feed(event))
    .flatMap(({ bindings }) => bindings.map(({ action, command }) => action ?? command)).join(" ");
}

const underGlobal = (presses: string): XmlNode =>
  overDefaults(`<press key="KEY_SCREEN">${presses}</press>`);

Deno.test("cycling raises only if Tab is up first, and a held unbound key blocks", () => {
  const config = configOf(`<press key="KEY_LEFTALT">
    <press key="KEY_TAB" action="next">
      <release key="KEY_TAB"> <release key="KEY_LEFTALT" action="raise"/> </release>
    </press>
    <press key="KEY_F" action="toggle"/>
  </press>`);
  assert.equal(fired(config, "+LEFTALT +TAB -TAB +TAB -TAB -LEFTALT"), "next next raise");
  assert.equal(fired(config, "+LEFTALT +TAB -LEFTALT -TAB"), "next");
  assert.equal(fired(config, "+LEFTALT +TAB -TAB +F -F -LEFTALT"), "next raise");
  assert.equal(fired(config, "+LEFTALT +X +F -F -X"), "");
  assert.equal(fired(config, "+LEFTALT +X +F -F -X +F -F -LEFTALT"), "toggle");
  assert.equal(fired(config, "+RIGHTALT +TAB -TAB -RIGHTALT"), "next raise");
});

Deno.test("equal siblings merge, and a release falls back to its own press, once", () => {
  const config = configOf(`
    <press key="KEY_A" action="grab"> <press key="KEY_B" action="next"/> </press>
    <press key="KEY_A" action="free"> <release key="KEY_A" action="strict"/> </press>`);
  assert.equal(fired(config, "+A"), "grab free");
  assert.equal(fired(config, "+A +B -A"), "grab free next strict");
  assert.equal(fired(config, "+A +B -A -B"), "grab free next strict");
  assert.equal(fired(config, "+A -A"), "grab free strict");
});

Deno.test("a chord equals its key name and its nested form", () => {
  const config = configOf(`<press key="KEY_LEFTMETA">
    <press key="enter" action="a"/> <press key=" key_enter " action="b"/>
    <press key="shift+tab" action="c"/>
    <press key="KEY_RIGHTSHIFT"> <press key="KEY_TAB" action="d"/> </press>
    <press key="shift"> <press key="q" action="f"/> </press>
  </press> <press key="super+shift+tab" action="e"/>`);
  assert.equal(fired(config, "+SCREEN enter shift+tab tab q Q -SCREEN"), "a b c d e f");
});

Deno.test("a user's binding replaces the built-in one, however the place is spelt", () => {
  const config = underGlobal(`
    <press key="KEY_T" action="one"/> <press key="t" command="two"/>
    <press key="KEY_LEFTSHIFT"> <press key="KEY_5" action="three"/> </press>
    <press key="x" action="none"/> <press key="m" action="four"/>
    <press key="g"> <press key="g" action="five"/> </press>`);
  assert.equal(
    fired(config, "+SCREEN t % x m 1 g g z -SCREEN"),
    "one two three four screen five toggle_fullscreen",
  );
});

Deno.test("auto-repeat fires only repeating nodes", () => {
  const config = overDefaults("");
  assert.equal(fired(config, "+SCREEN +Z *Z *Z"), "toggle_fullscreen");
  assert.equal(fired(config, "+SCREEN +LEFTCTRL +UP *UP *UP"), "resize_up resize_up resize_up");
});

Deno.test("the listing has every chord that leads to a binding, and no unbound one", () => {
  const listed = listBindings(readPressTree(overDefaults(`
    <press key="alt+h" action="focus_left"/> <press key="super+x" action="none"/>`)))
    .map(({ chords, action }) => `${chords.join(" ")}=${action}`);
  for (
    const line of ["alt+h=focus_left", "KEY_SCREEN m 3=move_to_screen", "KEY_SCREEN H=move_left"]
  ) {
    assert.ok(listed.includes(line), line);
  }
  assert.ok(!listed.some((line) => line.endsWith("close_window")));
});

Deno.test("the schema names the nearest key and action, with the line", () => {
  const config = configOf(`<press key="KEY_SCREN">
    <press key="ctrl+lefft" action="next_windw"/>
    <press key="crtl+a" pass_title="("/> <release key="a+b"/> </press>`);
  const warnings = validate(config, { children: pressTreeSchemas(["next_window"]) });
  const wanted = [/:1:.*"KEY_SCREEN"/, /:2:.*"left"/, /:2:.*"next_window"/, /:3:.*"ctrl"/];
  [...wanted, /pass_title/, /no chord/].forEach((text, i) => assert.match(warnings[i], text));
});
