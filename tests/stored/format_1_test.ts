/** Files that release 1 wrote. Every later release must open them, so they are never made anew. */
import assert from "node:assert/strict";
import { Home } from "../session/support.ts";
import { ROOT, scratchFolder, startDesktop } from "../support/script.ts";

type Placed = Readonly<{ label: string; screen: string } & Record<string, unknown>>;

/** Copies stored files and folders into `folder`. */
function unpack(folder: string, ...names: string[]) {
  Deno.mkdirSync(folder, { recursive: true });
  const sources = names.map((name) => `${ROOT}tests/stored/format_1/${name}`);
  assert.ok(new Deno.Command("cp", { args: ["-R", ...sources, folder] }).outputSync().success);
}

function places(windows: readonly Placed[]) {
  return Object.fromEntries(
    windows.map((w) => [w.label, `${w.screen} ${w.x},${w.y},${w.width}x${w.height}`]),
  );
}

const PLACES = {
  left: "screen_1 1,1,38x22",
  top: "screen_1 41,1,38x10",
  bottom: "screen_1 41,13,38x10",
  float: "screen_1 10,5,30x6",
  far: "screen_2 1,1,78x22",
};

Deno.test("a rules.xml of format 1 gives each window its place, in any order of return", async () => {
  using state = scratchFolder();
  unpack(state.path, "rules.xml");
  await using desktop = await startDesktop({ state: state.path });
  for (const label of Object.keys(PLACES).sort()) await desktop.run(`open --name ${label} -- cat`);
  assert.deepEqual(places(await desktop.windows()), PLACES);
  assert.deepEqual(desktop.warnings, []);
});

Deno.test("a saved session of format 1 comes back with its windows, folders and history", async () => {
  await using home = new Home({ config: '<config><terminal save_history="yes"/></config>' });
  unpack(`${home.folder}/state/nitwm/main`, "rules.xml", "session.state");
  await home.start("--size", "80x25");
  const windows = await home.windows();
  assert.deepEqual(places(windows), PLACES);
  assert.deepEqual(windows.filter(({ focused }) => focused).map(({ label }) => label), ["top"]);
  await home.run(`expect "my title"\nsend left "echo at $PWD.\\r"\nwait --in left "at /usr."`);
  assert.match(await home.run("capture left --history"), /42 was here/);
  assert.match(await home.run("capture bottom"), /sleep 600/);
});

Deno.test("recovery files of format 1 restore a whole text, and changes to a lost base", async () => {
  using state = scratchFolder();
  unpack(state.path, "recovery");
  await using desktop = await startDesktop({ state: state.path });
  await desktop.run('edit\nexpect --in untitled "unsaved ü"');
  await desktop.run('edit ram_fs:/notes.txt\nexpect --in notes.txt "one more two"');
  assert.doesNotMatch(desktop.warnings.join(), /cannot read|stay in the state folder/);
});
