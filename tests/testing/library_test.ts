import assert from "node:assert/strict";
import * as library from "nitwm";
import { Desktop } from "nitwm";
import { processInfo } from "../../terminal/os/process_table.ts";
import { exists, ROOT, scratchFolder } from "../support/script.ts";

const STRICT = { sanitizeOps: true, sanitizeResources: true };
const open = (name: string, flags = "") =>
  `open --name ${name} ${flags} -- sh -c 'echo "in ${name}"; exec cat'\nwait "in ${name}"\n`;

Deno.test("one window, tiles, and a floating window over them", STRICT, async (t) => {
  await using desktop = await Desktop.start({ size: "60x16" });
  for (const script of [open("one"), open("two") + open("three"), open("top", "--at 15,4,30x5")]) {
    await desktop.run(script);
    await t.assertSnapshot(desktop.frame());
  }
});

Deno.test("the library promises one class of four members", () => {
  assert.deepEqual(Object.keys(library), ["Desktop"]);
  assert.deepEqual(Reflect.ownKeys(Desktop.prototype), [
    "constructor",
    "run",
    "frame",
    Symbol.asyncDispose,
  ]);
});

Deno.test("desktops run side by side, and each runs its scripts in order", STRICT, async () => {
  await Promise.all(["a", "b", "c"].map(async (word) => {
    await using desktop = await Desktop.start({ env: { WORD: word, LC_TIME: undefined } });
    const first = desktop.run("shell 'sleep 0.1; echo $WORD $TERM $LANG'\n" + open(word));
    assert.equal(await desktop.run("frame"), desktop.frame());
    assert.match(desktop.frame(), new RegExp(`in ${word}`));
    assert.equal(await first, `${word} xterm-256color C.UTF-8\n`);
  }));
});

Deno.test("nothing is left after a failure, or of a script that still waits", STRICT, async () => {
  using folder = scratchFolder({ "c.xml": "<config/>", "notes.txt": "text" });
  const desktop = await Desktop.start({ cwd: folder.path, config: "c.xml", state: "state" });
  const [pid, temporary] = await desktop.run(
    `open -- sh -c 'trap "" HUP; setsid sleep 300 & echo $! $NITWM_DESKTOP >left; echo up; cat'
     wait up
     edit notes.txt
     type more
     files
     log
     key ctrl+b space
     shell 'cat left'`,
  ).then((text) => text.trim().split(" "));
  await assert.rejects(desktop.run("\nexpect absent"), /<script>:2: [^]*The screen was/);
  const waiting = desktop.run("wait --timeout none absent");
  await new Promise((resolve) => setTimeout(resolve, 20));
  assert.ok(processInfo(Number(pid)) && exists(temporary));
  const refused = assert.rejects(waiting, /disposed/);
  await desktop[Symbol.asyncDispose]();
  await refused;
  assert.ok(!processInfo(Number(pid)) && !exists(temporary));
  await assert.rejects(desktop.run("frame"), /has ended/);
  assert.throws(() => desktop.frame(), /disposed/);
});

Deno.test("bad options reject, and leave nothing", STRICT, async () => {
  await assert.rejects(Desktop.start({ size: "big" }), /is no size/);
  await assert.rejects(Desktop.start({ cwd: "/dev/null/none" }), /no such folder/);
  await assert.rejects(Desktop.start({ config: "/dev/null/none.xml" }), /cannot read/);
});

Deno.test("the library works, types included, from a project with its own deno.json", async () => {
  using project = scratchFolder({
    "deno.json": JSON.stringify({ imports: { nitwm: `${ROOT}mod.ts` } }),
    "app_test.ts": `import { Desktop } from "nitwm";
      Deno.test("it greets", async () => {
        await using desktop = await Desktop.start({ size: "40x8" });
        await desktop.run("open -- echo hello\\nwait hello");
      });`,
  });
  const options = { args: ["test", "-A", "--no-lock"], cwd: project.path };
  const { code, stderr } = await new Deno.Command(Deno.execPath(), options).output();
  assert.equal(code, 0, new TextDecoder().decode(stderr));
});
