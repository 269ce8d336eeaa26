import assert from "node:assert/strict";
import { checkConfig } from "../../components/core/check_config.ts";
import { configFrom, defaultConfigText, readConfig } from "../../components/core/load_config.ts";
import { parseXml } from "../../config/read_xml.ts";
import { childOf, childrenOf } from "../../config/xml.ts";
import { exists, ROOT, SHARED, startDesktop } from "../support/script.ts";

const merged = (text: string) => configFrom(parseXml(text, "c.xml"));
const configOf = (text: string, name: string) =>
  childOf(childrenOf(merged(text), "start").find(({ attrs }) => attrs.name === name), "config")!;
const names = (node: ReturnType<typeof childOf>, type: string, attribute = "name") =>
  childrenOf(node, type).map(({ attrs }) => attrs[attribute]);

Deno.test("the user's screens and assigns go before the built-in ones, which remain", () => {
  const own =
    '<rules><screen name="screen_3"/><screen><column/></screen><assign label="a" target="x"/></rules>';
  const rules = childOf(configOf(own, "layouter"), "rules");
  assert.deepEqual(names(rules, "screen").map((name) => name!.at(-1)).join(""), "312456789");
  assert.equal(childrenOf(rules, "screen")[1].children.length, 1);
  assert.deepEqual(names(rules, "assign", "place"), [undefined, "tile"]);
});

Deno.test("an element at the top reaches the component that understands it", () => {
  const own = `<config focus="rom">
    <domain name="desktop" layer="7"/> <policy label="a" domain="desktop"/> <report pointer="no"/>
    <policy label="b" xpos="1" ypos="1"/> <policy label="c" color="#ff0000"/>
    <bool name="v"/> <press name="KEY_F1" bool="v" change="on"/> <report name="r"/>
    <press key="alt+h" action="focus_left"/> <report child_ram="yes"/>
    <start name="nitpicker"><config><background color="#112233"/></config></start>
  </config>`;
  const nitpicker = configOf(own, "nitpicker");
  assert.deepEqual(names(nitpicker, "domain"), ["desktop", "overlay", "panel", "decorator"]);
  assert.equal(names(nitpicker, "policy", "label")[0], "a");
  assert.deepEqual([names(nitpicker, "report", "pointer"), names(nitpicker, "report", "focus")], [[
    "no",
  ], ["yes"]]);
  assert.deepEqual(names(nitpicker, "background", "color"), ["#112233"]);
  assert.deepEqual(names(configOf(own, "layouter"), "policy", "label"), ["b"]);
  assert.deepEqual(names(configOf(own, "layouter"), "press", "key"), ["alt+h", "KEY_SCREEN"]);
  assert.deepEqual(names(configOf(own, "decorator"), "policy", "label"), ["c"]);
  assert.deepEqual(configOf(own, "global_keys_handler").children.map(({ type }) => type), [
    "bool",
    "press",
    "report",
  ]);
  assert.deepEqual(childOf(merged(own), "report")!.attrs, { ids: "yes", child_ram: "yes" });
});

Deno.test('defaults="no" runs only what the file starts', async () => {
  await using desktop = await startDesktop({
    config: `<config defaults="no"><start name="a" command="echo ran > out"/></config>`,
  });
  const state = JSON.parse(await desktop.run("wait --exit a\nreport state --json"));
  assert.deepEqual(state.children.map((child: { attrs: { name: string } }) => child.attrs.name), [
    "a",
  ]);
  assert.equal(desktop.folder.read("out"), "ran\n");
  await assert.rejects(desktop.run("action next_window"), /nothing serves Layout/);
});

Deno.test("each unknown name gets a warning with its line and the nearest known one", async () => {
  const warnings = await checkConfig(merged(`<config prefx="ctrl+a">
    <strat name="a"/>
    <start name="b" comand="x" restart="allways" after="b c"/>
    <press key="KEY_SCREEN"><press key="KEY_ENTR" action="toggle_flaot"/></press>
    <press key="alt+t" command="opne -- htop"/>
    <rules><screen><colum/></screen></rules>
    <start name="nitpicker" caps="100" ram="1M"><config><background colour="#112233"/></config></start>
    <on event="bel" command="notify ding"/>
  </config>`));
  const guesses = warnings.map((text) => text.replace(/: .*did you mean "(.*?)".*/, " $1"));
  assert.deepEqual(guesses.sort(), [
    "c.xml:1 prefix",
    "c.xml:2 start",
    "c.xml:3 always",
    "c.xml:3 b",
    "c.xml:3 command",
    'c.xml:3: "b" waits for itself, break the circle of "after"',
    "c.xml:4 KEY_ENTER",
    "c.xml:4 toggle_float",
    "c.xml:5 open",
    "c.xml:6 column",
    "c.xml:7 color",
    "c.xml:8 bell",
  ]);
});

Deno.test("the built-in config and every example pass their own check", async () => {
  assert.deepEqual(await checkConfig(merged(defaultConfigText())), []);
  for (const { name } of Deno.readDirSync(`${ROOT}config/examples`)) {
    if (name.endsWith(".xml")) {
      assert.deepEqual(await checkConfig(readConfig(`${ROOT}config/examples/${name}`)), []);
    }
  }
});

const CORPUS = `${SHARED}corpus/genode`;

Deno.test(
  "Genode's own files pass the check without a warning",
  { ignore: !exists(CORPUS) },
  async () => {
    const files = [...Deno.readDirSync(CORPUS)].filter(({ name }) => name.endsWith(".xml"));
    assert.ok(files.length >= 12);
    for (const { name } of files) {
      assert.deepEqual(
        await checkConfig(readConfig(`${CORPUS}/${name}`)),
        [],
      );
    }
  },
);

Deno.test("a config that leaves wm without a decorator gets a warning", async () => {
  await using desktop = await startDesktop({
    config: '<config>\n<start name="decorator"><binary name="init"/></start></config>',
  });
  assert.match(desktop.warnings.join("\n"), /^config.xml:2: no decorator runs[^\n]*$/);
});

Deno.test("a catch-all policy for wm leaves the layouter and the decorator their roles", async () => {
  await using desktop = await startDesktop({
    config: '<config><start name="wm"><config><default-policy/></config></start></config>',
  });
  await desktop.run('open --name a -- cat\nexpect "╭━ a "');
  assert.equal((await desktop.windows()).length, 1);
});
