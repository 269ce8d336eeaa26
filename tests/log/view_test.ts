import assert from "node:assert/strict";
import { eventually, startDesktop } from "../support/script.ts";

/** A desktop whose log view shows 5 rows of 38 cells, of the lines `line 0` to `line 19`. */
async function startView() {
  const desktop = await startDesktop({ size: "40x9" });
  const say = (label: string, text: string) => desktop.desktop.log.write(label, text);
  for (let n = 0; n < 20; n++) say(n % 2 ? "odd" : "even", `line ${n}`);
  await desktop.run("log");
  const rows = async (script = "") =>
    (await desktop.run(`${script}\ncapture log`)).split("\n").slice(0, 5).filter(Boolean);
  const numbers = async (script = "") =>
    (await rows(script)).map((row) => Number(row.split(" ")[2]));
  return Object.assign(desktop, { say, rows, numbers });
}

Deno.test("the view follows, pauses on scrolling, and follows again at the end", async () => {
  await using view = await startView();
  assert.deepEqual(await view.numbers('logger "line 20"'), [16, 17, 18, 19, 20]);
  assert.deepEqual(await view.numbers('key up\nlogger "line 21"'), [15, 16, 17, 18, 19]);
  await view.run('expect "paused, 1 new"');
  assert.deepEqual(await view.numbers("mouse wheel 5 3 up"), [12, 13, 14, 15, 16]);
  assert.deepEqual(await view.numbers("key home"), [0, 1, 2, 3, 4]);
  await view.run("key pagedown pagedown pagedown pagedown pagedown\nexpect following");
  assert.deepEqual(await view.numbers('logger "line 22"'), [18, 19, 20, 21, 22]);
});

Deno.test("the view filters by label and by text, whatever colours part it", async () => {
  await using view = await startView();
  view.say("odd", "li\x1b[31mne 100");
  assert.deepEqual(await view.numbers('type "lod\\n"'), [13, 15, 17, 19, 100]);
  assert.deepEqual(await view.numbers('type "/ne 10\\n"'), [100]);
  assert.deepEqual(await view.numbers("type /x\nkey esc"), [100]);
  assert.deepEqual(await view.numbers("key esc"), [13, 15, 17, 19, 100]);
  await view.run('type /31m\nexpect "No line matches"');
});

Deno.test("log LABEL shows that client and its sessions alone", async () => {
  await using view = await startView();
  for (const label of ["web", "web -> db", "web2"]) view.say(label, "up");
  assert.deepEqual(await view.rows("close log\nlog web"), ["[web] up", "[web -> db] up"]);
});

Deno.test("a long line wraps, or pans", async () => {
  await using view = await startView();
  view.say("a", `${"x".repeat(33)}日本\tend`);
  assert.deepEqual((await view.rows()).slice(3), [`[a] ${"x".repeat(33)}`, "日本   end"]);
  assert.equal((await view.rows("key w right right"))[4], `${"x".repeat(28)}日本   end`);
});

Deno.test("colours stay on their line, and other sequences go", async () => {
  await using view = await startView();
  await view.run('logger "\\e[2Ja\\e]0;title\\x07\\e[;31mred\\r\\x08"\nlogger plain');
  assert.deepEqual((await view.rows()).slice(3), ["[logger] ared", "[logger] plain"]);
  const [red, plain] = (await view.run("capture log --format ansi")).split("\n").slice(3);
  assert.match(red, /[[;]31mred/);
  assert.doesNotMatch(plain, /[[;]31m/);
});

Deno.test("a drag or Shift and the arrows select lines to copy", async () => {
  await using view = await startView();
  const pasted = () => view.run("key / ctrl+u\npaste-clipboard\ncapture log\nkey esc");
  await view.run("resize 90x9\nmouse drag 3 1 5 2");
  assert.match(await pasted(), /Filter: \[odd\] line 15 \[even\] line 16 {3}/);
  await view.run("key shift+up y");
  assert.match(await pasted(), /Filter: \[odd\] line 19 {3}/);
});

Deno.test("a place in the log opens from the folder of the program that logged it", async () => {
  for (const gesture of ["mouse click 12 1 --with ctrl", "pick-link\nkey a"]) {
    await using desktop = await startDesktop({
      files: { "app/src/main.c": "first\nthe fault\n" },
      config: `<config><start name="build" cwd="app" log="yes" window="no"
        command="echo src/main.c:2:5: error; sleep 60"/></config>`,
    });
    await desktop.run(`log build\nwait error\n${gesture}\nexpect "the fault"`);
  }
});

Deno.test("a filter keeps its place while old lines are dropped", async () => {
  await using view = await startView();
  await view.run('type "/000\\n"\nkey home');
  for (let n = 0; n < 250_000; n++) {
    view.say("a", `line ${n}`);
    if (n % 50_000 === 0) await view.rows();
  }
  assert.deepEqual(await view.numbers(), [150_000, 150_001, 150_002, 150_003, 150_004]);
  assert.deepEqual(await view.numbers("key end"), [245_000, 246_000, 247_000, 248_000, 249_000]);
});

Deno.test("the view comes back with its filter", async () => {
  await using view = await startView();
  await view.run('type "/e 7\\n"');
  const { init } = view.desktop;
  const child = init.children.find(({ name }) => name === "log")!;
  const crashed = child.instance!;
  init.crashed(crashed, new Error("planted"));
  await eventually(() => child.instance && child.instance !== crashed);
  await view.run('wait "[odd] line 7"\nexpect --not "line 19"');
});
