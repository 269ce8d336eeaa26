import assert from "node:assert/strict";
import { SCHEMA } from "../../components/ahci/schema.ts";
import { xmlReport } from "../../components/base/report.ts";
import { ServiceDenied } from "../../components/base/services.ts";
import { BlockError } from "../../components/base/sessions/block.ts";
import { parseXml } from "../../config/read_xml.ts";
import { validate } from "../../config/schema.ts";
import { startBench } from "../support/bench_env.ts";
import { scratchFolder } from "../support/script.ts";

const DISK = '<port num="0" file="disk.img" model="IMG" serial="A1"/>';
const POLICIES = `<policy label_prefix="edit" model="IMG" serial="A1" writeable="yes"/>
  <policy label_prefix="view" device="0"/>`;

async function startAhci(inside = DISK + POLICIES, attributes = "") {
  const folder = scratchFolder({
    "disk.img": new Uint8Array(2048 * 512),
    "large.img": new Uint8Array(5 << 20),
    "cd.iso": new Uint8Array(10 * 2048).fill(7),
  });
  const peers = ["editor", "viewer", "shell"].map((name) =>
    `<start name="${name}"><binary name="peer"/></start>`
  );
  const bench = await startBench(`${peers.join("")}
    <start name="ahci" cwd="${folder.path}"> <provides><service name="Block"/></provides>
      <config ${attributes}><report ports="yes"/>${inside}</config>
    </start>`);
  return {
    folder,
    bench,
    open: (client: string, args = {}) => bench.env(client).open("Block", args),
    ports: () => bench.report("ahci/ports", xmlReport("ports")).children.map(({ attrs }) => attrs),
    [Symbol.dispose]() {
      bench[Symbol.dispose]();
      folder[Symbol.dispose]();
    },
  };
}

Deno.test("a port has one client at a time", async () => {
  using ahci = await startAhci();
  {
    using editor = await ahci.open("editor");
    assert.deepEqual([editor.writeable, editor.blockCount, editor.blockSize], [true, 2048, 512]);
    await assert.rejects(ahci.open("viewer"), /port 0 is in use by "editor"/);
    await editor.write(5, new Uint8Array(512).fill(9));
    await editor.sync();
  }
  using viewer = await ahci.open("viewer");
  assert.deepEqual(await viewer.read(5, 1), new Uint8Array(512).fill(9));
  assert.equal(Deno.readFileSync(`${ahci.folder.path}/disk.img`)[5 * 512], 9);
});

Deno.test("a failed request leaves the session open", async () => {
  using ahci = await startAhci();
  using viewer = await ahci.open("viewer");
  await assert.rejects(viewer.write(0, new Uint8Array(512)), /read-only/);
  for (const [first, count] of [[2047, 2], [-1, 1], [0.5, 1], [0, NaN]]) {
    await assert.rejects(viewer.read(first, count), BlockError);
  }
  assert.equal((await viewer.read(2047, 1)).length, 512);
});

Deno.test("a client may ask for less than its policy allows", async () => {
  using ahci = await startAhci();
  using editor = await ahci.open("editor", { writeable: false });
  assert.equal(editor.writeable, false);
});

Deno.test("a device is named by model and serial together, or else by number", async () => {
  using ahci = await startAhci(`${DISK} <port num="3" file="large.img" model="IMG" serial="B2"/>
    <policy label="editor" model="IMG" serial="ZZ" device="0"/>
    <policy label="editor -> b" model="IMG" serial="B2" device="0"/>
    <policy label="viewer" model="IMG"/>`);
  await assert.rejects(ahci.open("shell"), /no policy matches/);
  await assert.rejects(ahci.open("viewer"), /names no active port/);
  assert.equal((await ahci.open("editor")).blockCount, 2048);
  assert.equal((await ahci.open("editor", { label: "b" })).blockCount, 10240);
});

Deno.test("requests are limited in size and number, and take effect in order", async () => {
  using ahci = await startAhci(
    '<port file="large.img"/><default-policy device="0" writeable="yes"/>',
  );
  using disk = await ahci.open("shell");
  assert.equal((await disk.read(0, 8192)).length, 4 << 20);
  await assert.rejects(disk.read(0, 8193), /at most 4 MiB/);
  await assert.rejects(disk.write(0, new Uint8Array(100)), /whole blocks/);
  const writes = Array.from({ length: 257 }, (_, i) => disk.write(0, new Uint8Array(512).fill(i)));
  const outcomes = (await Promise.allSettled(writes)).map(({ status }) => status);
  assert.equal(outcomes.indexOf("rejected"), 256);
  assert.equal((await disk.read(0, 1))[0], 255);
});

Deno.test("the report lists active ports in order, and optical drives only if asked", async () => {
  const inside = `<port num="1" file="cd.iso" type="ATAPI" model="x"/> ${DISK}
    <port num="2" file="gone.img"/> <default-policy device="1" writeable="yes"/>`;
  const disk = { num: "0", type: "ATA", block_count: "2048", block_size: "512" };
  using plain = await startAhci(inside);
  assert.deepEqual(plain.ports(), [{ ...disk, model: "IMG", serial: "A1" }]);
  assert.match(plain.bench.warnings.join(), /port 2 is empty: cannot open .*gone.img: no such/);
  await assert.rejects(plain.open("shell"), ServiceDenied);

  using optical = await startAhci(inside, 'atapi="yes"');
  const drive = { num: "1", type: "ATAPI", block_count: "10", block_size: "2048" };
  assert.deepEqual(optical.ports()[1], drive);
  using cd = await optical.open("shell");
  assert.deepEqual([cd.writeable, (await cd.read(9, 1))[0]], [false, 7]);
  await assert.rejects(cd.sync(), /only be read/);
});

Deno.test("an image that another program has locked is denied", async () => {
  using ahci = await startAhci();
  using other = Deno.openSync(`${ahci.folder.path}/disk.img`);
  other.lockSync(true);
  await assert.rejects(ahci.open("viewer"), /in use by another program/);
});

Deno.test("the schema finds ports and policies that cannot work", () => {
  const check = (inside: string) => validate(parseXml(`<config>${inside}</config>`, "c"), SCHEMA);
  assert.deepEqual(check(DISK + POLICIES), []);
  assert.match(check(DISK + DISK).join(), /port 0 is there twice/);
  assert.match(check('<port num="32" file="x"/>').join(), /use 0 to 31/);
  assert.match(check('<policy label="a" model="IMG"/>').join(), /names no device/);
});
