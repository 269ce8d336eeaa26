import assert from "node:assert/strict";
import { Remap } from "../../components/event_filter/remap.ts";
import { parseXml } from "../../config/read_xml.ts";
import type { KeyEvent } from "../../terminal/keys/event.ts";
import { eventsOf } from "./rig.ts";

const f1To = (key: string) =>
  parseXml(`<config><remap><key name="KEY_F1" to="${key}"/></remap></config>`, "config.xml");
const renamed = (remap: Remap, words: string) =>
  eventsOf(words).map((event) => (remap.apply(event) as KeyEvent).key).join(" ");

Deno.test("new rules wait until no key is down", () => {
  const remap = new Remap();
  remap.configure(f1To("KEY_F2"), false);
  renamed(remap, "+A");
  remap.configure(f1To("KEY_F3"), false);
  assert.equal(renamed(remap, "+F1 -F1 -A +F1 -F1"), "KEY_F2 KEY_F2 KEY_A KEY_F3 KEY_F3");
});

Deno.test("forced rules apply at once, but a key comes up as it went down", () => {
  const remap = new Remap();
  remap.configure(f1To("KEY_F2"), false);
  renamed(remap, "+A +F1");
  remap.configure(f1To("KEY_F3"), true);
  assert.equal(renamed(remap, "-F1 +F1"), "KEY_F2 KEY_F3");
});
