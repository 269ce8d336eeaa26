import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { placeOf } from "../../components/file_vault/tresor/entry.ts";
import { Damage, VaultError, WrongPassphrase } from "../../components/file_vault/tresor/errors.ts";
import { BLOCK, RING } from "../../components/file_vault/tresor/layout.ts";
import { Tresor } from "../../components/file_vault/tresor/tresor.ts";
import {
  CHEAP,
  contentOf,
  createVault,
  type Medium,
  openVault,
  PASSPHRASE,
  put,
  Recorder,
  textOf,
} from "./support.ts";

const FILES = { "/diary": textOf("dear diary", 9000), "/taxes/2025": textOf("income", 5000) };

/** A vault that has been written all over, an earlier state of it, and its blocks in use. */
async function sample() {
  const recorder = new Recorder();
  const vault = await createVault(recorder, 100 << 10);
  for (let round = 0; round < 8; round++) await put(vault, "/diary", textOf(`${round}`, 9000));
  const old = new Recorder(recorder.now).now;
  for (const [path, text] of Object.entries(FILES)) await put(vault, path, text);
  const { tree, committed } = await Tresor.open(recorder, PASSPHRASE);
  const live = new Set((await Array.fromAsync(tree.walk())).map(placeOf));
  return { recorder, medium: recorder.now, old, live: live.add(committed.generation % RING) };
}

const blockOf = ({ blocks }: Medium, place: number) => blocks.get(place) ?? new Uint8Array(BLOCK);

/** Reading gives the right data or an error, and the check fails exactly if it is to. */
async function judge(medium: Medium, changes: [number, Uint8Array][], damaged: boolean) {
  const recorder = new Recorder({ ...medium, blocks: new Map([...medium.blocks, ...changes]) });
  const content = await openVault(recorder).then(contentOf).catch((error) => error);
  if (!damaged || !(content instanceof Damage)) assert.deepEqual(content, FILES);
  const check = openVault(recorder).then((vault) => vault.check());
  await (damaged ? assert.rejects(check, Damage) : check);
}

Deno.test("a flipped bit in any block gives the right data or an error", async () => {
  const { medium, live } = await sample();
  for (let place = 0; place < medium.count; place++) {
    const bytes = blockOf(medium, place).slice();
    bytes[place * 997 % BLOCK] ^= 1 << place % 8;
    await judge(medium, [[place, bytes]], live.has(place));
  }
});

Deno.test("swapped, replayed and zeroed blocks are found", async () => {
  const { medium, old, live } = await sample();
  for (const a of live) {
    for (const b of [...live].filter((b) => b > a)) {
      await judge(medium, [[a, blockOf(medium, b)], [b, blockOf(medium, a)]], true);
    }
    await judge(medium, [[a, new Uint8Array(BLOCK)]], true);
    const replayed = blockOf(old, a);
    await judge(medium, [[a, replayed]], Buffer.compare(replayed, blockOf(medium, a)) !== 0);
  }
});

Deno.test("a truncated image never reads as zeros", async () => {
  const { medium } = await sample();
  for (let count = 0; count < medium.count; count++) await judge({ ...medium, count }, [], true);
});

Deno.test("an old image is refused, unless its old anchor comes with it", async () => {
  const { medium, old } = await sample();
  const rolledBack = new Recorder({ ...old, anchor: medium.anchor });
  await assert.rejects(openVault(rolledBack), /an old copy/);
  assert.deepEqual(await contentOf(await openVault(new Recorder(old))), {
    "/diary": textOf("7", 9000),
  });
});

Deno.test("a change to any byte of the anchor is refused", async () => {
  const { medium } = await sample();
  const altered = [...medium.anchor!.keys()].map((at) =>
    medium.anchor!.map((byte, i) => i === at ? byte ^ 0x20 : byte)
  );
  for (const anchor of [...altered, medium.anchor!.slice(0, -1), new Uint8Array()]) {
    await assert.rejects(openVault(new Recorder({ ...medium, anchor })), VaultError);
  }
});

Deno.test("no content, name, passphrase or key is ever written in the clear", async () => {
  const { recorder } = await sample();
  const { key } = (await Tresor.open(recorder, PASSPHRASE)).committed;
  const vault = await openVault(recorder);
  await vault.rekey();
  await vault.changePassphrase("grey-heron", CHEAP);
  const written = Buffer.concat(recorder.events.flatMap((e) => "bytes" in e ? [e.bytes] : []));
  assert.ok(written.includes("nitwmimg"));
  for (const secret of ["diary", "taxes", "income", "heron", key.secret]) {
    assert.ok(!written.includes(secret), secret);
  }
  assert.ok(!written.includes(Buffer.from(key.secret, "hex")));
});

Deno.test("a wrong passphrase changes no byte, and neither does reading", async () => {
  const recorder = new Recorder((await sample()).medium);
  await assert.rejects(openVault(recorder, "grey-heron"), WrongPassphrase);
  const vault = await openVault(recorder);
  await contentOf(vault);
  await vault.check();
  assert.deepEqual(recorder.events, []);
});

Deno.test("the old anchor and passphrase open nothing after a change of passphrase", async () => {
  const { recorder, medium: { anchor } } = await sample();
  await (await openVault(recorder)).changePassphrase("grey-heron", CHEAP);
  await assert.rejects(openVault(new Recorder({ ...recorder.now, anchor })), Damage);
  assert.deepEqual(await contentOf(await openVault(recorder, "grey-heron")), FILES);
});
