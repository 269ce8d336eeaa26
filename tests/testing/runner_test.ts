import assert from "node:assert/strict";
import { parseXml } from "../../config/read_xml.ts";
import { eventually, exists } from "../support/script.ts";
import { project } from "./support.ts";

const show = (text: string) => `open --hold --name w -- printf '${text}'\nwait --exit w\n`;

Deno.test("a snapshot is missing, then written, then compared cell by cell", async () => {
  using p = project({ "dir/x.nit": `#: size 30x6\n${show("日本 abc")}frame\nsnapshot one\n` });
  const missing = await p.nitwm("test");
  assert.equal(missing.status, 1);
  assert.match(missing.stderr, /dir\/x.nit:5: the snapshot __snapshots__\/x.one.txt is missing/);
  assert.ok(!exists(`${p.path}/dir/__snapshots__`));

  assert.match((await p.nitwm("test", "--update")).stdout, /wrote dir\/__snapshots__\/x.one.txt/);
  const stored = p.read("dir/__snapshots__/x.one.txt");
  p.write("dir/__snapshots__/x.one.txt", `\ufeff${stored.replaceAll("\n", "\r\n")}`);
  assert.deepEqual(await p.nitwm("script", "dir/x.nit"), { status: 0, stdout: stored, stderr: "" });

  p.write("dir/__snapshots__/x.one.txt", stored.replace("本 abc", "水 abX"));
  const { status, stderr } = await p.nitwm("test", "dir");
  assert.equal(status, 1);
  assert.match(stderr, /\n- {3}1 │日水 abX +│\n\+ {3}1 │日本 abc +│\n {9}\^\^ {3}\^\n/);
  assert.match(stderr, /5 \| snapshot one[^]*The screen was:/);
});

Deno.test("scripts run at once, each in its own folder, with its config and variables", async () => {
  const meet = (own: string, other: string) =>
    `run -- sh -c 'touch ${own}; until [ -e ../${other}/${other} ]; do sleep 0.05; done'\n`;
  using p = project({
    "a/t.nit": meet("a", "b"),
    "b/t.nit": `#: config c.xml\n#: env "WORD=two words"\n${meet("b", "a")}wait "two words"`,
    "b/c.xml": '<config><start name="w" command="echo $WORD; cat"/></config>',
    "b/broken.xml": "<not xml",
    "node_modules/x.nit": "no such command",
  });
  const { status, stdout } = await p.nitwm("test");
  assert.equal(status, 0);
  assert.match(stdout, /\[2\/2\] ok[^]*2 passed, 0 failed/);
});

Deno.test("a timeout ends a hanging program, and the report names each test", async () => {
  using p = project({
    "hang.nit": `#: timeout 1s\nrun -- sh -c 'trap "" HUP TERM; setsid sleep 300 & sleep 300'`,
    "quits.nit": "quit 3",
    "<&>.nit": "expect help",
  });
  const { status, stderr } = await p.nitwm("test", "--junit", "out/r.xml", "--jobs", "1");
  assert.equal(status, 1);
  assert.match(stderr, /hang.nit:2: the test ran into its timeout of 1s[^]*The screen was/);
  assert.deepEqual(p.processes(), []);
  const [suite] = parseXml(p.read("out/r.xml"), "r.xml").children;
  assert.deepEqual(
    suite.children.map(({ attrs, children }) => [attrs.name, children[0]?.type]),
    [["<&>.nit", undefined], ["hang.nit", "failure"], ["quits.nit", "failure"]],
  );
  assert.equal(suite.attrs.failures, "2");
});

Deno.test("unused snapshots are reported, but not those of scripts that did not finish", async () => {
  using p = project({
    "good.nit": "snapshot used",
    "bad.nit": "expect nothing\nsnapshot later",
    "other.nit": "snapshot unseen",
    ...Object.fromEntries(
      ["good.stale", "gone.a", "bad.later", "other.unseen"].map((
        n,
      ) => [`__snapshots__/${n}.txt`, ""]),
    ),
  });
  const { stdout } = await p.nitwm("test", "-u", "--filter", "/^(good|bad)/");
  assert.deepEqual(stdout.match(/(?<=unused snapshot __snapshots__\/).*/g), [
    "gone.a.txt",
    "good.stale.txt",
  ]);
  assert.match(stdout, /1 passed, 1 failed/);
});

Deno.test("no tests, a wrong path and a bad script give status 2", async () => {
  using p = project({
    "empty/c.xml": "<config/>",
    "a.nit": "snapshot ../../x",
    "b.nit": "#: sise 1",
  });
  const cases = [
    [["empty"], /no tests found/],
    [["empty/c.xml"], /c.xml:1: it lists no test/],
    [["nowhere"], /nowhere: cannot look for tests/],
    [["-u"], /a.nit:1: "..\/..\/x" cannot name a snapshot[^]*b.nit:1: unknown setting "sise"/],
  ] as const;
  for (const [args, message] of cases) {
    const { status, stderr } = await p.nitwm("test", ...args);
    assert.match(stderr, message);
    assert.equal(status, 2);
  }
});

Deno.test("Ctrl+C ends the programs of all running tests", async () => {
  using p = project({ "t.nit": "run -- sh -c 'trap \"\" HUP; touch up; sleep 300'" });
  const child = p.spawn("test");
  await eventually(() => exists(`${p.path}/up`));
  child.kill("SIGINT");
  assert.equal((await child.status).code, 130);
  assert.deepEqual(p.processes(), []);
});
