import assert from "node:assert/strict";
import { eventually, nitwm, scratchFolder, startDesktop } from "../support/script.ts";

Deno.test("fs lists, copies and removes, on the host and on a server", async () => {
  await using desktop = await startDesktop({ files: { "b": "", "a/x": "", "e\x1b[2J\n": "" } });
  const { run, folder } = desktop;
  assert.equal(await run("fs ls ."), "a/\nb\ne?[2J?\n");
  await run(`fs mkdir ram_fs:/d\nfs write ram_fs:/d/bin "\\xff\\x00\\r\\n"\nfs cp ram_fs:/d/bin a`);
  assert.deepEqual(Deno.readFileSync(`${folder.path}/a/bin`), Uint8Array.of(255, 0, 13, 10));
  assert.equal(
    await run("fs write --append b 1\nfs write --append b 2\nfs mv b c\nfs cat c"),
    "12",
  );
  assert.equal(await run("fs rm ram_fs:/d/bin\nfs ls ram_fs:/d\nfs ls c"), "c\n");
});

Deno.test("a failed operation has status 1, and bad usage status 2", async () => {
  await using desktop = await startDesktop({ files: { "d/x": "" } });
  const cases: [string, number, RegExp][] = [
    ["cat none", 1, /none: no such file/],
    ["rm d", 1, /not empty/],
    ["mkdir d", 1, /exists already/],
    ["write ram_fs:/a/b x", 1, /no such file or folder/],
    ["cat ram_fs:/../x", 1, /out of the root/],
    ["cat ramfs:/x", 2, /ram_fs/],
    ["lss d", 2, /"ls"/],
    ["cp d/x", 2, /use: fs cp FROM TO/],
  ];
  for (const [line, status, message] of cases) {
    await assert.rejects(desktop.run(`fs ${line}`), { status, message });
  }
});

Deno.test("the binary prints a file's bytes unchanged", async () => {
  using folder = scratchFolder({ a: "ä\r\n\0end" });
  const { status, stdout } = await nitwm(["script"], { stdin: "fs cat a", cwd: folder.path });
  assert.deepEqual([status, stdout], [0, "ä\r\n\0end"]);
});

const docs = (policy: string) =>
  `<config><start name="docs" cwd="srv"><binary name="lx_fs"/><config>${policy}</config></start></config>`;

Deno.test("a server shows its policy's root to that window, read-only, and to nobody else", async () => {
  await using desktop = await startDesktop({
    files: { "srv/manual/intro.txt": "Welcome" },
    config: docs('<policy label="viewer" root="/manual"/>'),
  });
  await desktop.run("edit --name viewer docs:/intro.txt\nexpect Welcome\ntype x\nkey ctrl+s");
  assert.equal(desktop.folder.read("srv/manual/intro.txt"), "Welcome");
  for (
    const line of ["fs cat docs:/intro.txt", "files docs:/", "edit --name other docs:/intro.txt"]
  ) {
    await assert.rejects(desktop.run(line), { status: 1, message: /no policy matches/ });
  }
});

Deno.test("a changed policy binds a session that is open", async () => {
  await using desktop = await startDesktop({
    files: { "srv/one/first": "", "srv/two/second": "" },
    config: docs('<policy label="files" root="/one" writeable="yes"/>'),
  });
  await desktop.run("files docs:/\nexpect first\nexpect --not read-only");
  desktop.folder.write("config.xml", docs('<policy label="files" root="/two"/>'));
  await desktop.run("wait second\nkey d y\nexpect read-only");
  assert.equal(desktop.folder.read("srv/two/second"), "");
  desktop.folder.write("config.xml", docs(""));
  await desktop.run('wait "no policy matches"\nexpect "0 items"');
});

Deno.test("rules are saved, privately, whatever the user's policy on lx_fs", async () => {
  using state = scratchFolder();
  await using desktop = await startDesktop({
    state: state.path,
    config:
      '<config><start name="lx_fs"><config><default-policy root="/"/></config></start></config>',
  });
  await desktop.run("files");
  await assert.rejects(desktop.run("fs write a b"), /read-only/);
  await eventually(() => state.read("rules.xml").includes('label="files"'));
  assert.equal(Deno.statSync(`${state.path}/rules.xml`).mode! & 0o777, 0o600);
});
