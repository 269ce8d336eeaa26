import assert from "node:assert/strict";
import { createRecording } from "../../components/core/recording/file.ts";
import { startRecording } from "../../components/core/recording/mod.ts";
import { headlessLines, openHeadless, writeNow } from "../support/headless.ts";
import { OuterTerminal } from "../support/outer_terminal.ts";
import { nitwm, scratchFolder, startDesktop } from "../support/script.ts";
import { project } from "./support.ts";

/** Plays an asciicast in an independent terminal, and returns the screen after each event. */
function play(cast: string) {
  const [header, ...events] = cast.trimEnd().split("\n").map((line) => JSON.parse(line));
  assert.equal(header.version, 2);
  const times = events.map(([time]) => time);
  assert.deepEqual(times, times.toSorted((a, b) => a - b));
  const player = openHeadless(header);
  return events.map(([, code, data]) => {
    if (code === "r") player.resize(...data.split("x").map(Number) as [number, number]);
    else writeNow(player, new TextEncoder().encode(data));
    return headlessLines(player).map((line) => `${line.trimEnd()}\n`).join("");
  });
}

const modeOf = (path: string) => Deno.statSync(path).mode! & 0o777;
const linesOf = (script: string) => script.split("\n").filter((l) => !/^(sleep|wait|#|$)/.test(l));

Deno.test("a script's asciicast plays back its frames, across a resize", async () => {
  using p = project({
    "t.nit": "open -- sh -c 'echo 日本; cat'\nwait 日本\nframe --out 1\nresize 40x9\nframe --out 2",
    "a.cast": "an older, readable file",
  });
  assert.equal((await p.nitwm("script", "t.nit", "--record", "a.cast")).status, 0);
  const screens = play(p.read("a.cast"));
  assert.ok(screens.includes(p.read("1")));
  assert.equal(screens.at(-1), p.read("2"));
  assert.equal(modeOf(`${p.path}/a.cast`), 0o600);
});

Deno.test("a script's recording keeps its size, and never replaces the script", async () => {
  using p = project({ "t.nit": "key ctrl+b ?\nframe" });
  const first = await p.nitwm("script", "t.nit", "--size", "50x9", "--record", "r.nit");
  assert.deepEqual(await p.nitwm("script", "r.nit"), first);
  assert.equal((await p.nitwm("script", "t.nit", "--record", "./t.nit")).status, 2);
  assert.equal(p.read("t.nit"), "key ctrl+b ?\nframe");
  assert.throws(() => createRecording(`${p.path}/a.gif`), /end the name in .cast or .nit/);
});

Deno.test("an interactive session becomes a readable script that replays it", async () => {
  using folder = scratchFolder();
  const file = `${folder.path}/r.nit`;
  await using t = new OuterTerminal({ args: ["--record", file], size: { width: 70, height: 20 } });
  await t.waitFor("│$");
  t.send('sleep 0.5; echo "a$((6*7))"\r');
  await t.waitFor(/a42 *│\n│\$/);
  t.send("\x02v");
  await t.waitFor(/│.*││\$/);
  t.send("\x1b[200~echo pasted$((1+1))\x1b[201~\r");
  await t.waitFor("pasted2");
  t.resize({ width: 90, height: 16 });
  await t.until(() => t.lines[15]?.includes("help"));
  t.send("\x1b[<0;5;9M\x1b[<0;5;9mecho left$((2+2))\r");
  await t.waitFor("│left4");
  t.send("\x02d");
  assert.equal(await t.exited(), 0);
  assert.equal(modeOf(file), 0o600);
  // Whether two keys share a line depends on the pause between them.
  const script = folder.read("r.nit").replace("enter ctrl+b", "enter\nkey ctrl+b");
  assert.deepEqual(linesOf(script), [
    "resize 70x20",
    'open --name "shell 1"',
    'type "sleep 0.5; echo \\"a$((6*7))\\""',
    "key enter",
    "key ctrl+b v",
    'paste "echo pasted$((1+1))"',
    "key enter",
    "resize 90x16",
    "mouse click 4 8",
    'type "echo left$((2+2))"',
    "key enter",
  ]);
  const checks =
    'wait --in "shell 1" a42\nwait --in "shell 1" left4\nwait --in "shell 2" pasted2\n';
  const replay = await nitwm(["script", folder.write("r.nit", folder.read("r.nit") + checks)]);
  assert.deepEqual(replay, { status: 0, stdout: "", stderr: "" });
});

Deno.test("a session's asciicast goes on across a restart of the window manager", async () => {
  using folder = scratchFolder();
  await using t = new OuterTerminal({ args: ["--record", `${folder.path}/a.cast`] });
  await t.waitFor("│$");
  t.send("nitwm ctl restart; sleep 1; echo a$((6*7))\r");
  await t.waitFor(/a42 *│\n│\$/);
  t.send("\x02d");
  assert.equal(await t.exited(), 0);
  const screens = play(folder.read("a.cast"));
  assert.doesNotMatch(screens[0], /a42/);
  assert.match(screens.at(-1)!, /│a42 *│\n│\$/);
});

Deno.test("a held Super key, a drag and the wheel replay to the same screen", async () => {
  const setup = "open --name a -- cat\nopen --name b -- cat\n";
  await using d = await startDesktop();
  await d.run(setup);
  const { desktop } = d;
  const path = `${d.folder.path}/r.nit`;
  {
    using _ = startRecording(path, { desktop, monitor: desktop.monitor, by: "user" });
    await d.run(`press KEY_LEFTMETA\nkey tab\nrelease KEY_LEFTMETA\nkey super+f
      mouse drag 40 4 45 7\nmouse wheel 3 3 up\nmouse click 78 20`);
  }
  assert.match(d.folder.read("r.nit"), /press KEY_LEFTMETA\n[^]*mouse drag 40 4 45 7\n/);
  await using again = await startDesktop({ size: "10x10" });
  await again.run(d.folder.read("r.nit"));
  assert.equal(await again.frame(), await d.frame());
});

Deno.test("a secret window's content and input stay out of every kind of recording", async () => {
  await using d = await startDesktop();
  const { desktop } = d;
  await d.run("open --name public -- cat\nopen --name safe -- cat");
  Object.defineProperty(desktop.windows.get("safe").port, "secret", { value: true });
  const files = { "a.cast": "user", "user.nit": "user", "script.nit": "script" } as const;
  {
    using held = new DisposableStack();
    const recordings = Object.entries(files).map(([name, by]) =>
      held.use(
        startRecording(`${d.folder.path}/${name}`, { desktop, monitor: desktop.monitor, by }),
      )
    );
    const lines = [
      "type QQQ",
      "paste QQQQ",
      "wait QQQQQQQ",
      "focus public",
      "type open",
      "wait open",
    ];
    for (const line of lines) {
      for (const recording of recordings) recording.command?.(line);
      await d.run(line);
    }
  }
  for (const name of Object.keys(files)) assert.doesNotMatch(d.folder.read(name), /Q/);
  assert.match(play(d.folder.read("a.cast")).at(-1)!, /│open +││░+│/);
  assert.match(d.folder.read("user.nit"), /left out.\n[^]*type open/);
});
