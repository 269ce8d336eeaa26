import assert from "node:assert/strict";
import { parseXml } from "../../config/read_xml.ts";
import { ramOf } from "../../components/base/program_limits.ts";
import { startDesktop } from "../support/script.ts";

/** What stands between « and » is a keyword, number, colour or key. All else is a name. */
const CONFIG = `<config prefix="«ctrl+a»" mouse="«yes»" escape_ms="«30»">
  <theme name="«nord»" frames="«plain»" shadows="«no»" accent="«#ff88aa»" muted="«blue»"/>
  <terminal history="«500»" clipboard_read="«ask»"/>
  <start name="a" command="cat" restart="«on-failure»" hold="«true»" ram="«900m»"/>
  <start name=" A" command="cat" window="«yes»"/>
  <start name="hidden" command="cat" window="«no»"/>
  <start name="panel"><config position="«top»"/></start>
  <controls> <title align="«right»"/> <closer/> </controls>
  <rules>
    <screen> <column name="left" weight="«2»"/> <column name="right" width="«30»"/> </screen>
    <assign label="a" target="left" maximized="«false»" visible="«on»"/>
    <assign label=" A" target="right" xpos="«any»" ypos="«2»" width="«20»" height="«5»"/>
    <assign label_prefix="" place="«float»"/>
  </rules>
  <press key="«KEY_SCREEN»"> <press key="«KEY_G»" action="«toggle_fullscreen»"/> </press>
  <press key="«alt+left»" command="logger left" repeat="«no»"/>
  <background color="«#1122aa»"/>
  <domain name="red" layer="«2»" color="«#aa0000»" content="«tinted»" label="«no»" focus="«click»"/>
  <policy label=" A" domain="red"/>
  <bool name="lit" initial="«no»"/>
  <press name="«KEY_F9»" bool="lit" change="«toggle»"/>
  <global-key name="«KEY_F9»" label="global_keys_handler -> input"/>
  <report name="lit"> <bool name="lit"/> </report>
  <default out_volume="«40»" volume="«70»" muted="«true»"/>
  <channel_list> <channel type="«output»" number="«1»" volume="«90»" muted="«no»"/> </channel_list>
</config>`;

const SCRIPT = `open --name b --at '«3»,«4»,«20x5»' -- cat
  open --name c -- cat
  frame --format '«ansi»'
  key '«ctrl+a»' g '«f9»'
  press '«KEY_LEFTSHIFT»'
  release '«KEY_LEFTSHIFT»'
  action '«next_window»'
  mouse '«click»' '«70»' '«0»' '«left»'
  panel '«no»'
  resize '«60x20»'
  sleep '«1ms»'
  frame --format '«json»'
  report lit
  volume`;

async function outcome(spell: (word: string) => string) {
  const spelt = (text: string) => text.replace(/«(.*?)»/g, (_, word) => spell(word));
  await using desktop = await startDesktop({ config: spelt(CONFIG) });
  return { printed: await desktop.run(spelt(SCRIPT)), warnings: desktop.warnings };
}

Deno.test("letter case and stray spaces change no keyword, number, colour or key", async () => {
  const clean = await outcome((word) => word);
  assert.deepEqual(clean.warnings, []);
  assert.match(clean.printed, /<lit enabled="yes"[^]*master: 90\n[^]*\n A: 70 muted/);
  assert.deepEqual(await outcome((word) => ` ${word.toUpperCase()}  `), clean);
  assert.deepEqual(await outcome((word) => word.toLowerCase()), clean);
  assert.equal(ramOf(parseXml('<a><resource name=" ram" quantum="1k"/></a>', "a")), 1024);
});

Deno.test("a prefix of None is none", async () => {
  await using desktop = await startDesktop({ config: '<config prefix=" None "/>' });
  await desktop.run("key ctrl+b t");
  assert.deepEqual([await desktop.windows(), desktop.warnings], [[], []]);
});
