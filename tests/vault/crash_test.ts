import assert from "node:assert/strict";
import { isDeepStrictEqual } from "node:util";
import { keyIdOf, placeOf } from "../../components/file_vault/tresor/entry.ts";
import { WrongPassphrase } from "../../components/file_vault/tresor/errors.ts";
import { beginRekey, step } from "../../components/file_vault/tresor/jobs.ts";
import { BLOCK, RING } from "../../components/file_vault/tresor/layout.ts";
import { Tresor } from "../../components/file_vault/tresor/tresor.ts";
import { Vault } from "../../components/file_vault/vault.ts";
import {
  CHEAP,
  contentOf,
  createTresor,
  createVault,
  type Medium,
  openVault,
  PASSPHRASE,
  put,
  Recorder,
  textOf,
} from "./support.ts";

const FILES = { "/a": textOf("a", 9000), "/d/b": textOf("b", 14_000) };

async function filled() {
  const recorder = new Recorder();
  const vault = await createVault(recorder);
  for (const [path, text] of Object.entries(FILES)) await put(vault, path, text);
  return recorder.now;
}

/** Yields what each crash could leave, and the index of the event that it came before. */
function* crashes(recorder: Recorder): Generator<[Medium, number]> {
  let seed = 1;
  const any = () => [0, 0.25, 1, 1][(seed = seed * 48271 % 0x7fffffff) >> 8 & 3];
  const fates = [() => 0, () => 1, (type: string) => Number(type === "anchor"), any];
  for (let index = 0; index <= recorder.events.length; index++) {
    for (const fate of fates) yield [recorder.crashedAt(index, fate), index];
  }
}

/** The seal of every block that any run left live, by key id and nonce; likewise superblocks. */
class Nonces {
  readonly #seen = new Map<string, string>();

  get size() {
    return this.#seen.size;
  }

  async collect(tresor: Tresor, recorder: Recorder) {
    for await (const { entry } of tresor.tree.walk()) this.#add(entry.subarray(8, 36));
    for (const event of recorder.events) {
      const superblock = event.type === "write" && event.place < RING && event.bytes[0];
      if (superblock) this.#add(event.bytes.subarray(28, 56));
    }
  }

  /** The same nonce with another tag has sealed another text. */
  #add(seal: Uint8Array) {
    const [nonce, tag] = [seal.subarray(0, 12).toHex(), seal.subarray(12).toHex()];
    assert.equal(this.#seen.get(nonce) ?? tag, tag, "a nonce was used twice");
    this.#seen.set(nonce, tag);
  }
}

const nonces = new Nonces();

/** Opens what a crash left, checks it, finishes its job, writes to it, and checks again. */
async function recover(medium: Medium, passphrase = PASSPHRASE) {
  const recorder = new Recorder(medium);
  const tresor = await Tresor.open(recorder, passphrase);
  const vault = await Vault.on(tresor);
  await vault.check();
  await nonces.collect(tresor, recorder);
  const [content, pending] = [await contentOf(vault), vault.pending];
  await vault.resume();
  await put(vault, "/later", "text");
  await vault.check();
  assert.deepEqual(await contentOf(vault), { ...content, "/later": "text" });
  await nonces.collect(tresor, recorder);
  return { tresor, content, pending, medium: recorder.now };
}

Deno.test("a crash during creation leaves no vault or an empty one", async () => {
  const recorder = new Recorder();
  await createTresor(recorder);
  for (const [medium, index] of crashes(recorder)) {
    if (medium.anchor) assert.deepEqual((await recover(medium)).content, {});
    else assert.ok(index < recorder.events.length);
  }
});

Deno.test("a crash during a change leaves the last commit or the one in flight", async () => {
  const recorder = new Recorder(await filled());
  const vault = await openVault(recorder);
  const commits = [{ end: 0, content: await contentOf(vault) }];
  for (
    const change of [
      () => put(vault, "/a", textOf("new", 13_000)),
      () => put(vault, "/d/b", textOf("more", 5000), { append: true }),
      () => vault.use((files) => files.move("/d", "/e")),
      () => vault.use((files) => files.unlink("/a")),
      () => put(vault, "/c", textOf("c", 5000)),
    ]
  ) {
    await change();
    commits.push({ end: recorder.events.length, content: await contentOf(vault) });
  }
  const before = nonces.size;
  for (const [medium, index] of crashes(recorder)) {
    const { content } = await recover(medium);
    const last = commits.findLastIndex(({ end }) => end <= index);
    const allowed = commits.slice(last, last + 2);
    assert.ok(allowed.some((commit) => isDeepStrictEqual(commit.content, content)), `${index}`);
  }
  assert.ok(nonces.size > before + 1000);
});

Deno.test("a rekey goes on after a crash, and ends with no trace of the old key", async () => {
  const first = await filled();
  const recorder = new Recorder(first);
  const tresor = await Tresor.open(recorder, PASSPHRASE);
  await beginRekey(tresor);
  const begun = recorder.events.length;
  while (tresor.committed.job) await step(tresor, 3);
  const resumed = new Set();
  for (const [medium, index] of crashes(recorder)) {
    const after = await recover(medium);
    assert.deepEqual(after.content, FILES);
    resumed.add(after.pending);
    const { id } = after.tresor.committed.key;
    if (index >= begun) assert.equal(id, 2);
    for await (const child of after.tresor.tree.walk()) assert.equal(keyIdOf(child), id);
    if (id === 1) continue;
    const stale = new Recorder({ ...after.medium, anchor: first.anchor });
    await assert.rejects(Tresor.open(stale, PASSPHRASE), /no superblock matches/);
  }
  assert.deepEqual(resumed, new Set([undefined, "rekey", "wipe"]));
});

Deno.test("an extension goes on after a crash", async () => {
  const recorder = new Recorder(await filled());
  const vault = await openVault(recorder);
  const before = vault.sizes.image / BLOCK;
  await vault.extend("vbd", 100 * BLOCK);
  let resumed = 0;
  for (const [medium, index] of crashes(recorder)) {
    const { tresor, content, pending } = await recover(medium);
    assert.deepEqual(content, FILES);
    const grown = tresor.committed.layout.blocks - before;
    assert.ok(grown === 100 || grown === 0 && !pending && index < recorder.events.length);
    if (pending) resumed++;
  }
  assert.ok(resumed > 0);
});

Deno.test("after a crash during a change of passphrase, exactly one of the two opens", async () => {
  const recorder = new Recorder(await filled());
  await (await openVault(recorder)).changePassphrase("grey-heron", CHEAP);
  for (const [medium, index] of crashes(recorder)) {
    const tries = await Promise.allSettled([recover(medium), recover(medium, "grey-heron")]);
    const [right, wrong] = tries[0].status === "fulfilled" ? tries : tries.toReversed();
    assert.deepEqual(right.status === "fulfilled" && right.value.content, FILES);
    assert.ok(wrong.status === "rejected" && wrong.reason instanceof WrongPassphrase);
    if (index === recorder.events.length) assert.equal(right, tries[1]);
  }
});

Deno.test("a write that the host fails changes nothing, wherever it fails", async () => {
  const first = await filled();
  for (let index = 0;; index++) {
    const recorder = new Recorder(first);
    const vault = await openVault(recorder);
    recorder.failAt = index;
    if (await put(vault, "/a", "new").then(() => true, () => false)) return assert.ok(index > 10);
    assert.deepEqual(await contentOf(vault), FILES);
    await vault.check();
    // With the anchor in doubt, either commit may be the live one, so neither may be overwritten.
    await put(vault, "/c", "c").catch((error) => assert.match(error.message, /lock the vault/));
    const { content } = await recover(recorder.now);
    assert.ok([FILES["/a"], "new"].includes(content["/a"]));
  }
});

Deno.test("no block of the last commit is overwritten before the next is anchored", async () => {
  const recorder = new Recorder();
  const tresor = await createTresor(recorder, 100 << 10);
  for (let round = 0; round < 30; round++) {
    const live = new Set((await Array.fromAsync(tresor.tree.walk())).map(placeOf));
    const start = recorder.events.length;
    await tresor.write(0, new Uint8Array(25 * BLOCK).fill(round));
    await tresor.commit();
    const events = recorder.events.slice(start);
    assert.ok(events.every((event) => event.type !== "write" || !live.has(event.place)));
    const order = events.slice(-5).map(({ type }) => type);
    assert.deepEqual(order, ["sync", "write", "sync", "anchor", "anchor sync"]);
  }
});
