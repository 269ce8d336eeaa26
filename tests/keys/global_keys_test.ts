import assert from "node:assert/strict";
import { xmlReport } from "../../components/base/report.ts";
import { GLOBAL_KEYS } from "../../components/base/reports/nitpicker.ts";
import { SCHEMA } from "../../components/global_keys_handler/schema.ts";
import { parseXml } from "../../config/read_xml.ts";
import { validate } from "../../config/schema.ts";
import { Grid } from "../../terminal/cells/grid.ts";
import { startBench } from "../support/bench_env.ts";
import { eventsOf } from "./rig.ts";

const EXAMPLE = `<bool name="peek"/> <bool name="pin"/>
  <press name="KEY_F7" bool="peek" change="on"/>
  <release name="KEY_F7" bool="peek" change="off"/>
  <press name="KEY_F8" bool="pin" change="toggle"/>
  <report name="xray"> <bool name="peek"/> <bool name="pin"/> </report>
  <report name="help" delay_ms="200"> <hovered domain="top"/> </report>`;

const starts = (config: string): string => `
  <start name="report_rom">
    <provides><service name="Report"/><service name="ROM"/></provides>
    <config><policy label="global_keys_handler -> hover" report="nitpicker -> hover"/></config>
  </start>
  <start name="nitpicker">
    <provides><service name="Gui"/><service name="Capture"/><service name="Event"/></provides>
    <config>
      <report hover="yes"/>
      <domain name="top" layer="1" content="client" label="no" hover="always"/>
      <domain name="rest" layer="2" content="client" label="no"/>
      <policy label="user" domain="top"/> <default-policy domain="rest"/>
      <global-key name="KEY_F7" label="global_keys_handler -> input"/>
      <global-key name="KEY_F8" label="global_keys_handler -> input"/>
    </config>
  </start>
  <start name="global_keys_handler"><config>${config}</config></start>
  <start name="user"><binary name="peer"/></start>`;

/** Starts the handler on an 80x24 screen whose first row is in the domain `top`. */
async function startHandler(config = EXAMPLE) {
  const bench = await startBench(starts(config));
  const user = bench.env("user");
  await user.open("Capture", { name: "screen", size: { width: 80, height: 24 } });
  const gui = await user.open("Gui", {});
  gui.buffer(new Grid(80, 1));
  const view = gui.view();
  view.place({ x: 0, y: 0, width: 80, height: 1 });
  view.front();
  const input = await user.open("Event", {});
  const counts = new Map<string, number>();
  let published: string[] = [];

  async function note(): Promise<void> {
    await bench.settled();
    for (const name of ["xray", "help"]) {
      const values = bench.reported(`global_keys_handler/${name}`, xmlReport(name));
      for (const { type, attrs } of values.slice(counts.get(name))) {
        if (type === "empty") continue;
        published.push(`${type}=${attrs.enabled}@${bench.clock.now()}`);
      }
      counts.set(name, values.length);
    }
  }

  const handler = {
    bench,
    input,
    /** Plays keys, pointer positions such as `5,0` and times such as `@1000`. */
    async play(script: string): Promise<string> {
      await note();
      for (const word of script.split(" ")) {
        const [x, y] = word.split(",").map(Number);
        if (word[0] === "@") {
          while (bench.clock.now() < Number(word.slice(1))) await bench.advance(50).then(note);
        } else if (y !== undefined) input.submit({ type: "motion", x, y, mods: 0 });
        else input.submit(eventsOf(word)[0]);
        await note();
      }
      const text = published.join(" ");
      published = [];
      return text;
    },
    [Symbol.dispose]: () => bench[Symbol.dispose](),
  };
  return handler;
}

const CASES = {
  "+F7 -F7": "xray=yes@200 xray=no@200",
  "+F8 -F8 +F7 -F7": "xray=yes@200",
  "+F7 +F8 -F8 -F7": "xray=yes@200 xray=no@200",
  "+F7 +A @300 -F7 @400 -A": "xray=yes@200 xray=no@300",
  "+F7 +A +B -F7 -A -B": "xray=yes@200",
  "+A +F7 -F7 -A": "",
  "@1000 5,0 @2000": "help=yes@1200",
  "@1000 5,0 @1150 5,3 @2000": "help=no@1350",
  "@1000 5,0 @2000 +F7 @2100 6,0 @3000 -F7 @4000":
    "help=yes@1200 xray=yes@2000 help=no@2300 xray=no@3000 help=yes@3200",
};

for (const [script, wanted] of Object.entries(CASES)) {
  Deno.test(`the handler publishes ${wanted || "nothing"} for ${script}`, async () => {
    using handler = await startHandler();
    assert.equal(await handler.play("40,12 @200"), "xray=no@0 help=no@200");
    assert.equal(await handler.play(script), wanted);
  });
}

Deno.test("a new config keeps the variables and publishes every report afresh", async () => {
  using handler = await startHandler();
  await handler.play("40,12 +F8 -F8 @5000");
  await handler.bench.configure(starts(`${EXAMPLE}<bool name="more"/>`));
  assert.equal(await handler.play("@6000"), "xray=yes@5000 help=no@5200");
  await handler.bench.configure(starts(""));
  assert.equal(await handler.play("@7000"), "xray=no@6000 help=no@6000");
  assert.deepEqual(handler.bench.report("nitpicker/global_keys", GLOBAL_KEYS), []);
});

Deno.test("on and off within one batch publishes nothing", async () => {
  using handler = await startHandler();
  await handler.play("@200");
  for (const event of eventsOf("+F7 -F7")) handler.input.submit(event);
  assert.equal(await handler.play("@300"), "");
});

Deno.test("faulty rules have no effect, and the schema names each", async () => {
  const config = `<bool name="v" initial="yes"/> <bool name="v"/>
    <press name="KEY_F77" bool="v" change="off"/> <press name="KEY_F7" bool="v" change="flip"/>
    <press name="KEY_F7" bool="w" change="on"/>
    <report name="xray" delay_ms="soon"><bool name="v"/></report> <report name="xray"/>
    <report name="help"><bool name="w"/></report>`;
  using handler = await startHandler(config);
  assert.equal(await handler.play("+F7 -F7"), "xray=yes@0 help=no@0");
  assert.equal(validate(parseXml(`<config>${config}</config>`, "c.xml"), SCHEMA).length, 7);
});
