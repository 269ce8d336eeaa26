import assert from "node:assert/strict";
import * as fc from "fast-check";
import { parseXml } from "../../config/read_xml.ts";
import { writeXml } from "../../config/write_xml.ts";
import { element, sameXml } from "../../config/xml.ts";

const CLEAN = `<config>\n  <start name="café" command="a &amp;&amp; b"/>\n</config>\n`;
const utf8 = (text: string) => new TextEncoder().encode(text);
const latin1 = (text: string) => Uint8Array.from(text, (char) => char.charCodeAt(0));
const utf16 = (text: string) => Uint8Array.from([...latin1(text)].flatMap((byte) => [byte, 0]));

const SAVED: Record<string, Uint8Array> = {
  "a BOM": utf8(`\ufeff${CLEAN}`),
  CRLF: utf8(CLEAN.replaceAll("\n", "\r\n")),
  "CR alone": utf8(CLEAN.replaceAll("\n", "\r")),
  "UTF-16": Uint8Array.of(0xff, 0xfe, ...utf16(CLEAN)),
  "UTF-16 with no BOM": utf16(CLEAN),
  "big-endian UTF-16": Uint8Array.of(0xfe, 0xff, 0, ...utf16(CLEAN).subarray(0, -1)),
  "a declared Latin-1": latin1(`<?xml version="1.0" encoding='ISO-8859-1'?>${CLEAN}`),
  "a wrongly declared UTF-16": utf8(`  <?xml version="1.0" encoding="UTF-16"?>${CLEAN}`),
  comments: utf8(
    `<!-- <a> it's -->${CLEAN.replace("<start", "<!-- <start/> --><start")}<!-- end -->`,
  ),
  "single quotes": utf8(CLEAN.replaceAll('"', "'")),
  "character references": utf8(CLEAN.replace("é", "&#xE9;").replace(" b", " &#98;")),
  "a plain ampersand": utf8(CLEAN.replaceAll("&amp;", "&")),
  "stray spaces": utf8(
    CLEAN.replace("name=", "  name = ").replace("/>", " />").replace("</config", "</config "),
  ),
};

for (const [name, bytes] of Object.entries(SAVED)) {
  Deno.test(`XML saved with ${name} reads like the clean file`, () => {
    const [start] = parseXml(bytes, "c.xml").children;
    assert.deepEqual([start.attrs, start.line], [{ name: "café", command: "a && b" }, 2]);
  });
}

const BROKEN: [string | Uint8Array, RegExp][] = [
  ["", /^c.xml:1: there is no element/],
  ["<config>\n<rules>\n</config>", /^c.xml:3: <\/config> comes while <rules> of line 2 is open/],
  ["<config>\n<rules>", /^c.xml:2: <rules> is never closed/],
  ['<config>\n<start name="a/>\n</config>', /^c.xml:2: this tag is never closed/],
  ["<config>\n<!-- x\n</config>", /^c.xml:2: this comment is never closed/],
  ["<config>\n<start name=a/></config>", /^c.xml:2: /],
  ['<config>\n<a b="1" b="2"/></config>', /^c.xml:2: .*repeated/],
  ["<config/>\n<config/>", /^c.xml:2: a second root/],
  ["<config/>\n\noops", /^c.xml:3: text outside/],
  ['<!DOCTYPE a [<!ENTITY x "y">]>\n<a>&x;</a>', /^c.xml:1: a DOCTYPE/],
  [latin1("<config>\n<a b='é'/></config>"), /^c.xml:2: the text is not UTF-8/],
  [latin1('<?xml version="1.0" encoding="klingon"?><a/>'), /^c.xml:1: the encoding "klingon"/],
  ["<a>\n".repeat(101) + "</a>".repeat(101), /^c.xml:101: .*limit of 100/],
  [`<a>${" ".repeat(4 << 20)}</a>`, /limit of 4 MiB/],
];

Deno.test("broken XML is refused with file, line, cause and cure", () => {
  for (const [source, message] of BROKEN) {
    assert.throws(() => parseXml(source, "c.xml"), { message, status: 2 });
  }
  assert.equal(parseXml("<a>".repeat(100) + "</a>".repeat(100), "c.xml").type, "a");
});

Deno.test("any printing text survives being written and read as XML", async () => {
  const text = fc.string({ unit: fc.constantFrom(..."<>&\"' -;#x]![\n\tamp😀") });
  await fc.assert(
    fc.property(text, text, (value, content) => {
      const node = element("a", { value }, [element("b", {}, content)]);
      assert.ok(sameXml(parseXml(writeXml(node), "x"), node), writeXml(node));
    }),
    { seed: 1, numRuns: 500 },
  );
});
