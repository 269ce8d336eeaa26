import assert from "node:assert/strict";
import { scratchFolder, startDesktop } from "../support/script.ts";
import { editing, numbered } from "./editing.ts";

const start = (config: string) => `<start name="ed"><binary name="text_area"/>${config}</start>`;

/** A config whose text area has a ram_fs with the file `/f`. */
function onRamFs(config: string) {
  return `<config>
    <start name="disk"><binary name="ram_fs"/><config>
      <content><inline name="f">ab\ncd\n</inline></content>
      <default-policy root="/" writeable="yes"/>
    </config></start>
    ${
    start(`${config}<route>
      <service name="File_system"><child name="disk"/></service>
      <service name="Gui"><child name="wm"/></service>
      <service name="Report"><child name="report_rom"/></service>
      <any-service><parent/><any-child/></any-service>
    </route>`)
  }</config>`;
}

Deno.test("Genode's example: the saved report, and a save by config", async () => {
  const config = (version: number) =>
    onRamFs(`<config path="/f"><report saved="yes"/><save version="${version}"/></config>`);
  await using desktop = await startDesktop({ config: config(3) });
  const after = async (script: string) => (await desktop.run(`${script}\nreport ed/saved`)).trim();
  assert.equal(await after(""), '<saved version="3"/>');
  assert.equal(await after("key end delete"), '<saved version="3" modified="yes"/>');
  assert.equal(await after("key ctrl+s"), '<saved version="4"/>');
  assert.equal(await desktop.run("fs cat disk:/f"), "abcd\n");
  await desktop.run("type !");
  desktop.folder.write("config.xml", config(9));
  assert.equal(await after("wait 'Saved f'"), '<saved version="9"/>');
  assert.equal(await desktop.run("fs cat disk:/f"), "ab!cd\n");
  assert.deepEqual(desktop.warnings, []);
});

Deno.test("watch makes the text read-only and reloads it, and max_lines cuts the view", async () => {
  const config = onRamFs('<config path="/f" watch="yes" max_lines="1"/>');
  await using desktop = await startDesktop({ config });
  await desktop.run(String.raw`expect --not cd
    key down
    type x
    expect "only watches"
    fs write disk:/f "new\nmore\n"
    wait "1 new"
    expect --not more`);
});

Deno.test("a text area may have a vfs of its own", async () => {
  const vfs = '<vfs><inline name="f">private</inline></vfs>';
  const config = `<config>${start(`<config path="/f">${vfs}</config>`)}</config>`;
  await using desktop = await startDesktop({ config });
  await desktop.run("expect private\nexpect read-only");
});

Deno.test("the contract's example: one label reads, and any other is refused", async () => {
  using srv = scratchFolder({ "manual/intro.txt": "Welcome\n", "other": "" });
  await using desktop = await startDesktop({
    config: `<config><start name="docs" cwd="${srv.path}"><binary name="lx_fs"/>
      <config><policy label="viewer" root="/manual"/></config></start></config>`,
  });
  await assert.rejects(desktop.run("edit docs:/intro.txt"), /denied/);
  await assert.rejects(desktop.run("edit --name viewer docs:/none"), /no such file/);
  await assert.rejects(desktop.run("edit --name viewer docs:/../other"), /out of the root/);
  assert.deepEqual(await desktop.windows(), []);
  await desktop.run(`edit --name viewer docs:/intro.txt
    expect read-only
    type x
    expect "This text is read-only"
    key ctrl+s
    expect "1 Welcome"
    key ctrl+q`);
  assert.deepEqual(await desktop.windows(), []);
  assert.equal(srv.read("manual/intro.txt"), "Welcome\n");
});

Deno.test("a folder, a device, a FIFO and a huge file are refused, with no window", async () => {
  await using desktop = await startDesktop({ files: { huge: "" } });
  Deno.truncateSync(`${desktop.folder.path}/huge`, 129 << 20);
  new Deno.Command("mkfifo", { args: [`${desktop.folder.path}/pipe`] }).outputSync();
  const causes = { ".": /folder/, "/dev/zero": /device/, "pipe": /FIFO/, "huge": /128 MiB/ };
  for (const [name, cause] of Object.entries(causes)) {
    await assert.rejects(desktop.run(`edit ${name}`), cause);
  }
  assert.deepEqual(await desktop.windows(), []);
});

Deno.test("an open file is focused and moved to the line, unless a name is given", async () => {
  await using desktop = await editing(numbered(200));
  await desktop.run("edit b.txt\nedit ./a.txt:150:3:\nexpect 'Ln 150, Col 3'\nexpect 'line 155'");
  assert.deepEqual((await desktop.labels()).sort(), ["a.txt", "b.txt"]);
  assert.equal((await desktop.windows()).find(({ focused }) => focused).label, "a.txt");
  await desktop.run("edit --name other --float a.txt:9999\nexpect --in other 'line 200'");
  await desktop.run(`edit ram_fs:/c\nedit ram_fs:/c\nedit lx_fs:${desktop.folder.path}/b.txt`);
  assert.equal((await desktop.labels()).length, 4);
});

Deno.test("a name with a colon and digits wins if it exists", async () => {
  await using desktop = await editing("plain\n", { files: { "a.txt:2": "odd\nname\n" } });
  await desktop.run("edit a.txt:2\nexpect odd\nedit a.txt:2:2\nexpect --in a.txt:2 'Ln 2,'");
});

Deno.test("a missing file is new, and its folders are made on saving", async () => {
  await using desktop = await startDesktop();
  await desktop.run("edit x/y/new.txt\nexpect 'New file'\ntype hi\nkey ctrl+s");
  assert.equal(desktop.folder.read("x/y/new.txt"), "hi");
});

Deno.test("an unnamed text asks where to save, and before it overwrites", async () => {
  await using desktop = await startDesktop({ files: { taken: "old" } });
  await desktop.run(String.raw`key ctrl+b e
    type hi
    key ctrl+s
    expect "save in .  esc"
    type "taken\n"
    expect " ./taken exists already"
    key n ctrl+q y
    type "free\n"`);
  assert.deepEqual(["taken", "free"].map(desktop.folder.read), ["old", "hi"]);
  assert.deepEqual(await desktop.windows(), []);
});

Deno.test("a compiler's error, a click on it, a fix, a save and a clean second run", async () => {
  const cc = `n=$(grep -n retrun main.c | cut -d: -f1)
    if [ "$n" ]; then echo "main.c:$n:3: error: unknown word"; else echo "build ok"; fi`;
  const files = { "src/cc": cc, "src/main.c": "int main() {\n  retrun 0;\n}\n" };
  await using desktop = await startDesktop({ files });
  await desktop.run(String.raw`open --name sh --cwd src
    wait "$"
    type "sh cc\n"
    wait "unknown word"
    mouse click --with ctrl 3 2
    wait "Ln 2, Col 3"
    key ctrl+shift+right
    type return
    key ctrl+s ctrl+q
    type "sh cc\n"
    wait "build ok"`);
  assert.equal(desktop.folder.read("src/main.c"), "int main() {\n  return 0;\n}\n");
});

Deno.test("edit-history shows a window's history at its end, and anew the next time", async () => {
  await using desktop = await startDesktop();
  await desktop.run(String.raw`open --name sh
    type "seq 1000 1099 && echo 11$((0))0\n"
    wait 1100
    key ctrl+b E
    expect --in sh.history 1100
    key ctrl+home
    expect --in sh.history 1000
    send sh "echo $((6*7))nd\n"
    wait --in sh 42nd
    edit-history sh
    expect --in sh.history 42nd`);
  assert.equal((await desktop.windows()).length, 2);
});
