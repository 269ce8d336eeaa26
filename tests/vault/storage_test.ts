import assert from "node:assert/strict";
import * as fc from "fast-check";
import { Home } from "../../components/file_vault/home.ts";
import { keyIdOf } from "../../components/file_vault/tresor/entry.ts";
import { Full } from "../../components/file_vault/tresor/errors.ts";
import { beginRekey, step } from "../../components/file_vault/tresor/jobs.ts";
import { BLOCK, extended } from "../../components/file_vault/tresor/layout.ts";
import { Tresor } from "../../components/file_vault/tresor/tresor.ts";
import { exists, ROOT, scratchFolder } from "../support/script.ts";
import {
  CHEAP,
  contentOf,
  createTresor,
  createVault,
  layoutOf,
  makeVault,
  openVault,
  PASSPHRASE,
  put,
  Recorder,
  textOf,
} from "./support.ts";

const block = (byte: number, count = 1) => new Uint8Array(count * BLOCK).fill(byte);
const ask = () => PASSPHRASE;

Deno.test("an extension pays for its own nodes", () => {
  const layout = layoutOf(1 << 20);
  assert.deepEqual(layout, { blocks: 329, capacity: 256, journal: 25 });
  assert.deepEqual(extended(layout, "vbd", 65), { blocks: 394, capacity: 317, journal: 25 });
  assert.deepEqual(extended(layout, "vbd", 1), { ...layout, blocks: 330 });
  assert.deepEqual(extended(layout, "ft", 9), { ...layout, blocks: 338, journal: 34 });
});

Deno.test("only what was committed outlasts a crash, and unwritten blocks are zeros", async () => {
  const recorder = new Recorder();
  const tresor = await createTresor(recorder);
  await tresor.write(5, block(0xa));
  await tresor.commit();
  await tresor.write(5, block(0xb));
  assert.deepEqual(await tresor.read(5, 1), block(0xb));
  const reopened = await Tresor.open(recorder, PASSPHRASE);
  assert.deepEqual(await reopened.read(5, 1), block(0xa));
  const { blocksRead } = recorder;
  assert.deepEqual(await reopened.read(6, 1), block(0));
  assert.equal(recorder.blocksRead, blocksRead);
});

Deno.test("at rekey cursor 10, block 9 has the new key and block 10 the old", async () => {
  const tresor = await createTresor(new Recorder());
  await tresor.write(0, block(1, 20));
  await tresor.commit();
  await beginRekey(tresor);
  await step(tresor, 10);
  assert.partialDeepStrictEqual(tresor.committed.job, { kind: "rekey", cursor: 10 });
  assert.deepEqual((await tresor.tree.leaves([9, 10])).map(keyIdOf), [2, 1]);
  assert.deepEqual(await tresor.read(0, 20), block(1, 20));
});

Deno.test("files are read and written between the steps of a rekey", async () => {
  const vault = await createVault(new Recorder(), 1 << 20);
  const large = textOf("large", 900_000);
  await put(vault, "/large", large);
  let [running, log] = [true, ""];
  const rekey = vault.rekey().then(() => running = false);
  for (; running; log += "x") await put(vault, "/log", "x", { append: true });
  await rekey;
  assert.ok(log.length > 4);
  assert.deepEqual(await contentOf(vault), { "/large": large, "/log": log });
  await vault.check();
});

Deno.test("a full vault fails cleanly, reopens, and can be rekeyed, emptied and extended", async () => {
  const recorder = new Recorder();
  let vault = await createVault(recorder, 100 << 10);
  const content = { "/a": textOf("a", 22 * BLOCK), "/b": "b" };
  for (const [path, text] of Object.entries(content)) await put(vault, path, text);
  const written = recorder.events.length;
  await assert.rejects(put(vault, "/c", "c"), Full);
  await assert.rejects(put(vault, "/a", "shorter"), Full);
  assert.equal(recorder.events.length, written);
  const stream = ReadableStream.from([block(1), block(2, 200)]);
  await assert.rejects(vault.use((files) => files.write("/d/e", stream, { parents: true })), Full);
  vault = await openVault(recorder);
  await vault.rekey();
  assert.deepEqual(await contentOf(vault), content);
  await vault.use((files) => files.unlink("/b"));
  await put(vault, "/c", "c");
  await vault.extend("vbd", 40 * BLOCK);
  await put(vault, "/a", textOf("again", 30 * BLOCK));
  await vault.check();
});

Deno.test("a vault agrees with a plain map after any operations", async () => {
  const name = fc.constantFrom("/a", "/b", "/c");
  const size = fc.oneof(fc.constantFrom(0, 1, BLOCK, BLOCK + 1), fc.nat(300_000));
  const kind = fc.constantFrom("put", "append", "append", "rm", "rekey", "extend", "reopen");
  const operations = fc.array(fc.tuple(kind, name, size), { minLength: 8, maxLength: 16 });
  const property = fc.asyncProperty(operations, async (operations) => {
    const recorder = new Recorder();
    let vault = await createVault(recorder, 600 << 10);
    const model: Record<string, string> = {};
    for (const [index, [kind, path, size]] of operations.entries()) {
      if (kind === "reopen") vault = await openVault(recorder);
      else if (kind === "rekey") await vault.rekey();
      else if (kind === "extend") await vault.extend("vbd", BLOCK + size);
      else if (kind === "rm") {
        if (path in model) await vault.use((files) => files.unlink(path));
        delete model[path];
      } else {
        const [text, append] = [textOf(`${index}`, size), kind === "append"];
        const { used, capacity } = vault.sizes;
        await put(vault, path, text, { append }).then(
          () => model[path] = (append && model[path] || "") + text,
          (error) => assert.ok(error instanceof Full && used + size + 3 * BLOCK > capacity, error),
        );
      }
      await vault.check();
    }
    assert.deepEqual(await contentOf(vault), model);
  });
  await fc.assert(property, { seed: 10, numRuns: 25 });
});

Deno.test("blocks all over a large vault are kept, and it opens by reading few", async () => {
  const recorder = new Recorder();
  const tresor = await createTresor(recorder, 1 << 30);
  // More nodes than stay in memory.
  for (let i = 0; i < 1100; i++) await tresor.write(i * 200, block(i));
  await tresor.commit();
  recorder.blocksRead = 0;
  await (await openVault(recorder)).use(() => assert.ok(recorder.blocksRead < 30));
  const reopened = await Tresor.open(recorder, PASSPHRASE);
  for (const i of [0, 1, 500, 1099]) assert.deepEqual(await reopened.read(i * 200, 1), block(i));
  await reopened.discard(0, 220_000);
  await reopened.commit();
  assert.ok((await Array.fromAsync(reopened.tree.walk())).length < 10);
  await (await openVault(recorder)).check();
});

Deno.test("a catalog of many blocks grows and shrinks", async () => {
  const recorder = new Recorder();
  const vault = await createVault(recorder);
  const deep = `/${"n".repeat(255)}`.repeat(15);
  await put(vault, deep, "deep");
  await assert.rejects(put(vault, `${deep}x/${deep}`, ""), { code: "Name_too_long" });
  assert.deepEqual(await contentOf(await openVault(recorder)), { [deep]: "deep" });
  for (let path = deep; path; path = path.slice(0, -256)) {
    await vault.use((files) => files.unlink(path));
  }
  assert.equal(vault.sizes.used, 2 * BLOCK);
  await vault.check();
});

Deno.test("readers share a vault, and a writer has it to itself", async () => {
  using folder = scratchFolder();
  await makeVault(folder.path);
  const home = new Home({ dir: folder.path });
  {
    await using _first = await home.open(ask, false);
    await using _second = await home.open(ask, false);
    await assert.rejects(home.open(ask, true), /is in use/);
  }
  await using _writer = await home.open(ask, true);
  await assert.rejects(home.open(ask, false), /is in use/);
});

Deno.test("a creation that was interrupted is done again, or finished", async () => {
  using folder = scratchFolder({ "tresor.img.new": "no anchor was written" });
  const [home, image] = [new Home({ dir: folder.path }), `${folder.path}/tresor.img`];
  await makeVault(folder.path);
  Deno.renameSync(image, `${image}.new`);
  await assert.rejects(home.create(layoutOf(1 << 20), ask, CHEAP), /never overwritten/);
  await using _vault = await home.open(ask, true);
  assert.ok(exists(image));
});

Deno.test("a vault of format 1, left in the middle of a rekey, opens", async () => {
  const fixture = `${ROOT}tests/vault/fixtures/format_1`;
  const packed = (await Deno.open(`${fixture}/tresor.img.gz`)).readable;
  using folder = scratchFolder({
    "tresor.anchor": Deno.readFileSync(`${fixture}/tresor.anchor`),
    "tresor.img": await new Response(packed.pipeThrough(new DecompressionStream("gzip"))).bytes(),
  });
  await using vault = await new Home({ dir: folder.path }).open(ask, true);
  const content = { "/hello.txt": "Hello, vault.\n", "/notes/long.txt": textOf("line", 10_000) };
  assert.deepEqual([vault.pending, await contentOf(vault)], ["rekey", content]);
  await vault.resume();
  await vault.check();
  assert.deepEqual(await contentOf(vault), content);
});

Deno.test("an anchor that is a symlink is kept up to date where it lies", async () => {
  using folder = scratchFolder();
  const [dir, key] = [`${folder.path}/safe`, `${folder.path}/key`];
  await makeVault(dir);
  Deno.mkdirSync(key);
  Deno.renameSync(`${dir}/tresor.anchor`, `${key}/tresor.anchor`);
  Deno.symlinkSync(`${key}/tresor.anchor`, `${dir}/tresor.anchor`);
  {
    await using vault = await new Home({ dir }).open(() => PASSPHRASE, true);
    await put(vault, "/a", "text");
  }
  assert.ok(Deno.lstatSync(`${dir}/tresor.anchor`).isSymlink);
  await using vault = await new Home({ dir, anchor: key }).open(() => PASSPHRASE, false);
  assert.deepEqual(await contentOf(vault), { "/a": "text" });
});
