import assert from "node:assert/strict";
import { eventually, exists, startDesktop } from "../support/script.ts";

const FILES = {
  "src/main.c": "int main;\n",
  "src/util.c": "",
  "Notes": "buy milk\n",
  ".secret": "",
  "app.bin": "\0",
};

/** The names in the list, the chosen one with its pointer. */
async function listed(run: (script: string) => Promise<string>) {
  const rows = (await run("capture files")).split("\n").slice(1).filter((row) => row.includes("│"));
  return rows.map((row) => row.split("│")[0].trim()).filter(Boolean);
}

Deno.test("the browser lists folders first, previews, and walks down and up", async () => {
  await using desktop = await startDesktop({ files: FILES });
  const { run } = desktop;
  await run("files\nexpect main.c");
  assert.deepEqual(await listed(run), ["› src/", "app.bin", "Notes"]);
  await run('key down\nexpect "1 B, binary"\nkey down\nexpect "1 buy milk"\nkey .');
  assert.deepEqual(await listed(run), ["src/", ".secret", "app.bin", "› Notes"]);
  await run("key home enter down");
  assert.deepEqual(await listed(run), ["main.c", "› util.c"]);
  assert.equal((await desktop.windows())[0].cwd, `${desktop.folder.path}/src`);
  await run("key left");
  assert.equal((await listed(run))[0], "› src/");
});

Deno.test("the listing is live, and climbs out of a folder that is removed", async () => {
  await using desktop = await startDesktop({ files: FILES });
  await desktop.run("files src\nfs write src/own x\nexpect own");
  desktop.folder.write("src/foreign", "");
  await desktop.run("wait foreign");
  Deno.removeSync(`${desktop.folder.path}/src`, { recursive: true });
  await desktop.run("wait Notes");
  desktop.folder.write("later", "");
  await desktop.run("wait later");
});

Deno.test("the filter is fuzzy, and Enter opens the match in the text area", async () => {
  await using desktop = await startDesktop({ files: FILES });
  await desktop.run('files\ntype /nts\nexpect "1 of 3"\nkey enter');
  const [front] = await desktop.windows();
  assert.notEqual(front.label, "files");
  await desktop.run(`expect --in @${front.id} "buy milk"`);
});

Deno.test("it creates, renames and deletes on any file system, asking first", async () => {
  await using desktop = await startDesktop();
  const { run } = desktop;
  await run('files ram_fs:/\ntype "nd/a\\n"\ntype "nb\\n"\ntype "r2\\n"');
  assert.equal(await run("fs ls ram_fs:/\nfs ls ram_fs:/d"), "b2\nd/\na\n");
  await run('key r ctrl+u\ntype "d\\n"\nexpect "d: it exists already"');
  await run('key d\nexpect "Delete b2?"\nkey n\nexpect b2\nkey d y\nexpect --not b2');
  await run('key d y\nexpect "Delete the 1 item in d too?"\nkey y\nexpect "Nothing is here"');
  await run('key s\nexpect "needs a folder of the host"');
});

Deno.test("deleting a folder follows no symlink", async () => {
  await using desktop = await startDesktop({ files: { "a/f": "", "b/kept": "" } });
  Deno.symlinkSync("../b", `${desktop.folder.path}/a/link`);
  await desktop.run("files\nkey d y y");
  assert.deepEqual(["a", "b/kept"].map((name) => exists(`${desktop.folder.path}/${name}`)), [
    false,
    true,
  ]);
});

Deno.test("the mouse chooses, opens by a double click and goes up by the path", async () => {
  await using desktop = await startDesktop();
  const { run } = desktop;
  await run(
    "fs write --parents ram_fs:/a/b/inner x\nfs mkdir ram_fs:/0\nfiles ram_fs:/\nmouse click 5 3",
  );
  assert.deepEqual(await listed(run), ["0/", "› a/"]);
  await run("mouse click 5 3\nexpect ram_fs:/a\nmouse click 3 1\nmouse wheel 5 5 down");
  assert.deepEqual(await listed(run), ["0/", "› a/"]);
});

Deno.test("s opens a shell in the folder on show", async () => {
  await using desktop = await startDesktop({ files: FILES });
  await desktop.run('files src\nkey s\ntype "ls\\n"\nwait --in "shell 1" util.c');
});

Deno.test("hostile names and content stay text, at any size", async () => {
  const name = "-x \x1b]0;owned\x07\n$(id):1";
  await using desktop = await startDesktop({ files: { [name]: "\x1b[2Jcontent\x07" } });
  await desktop.run("files\nexpect '-x ?]0;owned??$(id):1'\nexpect [2Jcontent");
  for (const size of ["1x1", "5x4", "20x6", "80x25"]) {
    await desktop.run(`resize ${size}\nkey r\nframe\nkey esc`);
  }
  await desktop.run("key enter");
  const [front] = await desktop.windows();
  assert.notEqual(front.label, "files");
  await desktop.run(`expect --in @${front.id} content`);
  assert.deepEqual(desktop.warnings, []);
});

Deno.test("a missing folder opens no window", async () => {
  await using desktop = await startDesktop();
  await assert.rejects(desktop.run("files none"), { status: 1, message: /none: no such file/ });
  assert.deepEqual(await desktop.windows(), []);
});

Deno.test("the browser comes back where it was", async () => {
  await using desktop = await startDesktop({ files: FILES });
  await desktop.run("files\nkey enter down");
  const { init } = desktop.desktop;
  const child = init.children.find(({ name }) => name === "files")!;
  const crashed = child.instance!;
  init.crashed(crashed, new Error("planted"));
  await eventually(() => child.instance && child.instance !== crashed);
  await desktop.run('wait "› util.c"');
});
