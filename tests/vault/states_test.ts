import assert from "node:assert/strict";
import { xmlReport } from "../../components/base/report.ts";
import { SCHEMA } from "../../components/file_vault/schema.ts";
import { UI_REPORT } from "../../components/file_vault/ui.ts";
import { parseXml } from "../../config/read_xml.ts";
import { validate } from "../../config/schema.ts";
import { conformance, fails } from "../files/conformance.ts";
import { startBench } from "../support/bench_env.ts";
import { eventually, scratchFolder } from "../support/script.ts";
import { makeVault, textOf } from "./support.ts";

const RIGHT = 'passphrase="blue-heron"';

/** A vault whose manager the test plays. It exists beforehand if it is given files. */
async function managed(files?: Record<string, string>) {
  const folder = scratchFolder();
  if (files) await makeVault(folder.path, files);
  const bench = await startBench(`<start name="client"><binary name="peer"/></start>
    <start name="v"><binary name="file_vault"/><config dir="${folder.path}" verbose_state="yes"/>
      <provides><service name="File_system"/></provides></start>`);
  const reports = () => bench.reported("v/ui_report", UI_REPORT);
  const report = () => reports().at(-1)!;
  const configure = (attributes = "", inside = "") =>
    bench.setRom(
      xmlReport("ui_config"),
      parseXml(`<ui_config ${attributes}>${inside}</ui_config>`, "ui"),
    );
  return {
    bench,
    reports,
    report,
    configure,
    states: () => reports().map(({ state }) => state).filter((s, i, all) => s !== all[i - 1]),
    connect: (writeable = true) => bench.env("client").open("File_system", { writeable }),
    async [Symbol.asyncDispose]() {
      await configure();
      await eventually(() => ["locked", "uninitialized"].includes(report().state));
      bench[Symbol.dispose]();
      folder[Symbol.dispose]();
    },
  };
}

conformance("a vault", async () => {
  const vault = await managed({});
  await vault.configure(RIGHT);
  return { ...vault, files: await vault.connect(), readOnly: await vault.connect(false) };
});

Deno.test("a vault waits for suitable values, and then is made", async () => {
  await using vault = await managed();
  await vault.configure(`${RIGHT} client_fs_size="1G" journaling_buf_size="1M"`);
  await vault.configure(`${RIGHT} client_fs_size="99K" journaling_buf_size="1M"`);
  await vault.configure('passphrase="heron" client_fs_size="1G" journaling_buf_size="4M"');
  assert.deepEqual(vault.states(), ["uninitialized"]);
  await vault.configure(`${RIGHT} client_fs_size="1G" journaling_buf_size="4M" version="x"`);
  assert.deepEqual(vault.states(), ["uninitialized", "initializing", "unlocked"]);
  assert.partialDeepStrictEqual(UI_REPORT.toXml(vault.report()).attrs, {
    capacity: `${1 << 30}`,
    num_clients: "0",
    version: "x",
  });
});

Deno.test("a short passphrase does nothing, and a wrong one is tried once", async () => {
  await using vault = await managed({});
  await vault.configure('passphrase="heron"');
  assert.deepEqual(vault.states(), ["locked"]);
  await vault.configure('passphrase="grey-heron"');
  assert.equal(vault.report().state, "unlocking");
  await eventually(() => vault.report().state === "locked");
  await vault.configure(RIGHT);
  await vault.configure('passphrase="grey-heron"');
  assert.deepEqual(vault.states(), ["locked", "unlocking", "locked", "unlocking", "unlocked"]);
  assert.match(vault.bench.log.join(), /wrong passphrase.*state: unlocked/);
  assert.doesNotMatch(JSON.stringify([vault.bench.log, vault.reports()]), /heron/);
});

Deno.test("the rekey ids 7, 7, 3, 7 make three rekeys", async () => {
  await using vault = await managed({ "/a": "a" });
  for (const [version, id] of ["7", "7", "3", "7"].entries()) {
    await vault.configure(`${RIGHT} version="${version}"`, `<rekey id="${id}"/>`);
    await eventually(() => vault.report().rekey?.id === id && vault.report().rekey?.finished);
  }
  const rekeys = vault.reports().map(({ rekey }) => rekey);
  const begun = rekeys.filter((rekey, i) => rekey?.running && !rekeys[i - 1]?.running);
  assert.deepEqual(begun.map((rekey) => rekey!.id), ["7", "3", "7"]);
});

Deno.test("an extension grows the image by what was asked, and a failed one stays unfinished", async () => {
  await using vault = await managed({});
  await vault.configure(RIGHT);
  const { image, capacity } = vault.report().sizes!;
  await vault.configure(RIGHT, '<extend id="2" tree="vbd" num_bytes="266240"/><rekey id="7"/>');
  await eventually(() => vault.report().extend?.finished && vault.report().rekey?.finished);
  const grown = { image: image + 266240, capacity: capacity + 61 * 4096, used: 0 };
  assert.deepEqual(vault.report().sizes, grown);
  await vault.configure(RIGHT, '<extend id="3" tree="ft" num_bytes="8191"/>');
  await eventually(() => vault.report().extend?.finished);
  assert.deepEqual(vault.report().sizes, { ...grown, image: grown.image + 4096 });
  await vault.configure(RIGHT, '<extend id="4" tree="vbd" num_bytes="4095"/>');
  await eventually(() => vault.report().error);
  const [, extend] = UI_REPORT.toXml(vault.report()).children;
  assert.deepEqual(extend.attrs, { id: "4", finished: "false" });
});

Deno.test("locking cuts clients off at once, lets a rekey end, and keeps their sessions", async () => {
  await using vault = await managed({ "/a": textOf("a", 900_000) });
  const files = await vault.connect();
  assert.equal(files.secret, true);
  await fails("Unavailable", files.read("/a"));
  await vault.configure(RIGHT, '<rekey id="1"/>');
  await vault.configure();
  await fails("Unavailable", files.replace("/b", new Uint8Array(1)));
  await eventually(() => vault.report().state === "locked");
  assert.equal(vault.report().rekey?.finished, true);
  await vault.configure(RIGHT);
  assert.equal((await files.read("/a")).length, 900_000);
  await fails("No_space", files.replace("/b", new Uint8Array(200_000)));
  assert.equal(vault.report().clients, 1);
});

Deno.test("the schema takes Genode's attributes, and asks for a folder", () => {
  const check = (xml: string) => validate(parseXml(xml, "c"), SCHEMA);
  const genode = '<config dir="x" jitterentropy_available="no"><vfs><dir/></vfs></config>';
  assert.deepEqual(check(genode), []);
  assert.match(check("<config/>").join(), /add dir=/);
});
