import assert from "node:assert/strict";
import { eventually, ROOT, scratchFolder } from "../support/script.ts";
import { Home } from "./support.ts";

Deno.test("the server runs from a linked copy, which a change of the sources replaces", async () => {
  using folder = scratchFolder({ "a.ts": "const answer = 42;\n" });
  const parts = [
    "components",
    "config",
    "terminal",
    "deno.json",
    "deno.lock",
    "package.json",
    "main.ts",
  ];
  await new Deno.Command("cp", { args: ["-r", ...parts, folder.path], cwd: ROOT }).output();
  // A folder of its own for the copies, with the packages that Deno has fetched already.
  const info = await new Deno.Command(Deno.execPath(), { args: ["info", "--json"] }).output();
  const { denoDir } = JSON.parse(new TextDecoder().decode(info.stdout));
  const DENO_DIR = `${folder.path}/cache`;
  Deno.mkdirSync(DENO_DIR);
  for (const name of ["npm", "dl"]) {
    Deno.mkdirSync(`${denoDir}/${name}`, { recursive: true });
    Deno.symlinkSync(`${denoDir}/${name}`, `${DENO_DIR}/${name}`);
  }
  await using home = new Home({ env: { DENO_DIR } });
  const nitwm = async (...args: string[]) => {
    const { stdout, stderr } = await new Deno.Command(Deno.execPath(), {
      args: ["run", "-A", `${folder.path}/main.ts`, ...args],
      clearEnv: true,
      env: home.base.env,
    }).output();
    return new TextDecoder().decode(stdout) + new TextDecoder().decode(stderr);
  };
  const copies = () => [...Deno.readDirSync(`${DENO_DIR}/nitwm`)].map(({ name }) => name).sort();
  const linked = async () => {
    await eventually(() => copies().some((name) => name.endsWith(".v8")));
    await nitwm("ctl", "restart");
    return copies();
  };

  await nitwm("start", "--", "cat");
  const first = await linked();
  assert.equal(first.length, 2);

  // Only the copy still has the old words. It also reaches the packages that were left out of it.
  const table = "components/control/commands/windows.ts";
  folder.write(table, folder.read(table).replace('name: "windows"', 'name: "panes"'));
  assert.match(await nitwm("ctl", "windows"), /^@1 +shell 1/);
  await nitwm("ctl", "edit", `${folder.path}/a.ts`);
  await eventually(async () =>
    /"text":"const","fg"/.test(await nitwm("ctl", "frame", "--format", "json"))
  );

  await nitwm("ctl", "restart");
  assert.match(await nitwm("ctl", "panes"), /@1 +shell 1/);
  assert.notEqual((await linked())[0], first[0]);
  assert.equal(copies().length, 2);
});
