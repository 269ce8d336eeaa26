import assert from "node:assert/strict";
import { difference } from "../../components/control/snapshots/difference.ts";
import { runScript, startDesktop } from "../support/script.ts";

async function stage(output: string) {
  const d = await startDesktop({ size: "24x6" });
  await d.run(`open --hold --name w -- printf '${output}'\nwait --exit w`);
  const run = (script: string, update = true) =>
    d.desktop.runScript(script, {
      print() {},
      file: `${d.folder.path}/x.nit`,
      snapshots: { update, taken: new Set(), written: new Set() },
    });
  return {
    ...d,
    take: run,
    stored: (name: string) => d.folder.read(`__snapshots__/x.${name}.txt`),
  };
}

Deno.test("a window's snapshot holds its styles, and masks hide cells", async () => {
  await using d = await stage("\\033[1;31m日本\\033[m 12:34 x\\nabcdef");
  await d.take("snapshot w --in w --styles --mask '\\d+:\\d+' --mask-at 1,1,2x1");
  assert.equal(
    d.stored("w"),
    "日本 ░░░░░ x\na░░def\n\n--- nitwm snapshot, version 1\nstyle 0,0,4x1 fg=1 bold\n",
  );
  d.folder.write("__snapshots__/x.w.txt", d.stored("w").replace("version 1", "version 2"));
  await assert.rejects(d.take("snapshot w --in w --styles", false), /later version/);
});

Deno.test("a name's second use is compared, even under --update", async () => {
  await using d = await stage("a");
  await assert.rejects(d.take("snapshot s\nclose w\nsnapshot s"), /:3: .* its earlier use/);
  assert.match(d.stored("s"), /│a/);
});

Deno.test("an update replaces a link, and does not write through it", async () => {
  await using d = await stage("a");
  d.folder.write("__snapshots__/.keep", "");
  Deno.symlinkSync(d.folder.write("precious", "mine"), `${d.folder.path}/__snapshots__/x.s.txt`);
  await d.take("snapshot s");
  assert.equal(d.folder.read("precious"), "mine");
  assert.equal(d.stored("s"), await d.frame());
});

Deno.test("a diff keeps to the changed rows, and shows added ones and stray spaces", () => {
  const rows = (...lines: string[]) => lines.join("\n") + "\n";
  assert.equal(
    difference(rows("a", "b", "c", "d", "e ", "f"), rows("a", "b", "c", "d", "e", "f", "g")),
    "- stored, + now\n    …\n    2 c\n    3 d\n-   4 e \n+   4 e\n       ^\n    5 f\n+   6 g",
  );
});

Deno.test("frames are the same in any folder, with the host's files on show", async () => {
  const script =
    "files .\nframe\nkey enter\nframe\nkey enter ctrl+s\nframe\nlog\nkey ctrl+b w\nframe";
  const options = { size: "120x20", files: { "src/a.txt": "text" } };
  const frames = await runScript(script, options);
  assert.match(frames, /│ \.\/src /);
  assert.equal(await runScript(script, options), frames);
});
