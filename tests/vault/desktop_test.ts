import assert from "node:assert/strict";
import { Home } from "../../components/file_vault/home.ts";
import { eventually, nitwm, scratchFolder, startDesktop } from "../support/script.ts";
import { contentOf, makeVault, PASSPHRASE } from "./support.ts";

const startOf = (dir: string, attributes = "", inside = "") =>
  `<start name="v" cwd="${dir}"><binary name="file_vault"/>
    <config dir="safe" ${attributes}>${inside}</config></start>`;

/** A folder with the vault `safe`, and its passphrase in the file `pass`. */
async function folderWithVault() {
  const folder = scratchFolder({ pass: `${PASSPHRASE}\n`, wrong: "grey-heron" });
  await makeVault(`${folder.path}/safe`, { "/diary.txt": "dear diary\n" });
  return folder;
}

function* filesIn(folder: string): Generator<string> {
  for (const { name, isDirectory } of Deno.readDirSync(folder)) {
    if (isDirectory) yield* filesIn(`${folder}/${name}`);
    else yield `${folder}/${name}`;
  }
}

Deno.test("a vault is created, used, locked and unlocked in its window", async () => {
  using folder = scratchFolder();
  await using desktop = await startDesktop({ config: `<config>${startOf(folder.path)}</config>` });
  await desktop.run(`expect "Create the vault"
    type "blue-heron\\rblue-herring\\r\\r"
    expect "the two passphrases differ"
    type "blue-heron\\rblue-heron"
    expect "**********"
    expect --not heron
    key enter ctrl+u
    type "1K\\r"
    expect "use 100K or more"
    key ctrl+u
    type "1M\\r"`);
  assert.deepEqual(await desktop.windows(), []);
  assert.equal(await desktop.run("fs write v:/a secret\nfs cat v:/a"), "secret");
  await desktop.run(`unlock v
    expect "12K of 1M"
    key r
    wait --regex "Rekey .* done"
    key e
    type "\\r"
    wait "of 16M"
    key l
    expect "The vault is locked"`);
  await assert.rejects(desktop.run("fs cat v:/a"), /the vault is locked, use "unlock v"/);
  assert.equal(await desktop.run('type "blue-heron\\r"\nfs cat v:/a'), "secret");
  assert.deepEqual(desktop.warnings, []);
});

Deno.test("the window of a locked vault has the focus, and can be closed and opened", async () => {
  using folder = await folderWithVault();
  const config = `<config>${startOf(folder.path)}<start name="sh" command="sh"/></config>`;
  await using desktop = await startDesktop({ config });
  const focused = async () => (await desktop.windows()).find(({ focused }) => focused);
  assert.partialDeepStrictEqual(await focused(), { label: "v", floating: true });
  for (const closing of ["key esc", "close v", "action close_window"]) {
    await desktop.run(`type half\n${closing}`);
    assert.equal((await focused()).label, "sh");
    await desktop.run('unlock\nexpect --not "*"');
    assert.partialDeepStrictEqual(await focused(), { label: "v", floating: true, width: 54 });
  }
  assert.equal(await desktop.run(`type "${PASSPHRASE}\\r"\nfs ls v:/`), "diary.txt\n");
});

Deno.test("locking keeps an editor's text, which reaches no other file", async () => {
  using folder = await folderWithVault();
  using state = scratchFolder();
  const config = `<config>${startOf(folder.path, 'passphrase_file="pass"')}</config>`;
  {
    await using desktop = await startDesktop({ config, state: state.path });
    await desktop.run(`files v:/
      wait diary.txt
      edit --name e v:/diary.txt
      wait --in e "dear diary"
      type "unsaved "
      lock-vault v
      key ctrl+s
      wait locked
      expect --in e "unsaved dear diary"`);
    await desktop.desktop.windows.get("e").port.rescue?.();
    await desktop.run(`unlock v --passphrase-file ${folder.path}/pass\nkey ctrl+s`);
    assert.equal(await desktop.run("fs cat v:/diary.txt"), "unsaved dear diary\n");
    await desktop.run('type "never saved "\nlog\nexpect --not heron');
  }
  for (const file of [...filesIn(state.path), ...filesIn(`${folder.path}/safe`)]) {
    assert.doesNotMatch(Deno.readTextFileSync(file), /heron|dear diary|unsaved |never saved/, file);
  }
});

Deno.test("a vault that unlocks itself serves an editor that starts with it", async () => {
  using folder = await folderWithVault();
  const inline = `<ui_config passphrase="${PASSPHRASE}"/> <policy label="viewer" root="/"/>`;
  await using desktop = await startDesktop({
    config: `<config>${startOf(folder.path, "", inline)}
      <start name="viewer"><binary name="text_area"/><config path="/diary.txt"/>
        <route><service name="File_system" label="recovery"><child name="state_fs"/></service>
          <service name="File_system"><child name="v"/></service>
          <service name="Gui"><child name="wm"/></service>
          <any-service><parent/><any-child/></any-service></route></start></config>`,
  });
  await desktop.run('wait "dear diary"');
  await assert.rejects(desktop.run("fs ls v:/"), /no policy matches/);
  const reports = await desktop.run("report v/ui_report\nreport state");
  assert.match(reports, /state="unlocked"[^>]*num_clients="1"/);
  assert.doesNotMatch(reports, /heron/);
});

Deno.test("a text area does not take a locked vault's file for a new one", async () => {
  using folder = await folderWithVault();
  await using desktop = await startDesktop({ config: `<config>${startOf(folder.path)}</config>` });
  await assert.rejects(desktop.run("edit v:/diary.txt"), /the vault is locked/);
});

for (const file of ["demo.cast", "demo.nit"]) {
  Deno.test(`the recording ${file} holds neither the vault's window nor its text`, async () => {
    using folder = await folderWithVault();
    folder.write("config.xml", `<config>${startOf(folder.path)}</config>`);
    const stdin = `type "${PASSPHRASE}"
      expect Passphrase
      expect "**********"
      key enter
      files v:/
      wait "dear diary"
      edit v:/diary.txt
      type "hushed "
      expect "hushed dear diary"
      sleep 100ms`;
    const args = ["script", "-c", "config.xml", "--record", file];
    assert.equal((await nitwm(args, { cwd: folder.path, stdin })).stderr, "");
    assert.match(folder.read(file), /diary\.txt/);
    assert.doesNotMatch(folder.read(file), /heron|hushed|dear|Passphrase|\*\*/);
    if (file.endsWith(".cast")) assert.match(folder.read(file), /locked.*░{52}/s);
  });
}

Deno.test("a session and another program exclude each other", async () => {
  using folder = await folderWithVault();
  await using desktop = await startDesktop({ config: `<config>${startOf(folder.path)}</config>` });
  const open = () => new Home({ dir: `${folder.path}/safe` }).open(() => PASSPHRASE, true);
  const unlock = (file: string) => desktop.run(`unlock --passphrase-file ${folder.path}/${file}`);
  {
    await using _other = await open();
    await assert.rejects(unlock("pass"), /is in use/);
  }
  await unlock("pass");
  await assert.rejects(open(), /lock it in the session/);
  await desktop.run("lock-vault");
  await (await open())[Symbol.asyncDispose]();
  await assert.rejects(unlock("wrong"), /wrong passphrase/);
  await assert.rejects(desktop.run("unlock w"), /"w"/);
});

Deno.test("a vault lives on a routed Block session", async () => {
  using folder = scratchFolder({ "disk.img": new Uint8Array(2 << 20) });
  const config = (ui: string) =>
    `<config>
    <start name="ahci" cwd="${folder.path}"><config><port file="disk.img"/>
      <policy label="v" device="0" writeable="yes"/></config></start>
    <start name="v" cwd="${folder.path}"><binary name="file_vault"/>
      <config anchor="key"><ui_config passphrase="${PASSPHRASE}" client_fs_size="1M"
        journaling_buf_size="100K">${ui}</ui_config></config>
      <route><service name="Block"><child name="ahci"/></service>
        <service name="Report"><child name="report_rom"/></service>
        <any-service><parent/></any-service></route></start></config>`;
  {
    const tooMuch = '<extend id="1" tree="vbd" num_bytes="4194304"/>';
    await using desktop = await startDesktop({ config: config(tooMuch) });
    await desktop.run("fs write v:/a text");
    await eventually(async () => /larger device/.test(await desktop.run("report v/ui_report")));
  }
  assert.deepEqual([...filesIn(`${folder.path}/key`)], [`${folder.path}/key/tresor.anchor`]);
  Deno.renameSync(`${folder.path}/key`, `${folder.path}/moved`);
  {
    await using desktop = await startDesktop({ config: config("") });
    assert.match(await desktop.run("report v/ui_report"), /uninitialized.*not blank/s);
  }
  Deno.renameSync(`${folder.path}/disk.img`, `${folder.path}/moved/tresor.img`);
  await using vault = await new Home({ dir: `${folder.path}/moved` }).open(() => PASSPHRASE, false);
  assert.deepEqual(await contentOf(vault), { "/a": "text" });
});
