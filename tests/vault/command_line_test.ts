import assert from "node:assert/strict";
import { OuterTerminal } from "../support/outer_terminal.ts";
import { exists, NITWM, nitwm, scratchFolder } from "../support/script.ts";
import { makeVault, PASSPHRASE, textOf } from "./support.ts";

function workplace() {
  const folder = scratchFolder({ pass: `${PASSPHRASE}\r\n`, other: "grey-heron", short: "heron" });
  const vault = (words: string, stdin?: string, pass = "pass") =>
    nitwm(["vault", ...words.split(" "), "--passphrase-file", pass], { cwd: folder.path, stdin });
  return {
    ...folder,
    vault,
    async succeeds(...call: Parameters<typeof vault>) {
      const { status, stdout, stderr } = await vault(...call);
      assert.deepEqual([status, stderr], [0, ""]);
      return stdout;
    },
    async refuses(status: number, message: RegExp, ...call: Parameters<typeof vault>) {
      const result = await vault(...call);
      assert.match(result.stderr, message);
      assert.deepEqual([result.status, result.stdout], [status, ""]);
    },
  };
}

Deno.test("files are stored, listed, rekeyed, extended for, read back and removed", async () => {
  using place = workplace();
  const { succeeds, refuses } = place;
  const large = textOf("large", 1_500_000);
  await makeVault(`${place.path}/v`, { "/a": "first" });
  await refuses(1, /the vault is full/, "put v d/large", large);
  await succeeds("extend v --by 1M");
  await succeeds("put v d/large", large);
  await succeeds("rekey v");
  assert.equal(await succeeds("get v d/large"), large);
  await succeeds("rm v a");
  assert.equal(await succeeds("ls v"), "d/large\n");
  await refuses(1, /\/a: no such file/, "get v a");
  await succeeds("passwd v --new-passphrase-file other");
  await refuses(1, /wrong passphrase/, "ls v");
  assert.match(await succeeds("check v", "", "other"), /^ok: 1.4M of 1.9M used\n$/);
});

Deno.test("a byte order mark is no part of a passphrase", async () => {
  using place = workplace();
  await makeVault(`${place.path}/v`, { "/a": "" });
  const text = `\ufeff${PASSPHRASE}\r\n`;
  const little = new Uint8Array(Uint16Array.from(text, (unit) => unit.charCodeAt(0)).buffer);
  for (const content of [text, little, little.map((_, at) => little[at ^ 1])]) {
    place.write("marked", content);
    assert.equal(await place.succeeds("ls v", "", "marked"), "a\n");
  }
});

Deno.test("init keeps its files private, puts the anchor where told, and never overwrites", async () => {
  using place = workplace();
  await place.succeeds("init v --size 100K --anchor key");
  for (const file of ["v", "v/tresor.img", "key/tresor.anchor"]) {
    assert.equal(Deno.statSync(`${place.path}/${file}`).mode! & 0o77, 0);
  }
  await place.refuses(1, /tresor.img exists and is never overwritten/, "init v");
  await place.refuses(1, /tresor.anchor exists/, "init w --anchor key");
  await place.refuses(1, /trust anchor .* is missing/, "ls v");
  assert.equal(await place.succeeds("ls v --anchor key"), "");
});

Deno.test("bad usage exits with 2 and makes nothing", async () => {
  using place = workplace();
  await place.refuses(2, /is no size/, "init v --size much");
  await place.refuses(2, /too large/, "init v --size 9T");
  await place.refuses(2, /8 bytes or more/, "init v", "", "short");
  await place.refuses(2, /names no file/, "put v ../x");
  await place.refuses(2, /--by/, "extend v");
  assert.ok(!exists(`${place.path}/v`));
});

Deno.test("of a damaged file nothing is printed", async () => {
  using place = workplace();
  await makeVault(`${place.path}/v`, { "/a": textOf("a", 900_000) });
  const image = Deno.readFileSync(`${place.path}/v/tresor.img`);
  image[200 * 4096] ^= 1;
  place.write("v/tresor.img", image);
  await place.refuses(1, /block 200 of its image has been altered/, "get v a");
  await place.refuses(1, /damaged/, "check v");
});

Deno.test("the passphrase is asked for without echo, and the terminal is restored", async () => {
  using place = workplace();
  await makeVault(`${place.path}/v`, { "/found": "" });
  const command = [...NITWM, "vault", "ls", `${place.path}/v`];
  for (
    const [keys, status] of [["x\x15blue-heroé\x7fn\r", 0], ["blue\x03", 130], ["", 143]] as const
  ) {
    await using terminal = new OuterTerminal({ command });
    await terminal.waitFor("Passphrase for");
    if (keys) terminal.send(keys);
    else terminal.kill("SIGTERM");
    assert.equal(await terminal.exited(), status);
    assert.deepEqual(terminal.modes, []);
    assert.equal(terminal.screen.includes("found"), status === 0);
    assert.doesNotMatch(terminal.screen, /blue/);
  }
});
