import assert from "node:assert/strict";
import { startDesktop } from "../support/script.ts";
import { steady } from "./wav.ts";

const TWO = "open --name build -- cat\nopen --name chat -- cat\n";

Deno.test("the mixer window floats, and follows terminals and sounds", async () => {
  await using desktop = await startDesktop({ files: { "x.wav": steady(0.5) } });
  const rows = async () =>
    [...(await desktop.run("capture mixer")).matchAll(/^. (\S+) +[━─]+ +(\d+ \w+)/gm)]
      .map(([, label, level]) => `${label} ${level}`);
  await desktop.run(`${TWO}mixer\nfocus chat\nmixer`);
  const [front, ...others] = await desktop.windows();
  assert.deepEqual([front.label, front.floating, front.focused], ["mixer", true, true]);
  assert.equal(others.length, 2);
  assert.deepEqual(await rows(), ["master 50 on", "build 100 on", "chat 100 on"]);
  await desktop.run("close build\nmute chat\nplay x.wav");
  assert.deepEqual(await rows(), ["master 50 on", "chat 100 muted", "x.wav 100 on"]);
  await desktop.run("sleep 50ms");
  assert.equal((await rows()).length, 2);
  await desktop.run("key q");
  assert.equal((await desktop.windows()).length, 1);
});

Deno.test("keys set the volumes", async () => {
  await using desktop = await startDesktop();
  await desktop.run(`${TWO}mixer\nkey right right shift+left down 3 - j m right`);
  assert.equal(await desktop.run("volume"), "master: 59\nbuild: 25\nchat: 100 muted\n");
});

Deno.test("the mouse drags a meter, turns it with the wheel, and mutes", async () => {
  await using desktop = await startDesktop();
  // The meters are 20 cells wide, from column 19 on.
  await desktop.run(`${TWO}mixer --at 10,5,40x5
    mouse drag 20 5 70 9\nmouse click 23 6\nmouse wheel 12 7 down\nmouse click 45 7`);
  assert.equal(await desktop.run("volume"), "master: 100\nbuild: 25\nchat: 95 muted\n");
  assert.equal(
    await desktop.run("mouse drag 25 6 0 6\nmouse move 30 6\nvolume build"),
    "build: 0\n",
  );
});

Deno.test("a tiny mixer window scrolls to the chosen channel", async () => {
  await using desktop = await startDesktop();
  await desktop.run(
    `${TWO}mixer --at 10,5,24x1\nkey end\nexpect --in mixer chat\nresize 3x3\nframe`,
  );
  assert.deepEqual(desktop.warnings, []);
});
