import assert from "node:assert/strict";
import { eventually, exists } from "../support/script.ts";
import { project } from "../testing/support.ts";

const GUARD = '<fail after_seconds="60"/>';
const start = (name: string, command: string, rules = "") =>
  `<start name="${name}" command="${command}">${rules}</start>`;
const list = (starts: string[], attrs = "") => `<config ${attrs}>${starts.join("\n")}</config>`;

/** The overview's lines, without their times. */
function verdicts(stdout: string) {
  return stdout.split(/--- Finished.*\n/)[1].trim().split(/\n+/)
    .map((line) => line.replace(/\d+\.\d{3}/, "").replace(/ +/g, " ").trim());
}

Deno.test("the first event decides, and a verdict ends the whole process tree", async () => {
  using p = project({
    "l.xml": list([
      start("first", "echo good; echo bad", "<succeed>good</succeed><fail>bad</fail>"),
      start("tie", "echo good bad", "<fail>bad</fail><succeed>good</succeed>"),
      start(
        "old",
        "echo good bad",
        `<fail>good</fail><events><log meaning="failed">bad</log>
        <log meaning="succeeded">good</log></events>`,
      ),
      start("exit", "true", '<succeed>never</succeed><fail after_seconds="1"/>'),
      start("lasts", "sleep 300", '<succeed after_seconds="1"/><fail after_seconds="0"/>'),
      start("status", "exit 3", `<succeed>child "status" exited with exit value 3</succeed>`),
      start("empty", "echo x", '<fail after_seconds="60"></fail>'),
      start("named", "echo x", `<succeed>[init -> named] x</succeed>${GUARD}`),
      start("silent", "true", "<succeed>never</succeed>"),
      start(
        "tree",
        "trap '' HUP TERM; setsid sleep 300 &amp; printf 'ready> '; sleep 300",
        `<succeed>ready></succeed>${GUARD}`,
      ),
      '<start name="a name that is longer than its column" skip="true"/>',
    ]),
  });
  const { status, stdout, stderr } = await p.nitwm("test", "l.xml");
  assert.deepEqual(verdicts(stdout), [
    "first ok log",
    "tie failed log",
    "old ok log",
    "exit failed timeout 1 sec",
    "lasts ok timeout 1 sec",
    "status ok log",
    "empty failed log",
    "named ok log",
    "silent failed exit 0",
    "tree ok log",
    "a name that is longer than its skipped",
    "succeeded: 6 failed: 4 skipped: 1",
  ]);
  assert.match(
    stdout,
    /\n--- Run "first" \(max 0 sec\) ---\n\n\d+\.\d{3} \[init\] good\n\n first /,
  );
  assert.match(stderr, /^l.xml:6: a timeout of 0 is ignored/);
  assert.equal(status, 1);
  assert.deepEqual(p.processes(), []);
});

Deno.test("packages of both formats and scripts run, and previous results count", async () => {
  using p = project({
    "l.xml": list([
      '<static><report/></static><previous-results time_sec="40" failed="1">',
      " a&lt;b failed 40.000 reboot",
      "</previous-results>",
      '<start name="own" pkg="u/pkg/own/1"/><start name="path" pkg="path"/>',
      '<start name="nested" pkg="nested"/>',
      '<start name="good" script="good.nit"/><start name="bad" script="bad.nit"/>',
    ], 'arch="x86_64" children_label_prefix="run -> "'),
    "u/pkg/own/1/runtime": `<runtime ram="1M" caps="9" binary="date"><content/>
      <events><timeout meaning="failed" sec="60"/><log meaning="succeeded">[init] mine</log></events>
      </runtime>`,
    "u/pkg/own/1/date": "#!/bin/sh\necho mine",
    "path/runtime": `<runtime binary="uname">${GUARD}<succeed>Linux</succeed></runtime>`,
    "nested/runtime": `<runtime binary="init">${GUARD}
      <succeed>\n\t[init -> test-x] hi\n\t[init] child "test-x" exited with exit value 0\n</succeed>
      <config>
        <parent-provides><service name="LOG"/><service name="ROM"/></parent-provides>
        <default-route><any-service><parent/><any-child/></any-service></default-route>
        <start name="test-x" caps="100"><resource name="RAM" quantum="1M"/></start>
      </config></runtime>`,
    "nested/test-x": "#!/bin/sh\necho hi",
    "good.nit": "logger hello\nexpect help",
    "bad.nit": "expect nothing",
  });
  for (const file of ["u/pkg/own/1/date", "nested/test-x"]) {
    Deno.chmodSync(`${p.path}/${file}`, 0o700);
  }
  const { status, stdout, stderr } = await p.nitwm("test");
  assert.deepEqual(verdicts(stdout), [
    "a&lt;b failed reboot",
    "own ok log",
    "path ok log",
    "nested ok log",
    "good ok log",
    "bad failed log",
    "succeeded: 4 failed: 2 skipped: 0",
  ]);
  assert.match(stdout, /\[init -> logger\] hello[^]*bad.nit:1: "nothing" is not on the screen/);
  assert.ok(Number(/Finished after ([\d.]+)/.exec(stdout)![1]) > 40);
  assert.deepEqual([status, stderr], [1, ""]);
  assert.equal((await p.nitwm("test", "l.xml", "--filter", "good")).status, 1);
});

Deno.test("a package's program answers to its binary, and has its config's words", async () => {
  const config = `<config><arg value="printenv"/><arg value="K"/><env key="K" value="v"/></config>`;
  const verdict = `<fail>PATH=</fail>
    <succeed>[init -> printenv] v[init] child "printenv" exited with exit value 0</succeed>`;
  using p = project({
    "l.xml": list(['<start name="alone" pkg="alone"/><start name="child" pkg="child"/>']),
    "alone/runtime": `<runtime binary="printenv">${verdict}${config}</runtime>`,
    "child/runtime": `<runtime binary="init">${verdict}
      <config><start name="printenv">${config}</start></config></runtime>`,
  });
  assert.deepEqual(verdicts((await p.nitwm("test", "l.xml")).stdout), [
    "alone ok log",
    "child ok log",
    "succeeded: 2 failed: 0 skipped: 0",
  ]);
});

Deno.test("until_failed repeats whole passes, and prints only the last overview", async () => {
  using p = project({
    "l.xml": list([
      start("flaky", "echo x >>runs; test $(wc -l &lt;runs) -lt 3"),
      start("after", "echo x >>afters"),
    ], 'repeat="until_failed"'),
  });
  const { status, stdout } = await p.nitwm("test", "l.xml");
  assert.deepEqual([status, p.read("afters"), stdout.match(/Finished/g)!.length], [
    1,
    "x\nx\nx\n",
    1,
  ]);
  assert.equal(verdicts(stdout).at(-1), "succeeded: 1 failed: 1 skipped: 0");
});

Deno.test("until_forever goes on after failures, until Ctrl+C", async () => {
  using p = project({
    "l.xml": list([start("t", "echo x >>runs; false")], 'repeat="until_forever"'),
  });
  const child = p.spawn("test", "l.xml");
  await eventually(() => exists(`${p.path}/runs`) && p.read("runs").length >= 6);
  child.kill("SIGINT");
  assert.equal((await child.status).code, 130);
  assert.deepEqual([...Deno.readDirSync(`${p.path}/.state/nitwm/.autopilot`)], []);
});

Deno.test("after the runner is killed, the next one ends its processes and goes on", async () => {
  const hang = "test -e up || { trap '' HUP; setsid sleep 300 &amp; touch up; sleep 300; }";
  using p = project({
    "l.xml": list([
      start("before", "echo x >>runs"),
      start("hang", hang, `<succeed>exit value 0</succeed>${GUARD}`),
      start("after", "true"),
    ]),
  });
  const child = p.spawn("test", "l.xml");
  await eventually(() => exists(`${p.path}/up`));
  child.kill("SIGKILL");
  await child.status;
  assert.notDeepEqual(p.processes(), []);
  const { status, stdout } = await p.nitwm("test", "l.xml");
  assert.deepEqual(verdicts(stdout).slice(0, 3), [
    "before ok exit 0",
    "hang failed reboot",
    "after ok exit 0",
  ]);
  assert.match(stdout, / hang {28}failed {4}90.000 {2}reboot\n/);
  assert.deepEqual([status, p.read("runs"), p.processes()], [1, "x\n", []]);
  assert.equal((await p.nitwm("test", "l.xml")).status, 0);
  assert.equal(p.read("runs"), "x\nx\n");
});

Deno.test("a missing package is waited for", async () => {
  using p = project({
    "l.xml": list([start("first", "touch up"), '<start name="late" pkg="late"/>']),
    ".late/runtime": '<runtime binary="true"/>',
  });
  const running = p.nitwm("test", "l.xml");
  await eventually(() => exists(`${p.path}/up`));
  await new Promise((resolve) => setTimeout(resolve, 500));
  Deno.renameSync(`${p.path}/.late`, `${p.path}/late`);
  assert.equal(verdicts((await running).stdout)[1], "late ok exit 0");
});

Deno.test("a fault in a list or a runtime file is named before any test runs", async () => {
  const faults = {
    '<start name="t"><fail/></start>': /l.xml:2: say what "t" runs/,
    [start("t", "true", '<fail after_seconds="soon"/>')]: /l.xml:2: after_seconds="soon" is no/,
    '<start name="t" pkg="p"/>': /p\/runtime:1: it names nothing to run/,
    '<start name="t" pkg="p">': /l.xml:2: <\/config> comes while <start>/,
  };
  for (const [text, message] of Object.entries(faults)) {
    using p = project({ "l.xml": list([start("a", "true"), text]), "p/runtime": "<runtime/>" });
    const { status, stdout, stderr } = await p.nitwm("test");
    assert.match(stderr, message);
    assert.deepEqual([status, stdout], [2, ""]);
  }
});
