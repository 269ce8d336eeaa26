import assert from "node:assert/strict";
import { parseXml } from "../../config/read_xml.ts";
import { validate } from "../../config/schema.ts";
import { SCHEMA } from "../../components/layouter/schema.ts";

function warnings(rules: string): string[] {
  return validate(parseXml(`<config><rules>\n${rules}</rules></config>`, "c.xml"), SCHEMA);
}

for (
  const [mistake, rules, warning] of [
    [
      "an unknown target",
      '<screen name="desk"/><assign target="dsk"/>',
      /target "dsk", did you mean "desk"/,
    ],
    ["a repeated name", '<screen name="a"><column name="a"/></screen>', /name "a" is taken/],
    ["a row directly in a screen", "<screen><row/></screen>", /put it in a <column>/],
    ["an unknown display", '<display name="left"/><screen display="lft"/>', /did you mean "left"/],
    ["half a position", '<assign target="screen_1" xpos="3"/>', /xpos alone is ignored, add ypos/],
    ["an assign that leads nowhere", '<assign label="a"/>', /shows no window/],
    ["a negative weight", '<screen><column weight="-1"/></screen>', /whole number from 0/],
  ] as const
) {
  Deno.test(`${mistake} gets one warning with its line`, () => {
    const [only, ...more] = warnings(rules);
    assert.match(only, /^c\.xml:2: /);
    assert.match(only, warning);
    assert.deepEqual(more, []);
  });
}
