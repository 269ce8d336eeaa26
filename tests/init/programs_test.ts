import assert from "node:assert/strict";
import { eventually, ROOT, startDesktop } from "../support/script.ts";

type Desktop = Awaited<ReturnType<typeof startDesktop>>;
const pids = async (desktop: Desktop) =>
  Object.fromEntries((await desktop.windows()).map(({ label, pid }) => [label, pid]));
const state = (desktop: Desktop, pattern: RegExp) =>
  eventually(async () => pattern.test(await desktop.run("report state")), `${pattern}`);

Deno.test("starts wait for the ready pattern of those that they come after", async () => {
  await using desktop = await startDesktop({
    config: `<config>
      <start name="tests" command="echo testing; cat" after="server"/>
      <start name="server" command="echo warming; read x; echo listening on 80; cat" ready="listening*80"/>
    </config>`,
  });
  await desktop.run("wait --in server warming");
  assert.deepEqual(Object.keys(await pids(desktop)), ["server"]);
  await desktop.run('send server "\\r"\nwait testing');
});

Deno.test("restart runs a failed program again, and a failure keeps the window", async () => {
  await using desktop = await startDesktop({
    config: `<config>
      <start name="flaky" restart="on-failure"
             command="echo x >> runs; [ $(wc -l &lt; runs) = 3 ] || exit 1; echo stable; cat"/>
      <start name="broken" command="echo oops; exit 3"/>
      <start name="fine" command="true" restart="on-failure"/>
      <start name="quiet" command="echo ran > quiet" window="no"/>
    </config>`,
  });
  await desktop.run("wait --in flaky stable\nwait --exit fine\nwait --exit quiet");
  assert.equal(await desktop.run("wait --exit broken --status"), "3\n");
  assert.deepEqual(Object.keys(await pids(desktop)).sort(), ["broken", "flaky"]);
  assert.equal(desktop.folder.read("quiet"), "ran\n");
  await state(desktop, /name="broken" [^>]*exited="3"/);
});

Deno.test("saving the config restarts only the program that changed", async () => {
  const config = (version: number, more = "") =>
    `<config><start name="a" command="cat"/><start name="b" command="cat" version="${version}"/>${more}</config>`;
  await using desktop = await startDesktop({
    config: config(1, '<start name="c" command="cat"/>'),
  });
  const before = await pids(desktop);
  desktop.folder.write("config.xml", config(2, '<start name="d" command="cat"/>'));
  await eventually(async () => (await pids(desktop)).d);
  const after = await pids(desktop);
  assert.deepEqual(Object.keys(after).sort(), ["a", "b", "d"]);
  assert.equal(after.a, before.a);
  assert.notEqual(after.b, before.b);
});

Deno.test("one typo is named and the rest applies; a broken save changes nothing (field case 16)", async () => {
  await using desktop = await startDesktop({
    config: `<config prefix="ctrl+a">
      <press key="alt+h" action="focus_lfet"/>
      <start name="a" command="cat"/>
    </config>`,
    size: "120x30",
  });
  assert.match(desktop.warnings[0], /^config.xml:2: .*"focus_lfet".*"focus_left"/);
  await desktop.run('expect "config.xml:2"\nexpect focus_lfet\nkey ctrl+a t');
  const before = await pids(desktop);
  assert.equal(Object.keys(before).length, 2);
  desktop.folder.write("config.xml", '<config>\n\n<start name="a></config>');
  await desktop.run('wait "config.xml:3"\nkey ctrl+a t');
  assert.equal((await pids(desktop)).a, before.a);
  assert.equal((await desktop.windows()).length, 3);
});

Deno.test("a RAM quota, a priority and an affinity are real limits", async () => {
  await using desktop = await startDesktop({
    config: `<config prio_levels="2"> <affinity-space width="1024"/>
      <start name="greedy" ram="32M" hold="yes" command="x=$(head -c 100000000 /dev/zero | tr '\\0' x); echo survived"/>
      <start name="modest" ram="32M" priority="-1" hold="yes" command="echo nice=$(nice) cpus=$(nproc).">
        <affinity xpos="0"/>
      </start>
    </config>`,
  });
  assert.notEqual(await desktop.run("wait --exit greedy --status --timeout 30s"), "0\n");
  await desktop.run('expect --not --in greedy survived\nwait --in modest "nice=19 cpus=1."');
});

Deno.test("a stopped program skips heartbeats, and nobody is killed", async () => {
  await using desktop = await startDesktop({
    config: `<config><heartbeat rate_ms="10"/><report child_ram="yes"/>
      <start name="a" command="exec cat" ram="64M"><heartbeat/></start></config>`,
  });
  const { a } = await pids(desktop);
  Deno.kill(a, "SIGSTOP");
  await state(
    desktop,
    /name="a" [^>]*skipped_heartbeats="\d+">\s*<ram assigned="64M" quota="64M" used=/,
  );
  Deno.kill(a, "SIGCONT");
  await state(desktop, /name="a" binary="terminal" id="\d+">/);
});

Deno.test("a propagated exit ends the desktop with the program's status", async () => {
  await using desktop = await startDesktop({
    config: '<config><start name="a" command="exit 7"><exit propagate="yes"/></start></config>',
  });
  await desktop.run("sleep 20s");
  assert.equal(desktop.end.status, 7);
});

for (
  const name of [
    "nitpicker",
    "wm",
    "layouter",
    "decorator",
    "report_rom",
    "event_filter",
    "panel",
    "left",
  ]
) {
  Deno.test(`when ${name} throws it is restarted, and the windows stay`, async () => {
    await using desktop = await startDesktop();
    await desktop.run(`open --name left -- cat\nopen --float --at 30,5,20x6 -- cat
      open --name right --right --beside left -- cat\ntype before\nwait before`);
    const windows = await desktop.windows();
    const child = desktop.desktop.init.children.find((child) => child.name === name)!;
    const old = child.instance!;
    old.post(() => {
      throw new Error("boom");
    });
    await desktop.run("type after\nwait --in right beforeafter\nwait beforeafter");
    assert.notEqual(child.instance, old);
    assert.deepEqual(await desktop.windows(), windows);
    assert.deepEqual(desktop.warnings, [`${name} failed and was restarted: boom`]);
  });
}

Deno.test("the example project starts editor, server and tests in order, and restarts", async () => {
  const npm = `#!/bin/sh
    echo "$1" >> order
    [ "$1" = test ] && { echo all green; exec cat; }
    [ -e crashed ] || { touch crashed; exit 1; }
    echo listening on 3000; exec cat`;
  await using setUp = await startDesktop({ files: { "bin/npm": npm } });
  Deno.chmodSync(`${setUp.folder.path}/bin/npm`, 0o755);
  await using desktop = await startDesktop({
    configFile: `${ROOT}config/examples/project.xml`,
    env: { PATH: `${setUp.folder.path}/bin:${Deno.env.get("PATH")}`, EDITOR: "cat" },
    size: "120x41",
  });
  await desktop.run('wait "all green"');
  assert.equal(desktop.folder.read("order"), "run\nrun\ntest\n");
  const places = (await desktop.windows()).map(({ label, x, y }) => `${label} ${x},${y}`).sort();
  assert.deepEqual(places, ["editor 1,1", "server 81,1", "tests 81,29"]);
  assert.deepEqual(desktop.warnings, []);
});

Deno.test("a start whose command is edited keeps its tile, and a removed one frees it", async () => {
  const config = (a: string) =>
    `<config>${a}<start name="b" command="cat"/><start name="c" command="cat"/></config>`;
  const a = (word: string) => `<start name="a" command="echo ${word}; cat"/>`;
  await using desktop = await startDesktop({ config: config(a("first")) });
  const tiles = async () =>
    (await desktop.windows()).map((w) => [w.label, w.x, w.y, w.width, w.height]).sort();
  const before = await tiles();
  desktop.folder.write("config.xml", config(a("second")));
  await desktop.run("wait second");
  assert.deepEqual(await tiles(), before);
  desktop.folder.write("config.xml", config(""));
  await eventually(async () => (await tiles()).length === 2);
  assert.doesNotMatch(await desktop.run("report rules"), /label="a"/);
});

Deno.test("a warning about a start passes on no control character of its name", async () => {
  await using desktop = await startDesktop({
    config: '<config><start name="a&#27;]2;title&#7;"/></config>',
  });
  assert.match(desktop.warnings.join(), /a\?\]2;title\?: there is no program/);
  assert.doesNotMatch(desktop.warnings.join(), /\p{Cc}/u);
});
