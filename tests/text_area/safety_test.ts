import assert from "node:assert/strict";
import { eventually, exists, scratchFolder, startDesktop } from "../support/script.ts";
import { OuterTerminal } from "../support/outer_terminal.ts";
import { editing, numbered } from "./editing.ts";

type Desktop = Awaited<ReturnType<typeof startDesktop>>;

function recoveryFiles(state: string) {
  const folder = `${state}/recovery`;
  return exists(folder) ? [...Deno.readDirSync(folder)].map(({ name }) => `${folder}/${name}`) : [];
}

/** Runs a script on a desktop that then ends, as at a reboot. */
async function session(state: string, script: string) {
  await using desktop = await startDesktop({ state });
  await desktop.run(script);
  return desktop.warnings;
}

function crash({ desktop }: Desktop, label: string) {
  desktop.init.children.find(({ name }) => name === label)!.instance!.guard(() => {
    throw new Error("planted");
  })();
}

for (const closing of ["key ctrl+q", "close", "key ctrl+b x", "mouse click 77 0"]) {
  Deno.test(`closing unsaved text by "${closing}" asks`, async () => {
    await using desktop = await editing("a");
    await desktop.run(
      `type x\n${closing}\nexpect unsaved\nkey enter\nexpect xa\n${closing}\nkey y`,
    );
    assert.deepEqual(await desktop.labels(), []);
    assert.equal(desktop.folder.read("a.txt"), "xa");
  });
}

Deno.test("quitting names the unsaved text", async () => {
  await using desktop = await editing("a");
  await desktop.run("type x\nkey ctrl+b Q\nexpect 'a.txt has unsaved changes'\nkey n");
});

Deno.test("saving keeps the mode and the links", async () => {
  await using desktop = await editing("a");
  const at = (name: string) => `${desktop.folder.path}/${name}`;
  Deno.chmodSync(at("a.txt"), 0o751);
  Deno.symlinkSync("a.txt", at("soft"));
  Deno.linkSync(at("a.txt"), at("hard"));
  await desktop.run("edit soft\ntype x\nkey ctrl+s");
  assert.deepEqual(["a.txt", "hard"].map(desktop.folder.read), ["xa", "xa"]);
  assert.ok(Deno.lstatSync(at("soft")).isSymlink);
  assert.equal(Deno.statSync(at("a.txt")).mode! & 0o777, 0o751);
});

Deno.test("a change on disk of the same size and time is not overwritten unasked", async () => {
  await using desktop = await editing("one");
  await desktop.run("type x");
  const path = `${desktop.folder.path}/a.txt`;
  Deno.utimeSync(path, 1000, 1000);
  desktop.folder.write("a.txt", "two");
  Deno.utimeSync(path, 1000, 1000);
  assert.equal(await desktop.saved(""), "two");
  await desktop.run("expect 'has changed on disk'\nkey r\nexpect '1 two'\nkey ctrl+z\nexpect xone");
  desktop.folder.write("a.txt", "six");
  await desktop.run("wait 'modified, changed on disk'\nkey ctrl+s");
  desktop.folder.write("a.txt", "ten");
  await desktop.run("key y\nexpect 'has changed on disk'\nkey y");
  assert.equal(desktop.folder.read("a.txt"), "xone");
});

Deno.test("an unmodified text follows the disk, and outlasts its file", async () => {
  await using desktop = await editing("a\nb\n");
  await desktop.run("key down");
  Deno.renameSync(desktop.folder.write("next", "new\na\nb\n"), `${desktop.folder.path}/a.txt`);
  await desktop.run("wait '1 new'\nexpect --not modified\nexpect 'Ln 3,'");
  Deno.removeSync(`${desktop.folder.path}/a.txt`);
  assert.equal(await desktop.saved("wait 'deleted on disk'"), "new\na\nb\n");
});

Deno.test("a failed save says why, keeps the text and the window, and can go elsewhere", async () => {
  await using desktop = await startDesktop();
  await desktop.run("edit sub/a.txt\ntype precious");
  desktop.folder.write("sub", "a file in the folder's place");
  await desktop.run(String.raw`key ctrl+q y
    expect "Cannot save ./sub"
    expect precious
    expect modified
    key alt+s
    type "../b.txt\n"
    expect --not modified`);
  assert.equal(desktop.folder.read("b.txt"), "precious");
});

Deno.test("unsaved text survives a crash of the component, to the last key", async () => {
  await using desktop = await editing("a");
  await desktop.run("type fresh");
  crash(desktop, "a.txt");
  await desktop.run("wait 'Restored unsaved'");
  assert.equal(await desktop.saved("type !"), "fresh!a");
});

Deno.test("unsaved text outlasts the session until it is saved or discarded", async () => {
  using home = scratchFolder({ "a.txt": "a" });
  const [state, edit] = [`${home.path}/state`, `edit ${home.path}/a.txt`];
  await session(state, `${edit}\ntype one\nedit\ntype nameless`);
  assert.equal(recoveryFiles(state).length, 2);
  await session(state, `edit\nexpect nameless\nkey ctrl+q n\n${edit}\nexpect onea\nkey ctrl+s`);
  assert.equal(home.read("a.txt"), "onea");
  assert.deepEqual(recoveryFiles(state), []);
});

Deno.test("a large text is kept as changes, and is restored even if its file changed", async () => {
  const text = numbered(100_000);
  using home = scratchFolder({ "a.txt": text });
  const [state, edit] = [`${home.path}/state`, `edit ${home.path}/a.txt`];
  await session(state, `${edit}:50000\ntype mine`);
  assert.ok(
    Deno.statSync(recoveryFiles(state).find((path) => path.endsWith(".json"))!).size < 20e3,
  );
  home.write("a.txt", "theirs");
  await session(state, `${edit}\nexpect 'mineline 50000'\nexpect 'changed on disk'`);
  await session(state, `${edit}\nkey ctrl+s\nexpect Overwrite\nkey y`);
  assert.ok(home.read("a.txt") === text.replace("line 50000", "mine$&"));
  assert.deepEqual(recoveryFiles(state), []);
});

Deno.test("a recovery file of another version is reported and left alone", async () => {
  using home = scratchFolder({ "a.txt": "a" });
  const [state, edit] = [`${home.path}/state`, `edit ${home.path}/a.txt`];
  await session(state, `${edit}\ntype one`);
  const [path] = recoveryFiles(state);
  Deno.writeTextFileSync(path, '{"version":2}');
  assert.match(
    (await session(state, `${edit}\ntype x\nkey ctrl+s`)).join(),
    /cannot read recovery/,
  );
  assert.deepEqual(recoveryFiles(state), [path]);
});

Deno.test("a second window on a file leaves the first one's recovery copy alone", async () => {
  using state = scratchFolder();
  await using desktop = await editing("a", { state: state.path });
  await desktop.run("type mine");
  await eventually(() => recoveryFiles(state.path).some((path) => path.endsWith(".json")));
  await desktop.run("edit --name two a.txt\nexpect --not --in two mine\nkey ctrl+s ctrl+q");
  assert.equal(recoveryFiles(state.path).length, 1);
});

Deno.test("kill mode asks nothing and keeps the recovery copy", async () => {
  await using desktop = await editing("a", {
    config: '<config><global-key name="KEY_F9" operation="kill"/></config>',
  });
  await desktop.run("type kept\nkey f9\nmouse click 9 9");
  assert.deepEqual(await desktop.labels(), []);
  await desktop.run("edit a.txt\nexpect kepta");
});

Deno.test("unsaved text survives a crash of the server", async () => {
  await using terminal = new OuterTerminal();
  const file = `${terminal.folder}/a.txt`;
  await terminal.waitFor("$");
  await terminal.nitwm("ctl", "edit", file);
  terminal.send("precious");
  await terminal.waitFor("precious");
  const found = () =>
    new Deno.Command("grep", { args: ["-rq", "--include=*.json", "precious", terminal.folder] })
      .outputSync().success;
  await eventually(found);
  const [{ pid }] = JSON.parse((await terminal.nitwm("ls", "--json")).stdout);
  Deno.kill(pid, "SIGKILL");
  await terminal.waitFor("Restored unsaved");
  terminal.send("\x13");
  await eventually(() => exists(file) && Deno.readTextFileSync(file) === "precious");
});

Deno.test("without a recovery folder, the checkpoint carries unsaved text over a restart", async () => {
  await using terminal = new OuterTerminal({
    config: `<config><start name="ed"><binary name="text_area"/><config/><route>
      <service name="File_system"><if-arg key="label"/><child name="ram_fs"/></service>
      <service name="Gui"><child name="wm"/></service>
      <any-service><parent/></any-service>
    </route></start></config>`,
  });
  await terminal.waitFor("Ln 1");
  terminal.send("precious");
  await terminal.waitFor("precious");
  await terminal.nitwm("ctl", "restart");
  await terminal.waitFor("Restored unsaved");
  await terminal.waitFor("precious");
});

Deno.test("stray bytes that an edit joins into a character do not garble a recovery", async () => {
  const tail = new TextEncoder().encode(numbered(40_000));
  using home = scratchFolder({ "a.txt": Uint8Array.from([0xc3, 0x78, 0xa9, ...tail]) });
  const [state, edit] = [`${home.path}/state`, `edit ${home.path}/a.txt`];
  await session(state, `${edit}\nkey right delete ctrl+s ctrl+end\ntype end`);
  await session(state, `${edit}\nkey ctrl+s`);
  assert.ok(home.read("a.txt") === `é${numbered(40_000)}end`);
});
