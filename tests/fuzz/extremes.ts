/** Configs and scripts that fill their size limit with one thing, to find work that is not linear. */
import assert from "node:assert/strict";
import { Problem } from "../../config/problem.ts";
import { MOST_BYTES } from "../../config/text_file.ts";
import { checked, runLive } from "./config.ts";
import { attempt, orProblem } from "./mutation.ts";
import { startSandbox } from "./sandbox.ts";

/** Linear work takes some seconds at the worst, and quadratic work takes many minutes. */
const SLOW_MS = 40_000;
/** Each shape is also tried with so many repeats, which is just inside some limit. */
const COUNTS = [95, 990, 19_000, Infinity];

/** What stands between « and » is repeated, with # as a count. */
const CONFIGS = [
  '<config prefix="«a»"/>',
  '<config prefix="«ctrl+»a"/>',
  '<config escape_ms="« »x"/>',
  '<config« a#="1"»/>',
  '<config« a="1"»/>',
  "<config« »/>",
  "<config« »a/>",
  '<config a«="»/>',
  "<config«a»/>",
  "« »<config/>",
  "«\n»<?xml <config/>",
  "<config>«<a/>»</config>",
  "<config>«<a>»</config>",
  "<config>«<!--»</config>",
  "<config>«<!-- -->»</config>",
  "<config>«<?a?>»</config>",
  "<config>«<![CDATA[a]]>»</config>",
  "<config>«&amp;»</config>",
  "<config>«&»</config>",
  "<config>«a\n»</config>",
  '<config>«<start name="s#" window="no" after="s# t#" command="x"/>»</config>',
  '<config><start name="a" command="x" after="«s# »"/></config>',
  '<config><start name="«a»" command="x"/></config>',
  '<config><start name="a" command="«a »" ready="«*a»"/></config>',
  '<config>«<start name="wm"/>»</config>',
  '<config>«<alias name="a#" child="b"/>»</config>',
  '<config>«<report ids="yes"/>»</config>',
  '<config><default-route>«<service name="s#"><parent/></service>»</default-route></config>',
  "<config>«<rules/>»</config>",
  '<config><rules>«<screen name="s#"/>»</rules></config>',
  '<config><rules><screen>«<column name="c#"/>»</screen></rules></config>',
  '<config><rules>«<screen name="s#" display="d#"/><display name="e#"/>»</rules></config>',
  '<config><rules>«<assign label="a#" target="t#"/><screen name="s#"/>»</rules></config>',
  '<config><rules>«<assign label_prefix="a#" target="screen_1"/>»</rules></config>',
  '<config>«<domain name="d#" layer="#"/><policy label="a" domain="x#"/>»</config>',
  '<config>«<policy label="a#" domain="desktop"/>»</config>',
  '<config>«<global-key name="KEY_#" label="a"/>»</config>',
  '<config>«<bool name="b#"/><press name="KEY_A" bool="c#" change="on"/>»</config>',
  '<config>«<press key="k#" action="a#" command="c#"/>»</config>',
  '<config>«<press key="alt+h" action="focus_left"/>»</config>',
  '<config><press key="alt+h" command="«a »"/></config>',
  '<config>«<on event="output" pattern="p#" command="logger a"/>»</config>',
  '<config><channel_list>«<channel type="input" label="a#" muted="1"/>»</channel_list></config>',
];

const SCRIPTS = [
  "«a»",
  "« »a",
  "«\n»",
  "«# a\n»",
  "logger «a »",
  "logger «''»",
  'logger "«\\xff»"',
  'logger "«\\»',
  "open --name «a»",
  "open «--env a=b »",
  "open --«a»",
  "open --cwd «../»",
  "open --at 1,1,«1»",
  "open -- «a »",
  "focus «a»",
  "key «ctrl+»a",
  "key «a »",
  "type «a»",
  "paste «a»",
  "input «a»",
  "send a «a»",
  "expect «a»",
  "expect --regex «(»",
  "expect --regex «a?»",
  "wait --new --in a «a»",
  "sleep «1»",
  "resize «1»",
  "rename «a»",
  "name-screen «a»",
  "notify «a »",
  "search «a»",
  "action «a»",
  "action screen «a»",
  "report «a/»",
  "fs ls «a/»",
  "volume «a» 1",
];

function* sizesOf(shape: string): Generator<string> {
  const bytes = [...shape.matchAll(/«([^»]*)»/g)].reduce(
    (sum, [, part]) => sum + part.replace(/(?<=[\w"])#/g, "123456").length,
    0,
  );
  for (const most of COUNTS) {
    const length = Math.min(most, Math.floor((MOST_BYTES - shape.length) / bytes));
    yield shape.replace(
      /«([^»]*)»/g,
      (_, part) => Array.from({ length }, (_, i) => part.replace(/(?<=[\w"])#/g, i)).join(""),
    );
  }
}

async function tryScript(script: string): Promise<void> {
  await using sandbox = await startSandbox();
  await sandbox.run("open --name a");
  const result = await orProblem(() => sandbox.run(script, 50));
  if (result instanceof Problem) assert.ok(result.message.length < 10_000, "the message is huge");
  sandbox.desktop.monitor.frame();
  assert.deepEqual(sandbox.faults, []);
}

async function tryConfig(text: string): Promise<void> {
  const own = await orProblem(() => checked(text));
  if (own instanceof Problem) assert.ok(own.message.length < 1000, "the message is huge");
  else await runLive(own);
}

/** Rejects if a shape that holds `only` breaks a reader or takes long. Resolves to the longest time. */
export async function tryExtremes(only = ""): Promise<number> {
  let longest = 0;
  for (const shape of [...CONFIGS, ...SCRIPTS].filter((shape) => shape.includes(only))) {
    for (const text of sizesOf(shape)) {
      await attempt(() => `${JSON.stringify(shape)} in ${text.length} bytes`, async () => {
        const began = performance.now();
        await (SCRIPTS.includes(shape) ? tryScript : tryConfig)(text);
        longest = Math.max(longest, performance.now() - began);
        assert.ok(longest < SLOW_MS, `it took ${Math.round(longest)} ms`);
      });
    }
  }
  return longest;
}
