import assert from "node:assert/strict";
import { encodeText } from "../../components/base/bytes.ts";
import { contentOf, xmlReport } from "../../components/base/report.ts";
import { writeXml } from "../../config/write_xml.ts";
import { element } from "../../config/xml.ts";
import { eventually, installed, scratchFolder, startDesktop } from "../support/script.ts";
import { fails } from "./conformance.ts";
import { ANYONE, routeTo, server, startServers, textOf } from "./support.ts";

Deno.test("example 1: the best policy gives root and rights, and none gives no session", async () => {
  using bench = await startServers(server(
    "fs",
    "ram_fs",
    `
    <content> <dir name="u"> <inline name="hi"> a </inline> </dir> </content>
    <policy label_prefix="ed" root="/"/>
    <policy label="ed -> home" root="/u" writeable="yes"/>`,
  ));
  const [home, other] = [await bench.open("home"), await bench.open("x")];
  assert.equal(await textOf(home, "/hi"), " a ");
  await home.replace("/hi", encodeText("b"));
  assert.equal(await textOf(other, "/u/hi"), "b");
  await fails("Permission_denied", other.create("/new", "file"));
  await assert.rejects(bench.open("home", true, "sh"), /denied "sh -> home" access: no policy/);
  assert.equal(await textOf(await bench.open("/u/"), "/hi"), "b");
  await assert.rejects(bench.open("/../"), /leads out of the root/);
});

Deno.test("example 2: reports become files, and files ROMs", async () => {
  using bench = await startServers(`${server("fs", "ram_fs", ANYONE)}
    <start name="fs_report"><provides><service name="Report"/></provides>${routeTo("fs")}</start>
    <start name="fs_rom"><provides><service name="ROM"/></provides>${routeTo("fs")}</start>
    <start name="wm"><binary name="peer"/>
      <route><service name="LOG"><parent/></service><any-service><any-child/></any-service></route>
    </start>`);
  const wm = bench.env("wm");
  let signals = 0;
  const right = await wm.open("ROM", { label: "wm/a_b", onChange: () => signals++ });
  const wrong = await wm.open("ROM", { label: "a_b" });
  (await wm.open("Report", { label: "a/b" })).submit(contentOf(xmlReport("x"), element("x")));
  await bench.settled();
  assert.deepEqual([right.read()?.xml().type, wrong.read(), signals], ["x", undefined, 1]);
  const files = await bench.open();
  await files.replace("/wm/a_b", new Uint8Array());
  await bench.settled();
  assert.equal(signals, 1, "truncation sends no signal");
  await files.unlink("/wm/a_b");
  await eventually(() => signals === 2 && !right.read());
});

Deno.test("example 6: fs_query lists a folder, anew on every change", async () => {
  using bench = await startServers(
    `${server("fs", "ram_fs", `<content><dir name="d"><dir name="z"/></dir></content>${ANYONE}`)}
    <start name="fs_tool">${routeTo("fs")}<config exit="yes">
      <new-file path="/d/a">1&lt;2</new-file><new-file path="/d/b"/><remove-file path="/d/b"/>
    </config></start>
    <start name="fs_query">${routeTo("fs")}<config><vfs><fs/></vfs>
      <query path="/d" size="yes" content="yes" count="yes"/><query path="/none"/>
    </config></start>`,
  );
  const listing = async () => {
    await bench.settled();
    const latest = bench.reported("fs_query/listing", xmlReport("listing")).at(-1)!;
    return writeXml(latest).replace(/\n\s*/g, "");
  };
  assert.equal(
    await listing(),
    '<listing><dir path="/d"><dir name="z"/><file name="a" size="3" writeable="yes">1&lt;2</file></dir></listing>',
  );
  assert.match(bench.log.join("\n"), /"fs_tool" exited with exit value 0/);
  const files = await bench.open();
  await files.replace("/d/a", encodeText("<x/>"));
  await files.create("/d/z/inner", "file");
  await eventually(async () => /"z" num_files="1".*xml="yes"><x\/>/.test(await listing()));
});

Deno.test("ram_fs refuses what is past its size, and keeps the old content", async () => {
  using bench = await startServers(
    server("fs", "ram_fs", ANYONE).replace("<config>", '<config size="4K">'),
  );
  const files = await bench.open();
  await files.replace("/a", new Uint8Array(3000));
  await fails("No_space", files.append("/a", new Uint8Array(3000)));
  await fails("No_space", files.replace("/b", new Uint8Array(3000)));
  assert.deepEqual([(await files.list("/")).length, (await files.status("/a")).size], [1, 3000]);
  await files.unlink("/a");
  await files.replace("/b", new Uint8Array(3000));
});

Deno.test("ram_fs copies ROMs from beside the config, and outlasts a crash", async () => {
  await using desktop = await startDesktop({
    files: { motd: "hello" },
    config: `<config><start name="ram_fs"><config><content>
      <rom name="motd" as="greeting"/><rom name="absent"/><inline name="raw">&amp;<b/></inline>
    </content></config></start></config>`,
  });
  assert.equal(await desktop.run("fs cat ram_fs:/greeting\nfs cat ram_fs:/raw"), "hello&amp;<b/>");
  assert.match(desktop.warnings.join(), /config.xml:2: .*no ROM "absent"/);
  await desktop.run("fs write --parents ram_fs:/d/a kept\nfs rm ram_fs:/raw");
  const child = desktop.desktop.init.children.find(({ name }) => name === "ram_fs")!;
  const crashed = child.instance!;
  desktop.desktop.init.crashed(crashed, new Error("planted"));
  await eventually(() => child.instance !== crashed && child.instance?.roots.size);
  assert.equal(await desktop.run("fs ls ram_fs:/\nfs cat ram_fs:/d/a"), "d/\ngreeting\nkept");
});

const vfs = (nodes: string) =>
  `<config><start name="vfs"><config><vfs>${nodes}</vfs>${ANYONE}</config></start></config>`;

Deno.test("a vfs overlays its nodes", async () => {
  await using desktop = await startDesktop({
    files: { motd: "rom" },
    config: vfs(`<inline name="a">first</inline><inline name="a">second</inline><rom name="motd"/>
      <dir name="dev"><log label="out"/><null/><zero size="3"/></dir><dir name="fixed"/>
      <symlink name="link" target="dev/../etc"/><ram/>
      <import><dir name="etc"><inline name="rc">imported</inline></dir></import>`),
  });
  const { run } = desktop;
  assert.equal(await run("fs ls vfs:/"), "a\ndev/\netc/\nfixed/\nlink/\nmotd\n");
  assert.equal(
    await run("fs cat vfs:/a\nfs cat vfs:/motd\nfs cat vfs:/link/rc"),
    "firstromimported",
  );
  assert.equal(await run("fs write vfs:/link/rc new\nfs cat vfs:/etc/rc"), "new");
  assert.equal(
    await run("fs write vfs:/dev/null x\nfs cat vfs:/dev/null\nfs cat vfs:/dev/zero"),
    "\0\0\0",
  );
  await run('fs write vfs:/dev/log hello\nlog\nexpect "[vfs -> out] hello"');
  for (const line of ["write vfs:/a x", "rm vfs:/motd", "rm vfs:/link", "mkdir vfs:/fixed/d"]) {
    await assert.rejects(run(`fs ${line}`), /Permission_denied/);
  }
  assert.deepEqual(desktop.warnings, []);
});

Deno.test("a vfs serves what tar has packed", { ignore: !installed("tar") }, async () => {
  const long = `${"deep/".repeat(25)}file`;
  using folder = scratchFolder({ [long]: "long", "a": "short" });
  Deno.symlinkSync(long.slice(0, 95), `${folder.path}/link`);
  for (const format of ["gnu", "pax", "ustar"]) {
    const args = ["-c", `--format=${format}`, "-C", folder.path, "."];
    const { stdout } = await new Deno.Command("tar", { args }).output();
    await using desktop = await startDesktop({
      files: { "x.tar": stdout, "bad.tar": "not an archive" },
      config: vfs('<tar name="bad.tar"/><tar name="x.tar"/>'),
    });
    const printed = await desktop.run(
      `fs ls vfs:/\nfs cat vfs:/a\nfs cat vfs:/link/${long.slice(95)}`,
    );
    assert.equal(printed, "a\ndeep/\nlink/\nshortlong");
    assert.match(desktop.warnings.join(), /bad.tar: it is no whole/);
  }
});
