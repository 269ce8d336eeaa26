import assert from "node:assert/strict";
import * as fc from "fast-check";
import { decodeText, encodeText } from "../../components/base/bytes.ts";
import { attempt } from "../../components/base/files/errors.ts";
import { eventually, installed, ROOT, scratchFolder } from "../support/script.ts";
import { fails } from "./conformance.ts";
import { ANYONE, routeTo, server, startServers, textOf } from "./support.ts";

const NEW = encodeText("new");
const JAILED = '<default-policy root="/root" writeable="yes"/>';

const host = (path: string, policy = ANYONE) => server("fs", "lx_fs", policy, `cwd="${path}"`);
const names = (path: string) => [...Deno.readDirSync(path)].map(({ name }) => name).sort();
const modeOf = (path: string) => Deno.statSync(path).mode! & 0o7777;

/** A root full of ways out, and beside it what must stay unseen and untouched. */
function jail() {
  const folder = scratchFolder({ "root/d/f": "in", "root2/secret": "SECRET", "secret": "SECRET" });
  const links = {
    "up": "..",
    "abs": `${folder.path}/secret`,
    "twin": "../root2",
    "dangling": "../planted",
    "chain": "dangling",
    "through": "none/../../planted",
    "loop": "loop",
    "d/top": "..",
    "inside": "d/f",
  };
  for (const [name, target] of Object.entries(links)) {
    Deno.symlinkSync(target, `${folder.path}/root/${name}`);
  }
  return folder;
}

const JAILS: Record<string, (path: string) => string> = {
  lx_fs: (path) => host(path, JAILED),
  vfs: (path) =>
    server("host", "lx_fs", ANYONE, `cwd="${path}"`) +
    server(
      "fs",
      "vfs",
      `<vfs><fs/><dir name="root"><symlink name="own" target="/secret"/></dir></vfs>${JAILED}`,
    )
      .replace("</start>", `${routeTo("host")}</start>`),
};

for (const [name, starts] of Object.entries(JAILS)) {
  Deno.test(`no path reaches outside a policy's root on ${name}`, async () => {
    const element = fc.constantFrom(
      ..."up abs twin dangling chain through loop d top own secret root planted .. . x".split(" "),
    );
    const path = fc.array(element, { minLength: 1, maxLength: 3, size: "max" }).map((all) =>
      `/${all.join("/")}`
    );
    const verb = fc.constantFrom(
      "read",
      "list",
      "status",
      "replace",
      "append",
      "create",
      "unlink",
      "move",
    );
    const steps = fc.array(fc.tuple(verb, path, path), { minLength: 40, maxLength: 40 });
    await fc.assert(
      fc.asyncProperty(steps, async (steps) => {
        using folder = jail();
        using bench = await startServers(starts(folder.path));
        const files = await bench.open();
        // All at once, so that moves race with the checks of the others.
        await Promise.all(steps.map(([verb, path, to]) =>
          attempt((async () => {
            if (verb === "read") assert.notEqual(decodeText(await files.read(path)), "SECRET");
            else if (verb === "status") assert.notEqual((await files.status(path)).size, 6);
            else if (verb === "list") {
              assert(!(await files.list(path)).some(({ name }) => name === "root2"));
            } else if (verb === "move") await files.move(path, to);
            else if (verb === "create") await files.create(path, "file");
            else if (verb === "unlink") await files.unlink(path);
            else await files[verb](path, new Uint8Array(7));
          })())
        ));
        assert.deepEqual(names(folder.path), ["root", "root2", "secret"]);
        assert.deepEqual(names(`${folder.path}/root2`), ["secret"]);
        assert.equal(folder.read("secret") + folder.read("root2/secret"), "SECRETSECRET");
      }),
      { seed: 7, numRuns: 20 },
    );
  });
}

Deno.test("a symlink works inside the root, and is refused or removed where it leads out", async () => {
  using folder = jail();
  using bench = await startServers(host(folder.path, JAILED));
  const files = await bench.open();
  assert.equal(await textOf(files, "/d/top/inside"), "in");
  for (const path of ["/abs", "/up/secret", "/twin/secret", "/dangling", "/chain", "/up/none"]) {
    await fails("Permission_denied", files.read(path));
    await fails("Permission_denied", files.replace(path, NEW));
  }
  await fails("Lookup_failed", files.read("/loop"));
  await fails("Permission_denied", files.move("/d/f", "/up/f"));
  await files.unlink("/abs");
  assert.equal(folder.read("secret"), "SECRET");
});

Deno.test("watches see other processes, but not beyond the root", async () => {
  using folder = jail();
  using bench = await startServers(host(folder.path, JAILED));
  const files = await bench.open();
  const heard = new Set<string>();
  for (const path of ["/abs", "/twin", "/d", "/inside", "/a/b"]) {
    files.watch(path, () => heard.add(path));
  }
  folder.write("secret", "changed");
  folder.write("root2/more", "");
  for (const text of ["first", "second"]) {
    folder.write("root/d/f", text);
    folder.write("root/a/b", text);
    await eventually(() => heard.size >= 3);
    assert.deepEqual([...heard].sort(), ["/a/b", "/d", "/inside"]);
    heard.clear();
  }
});

Deno.test("replacing keeps mode, symlinks and hard links, and leaves no other file", async () => {
  using folder = scratchFolder({ a: "old text", linked: "old text" });
  const at = (name: string) => `${folder.path}/${name}`;
  Deno.chmodSync(at("a"), 0o751);
  Deno.symlinkSync("a", at("soft"));
  Deno.symlinkSync("made", at("dangling"));
  Deno.linkSync(at("linked"), at("hard"));
  using bench = await startServers(host(folder.path));
  const files = await bench.open();
  using reader = Deno.openSync(at("a"));
  for (const path of ["/soft", "/dangling", "/hard"]) await files.replace(path, NEW);
  assert.deepEqual(["a", "made", "linked"].map(folder.read), ["new", "new", "new"]);
  assert.equal(reader.statSync().size, 8, "a reader keeps the old content");
  await files.replace("/hard", encodeText("longer than before"));
  assert.equal(folder.read("linked"), "longer than before");
  assert.equal(modeOf(at("a")), 0o751);
  assert(Deno.lstatSync(at("soft")).isSymlink);
  assert.deepEqual(names(folder.path), ["a", "dangling", "hard", "linked", "made", "soft"]);
});

Deno.test("replacing keeps the owner", { ignore: Deno.uid() !== 0 }, async () => {
  using folder = scratchFolder({ a: "old" });
  Deno.chownSync(`${folder.path}/a`, 1234, 5678);
  using bench = await startServers(host(folder.path));
  await (await bench.open()).replace("/a", NEW);
  const { uid, gid } = Deno.statSync(`${folder.path}/a`);
  assert.deepEqual([uid, gid, folder.read("a")], [1234, 5678, "new"]);
});

/** Root ignores modes, unless it gives up that power. */
const BOUND_BY_MODES = Deno.uid() === 0 ? ["setpriv", "--bounding-set=-dac_override"] : ["env"];

Deno.test("a file's own mode decides, whatever its folder allows", {
  ignore: !installed(BOUND_BY_MODES[0]),
}, async () => {
  using folder = scratchFolder({ "shut/open": "old", "locked": "old" });
  Deno.chmodSync(`${folder.path}/shut`, 0o555);
  Deno.chmodSync(`${folder.path}/locked`, 0o444);
  const script = folder.write("script", "fs write shut/open new\nfs write locked new");
  const { code, stderr } = await new Deno.Command(BOUND_BY_MODES[0], {
    args: [
      ...BOUND_BY_MODES.slice(1),
      Deno.execPath(),
      "run",
      "-A",
      `${ROOT}main.ts`,
      "script",
      script,
    ],
    cwd: folder.path,
  }).output();
  Deno.chmodSync(`${folder.path}/shut`, 0o755);
  assert.match(decodeText(stderr), /script:2: .*the file is read-only/);
  assert.deepEqual([code, folder.read("shut/open"), folder.read("locked")], [1, "new", "old"]);
});

Deno.test("a FIFO or device is refused, and holds up no watch", async () => {
  using folder = scratchFolder();
  const sh = (line: string) =>
    new Deno.Command("sh", { args: ["-c", line], cwd: folder.path }).output();
  using bench = await startServers(host("/"));
  const files = await bench.open();
  let heard = false;
  files.watch(`${folder.path}/after`, () => heard = true);
  await sh("mkfifo pipe; echo x 1<>pipe; touch after");
  await eventually(() => heard);
  for (const path of [`${folder.path}/pipe`, "/dev/null"]) {
    assert.equal((await files.status(path)).type, "special");
    await fails("Unavailable", files.read(path));
    await fails("Unavailable", files.append(path, NEW));
  }
  await fails("Unavailable", files.replace(`${folder.path}/pipe`, NEW));
});

Deno.test("a private server makes files for their owner alone", async () => {
  using folder = scratchFolder();
  using bench = await startServers(host(folder.path).replace("<config>", '<config private="yes">'));
  const files = await bench.open();
  await files.create("/d", "directory");
  await files.create("/a", "file");
  await files.replace("/b", NEW);
  await files.append("/c", NEW);
  assert.deepEqual([..."abcd"].map((name) => modeOf(`${folder.path}/${name}`)), [
    0o600,
    0o600,
    0o600,
    0o700,
  ]);
});

Deno.test("a symlink whose target is not UTF-8 leads nowhere outside", async () => {
  using folder = jail();
  const line = `odd=$(printf 'x\\377'); echo SECRET > "$odd"; ln -s "../$odd" root/odd`;
  await new Deno.Command("sh", { args: ["-c", line], cwd: folder.path }).output();
  using bench = await startServers(host(folder.path, JAILED));
  const files = await bench.open();
  assert((await files.list("/")).some(({ name }) => name === "odd"));
  await assert.rejects(files.read("/odd"));
  await assert.rejects(files.append("/odd", NEW));
});
