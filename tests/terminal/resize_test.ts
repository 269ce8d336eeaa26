import assert from "node:assert/strict";
import { Emulator } from "../../terminal/vt/emulator.ts";
import { eventually, installed, startDesktop } from "../support/script.ts";
import { captured, desktopFor, numbered, openProbe, shown } from "./support.ts";

const TYPED = `echo ${"abcdefghi ".repeat(6)}end`;

for (const shell of ["bash --norc", "zsh -f"]) {
  const ignore = !installed(shell.split(" ")[0]);
  Deno.test(`${shell} keeps one prompt and all output through resizes`, { ignore }, async () => {
    await using desktop = await startDesktop({ size: "50x12" });
    await desktop.run(String.raw`open --name a -- ${shell}
      type "PS1=pro''mpt:; seq 30\r"
      wait prompt:
      type "${TYPED}"
      wait end`);
    for (const width of [25, 100, 19, 41, 120]) {
      await desktop.run(`resize ${width}x12`);
      // The shell has drawn its line again when the cursor is back at the end of it.
      const column = `prompt:${TYPED}`.length % (width - 2);
      await eventually(async () =>
        JSON.parse(await desktop.run("capture a --format json")).cursor?.x === column
      );
    }
    const lines = (await captured(desktop, "a --history")).filter(Boolean);
    const output = Array.from({ length: 30 }, (_, i) => `${i + 1}`);
    assert.deepEqual(lines.slice(-31), [...output, `prompt:${TYPED}`]);
  });
}

Deno.test("an edited line is found where it was, however many resizes come first", async () => {
  await using desktop = await desktopFor(10, 6);
  const probe = await openProbe(desktop, "a", `${numbered(9)}\x1b[?2004h$ ${"x".repeat(22)}`);
  await desktop.run("resize 42x9\nresize 8x9\nresize 32x9");
  await probe.print("\r\x1b[2A\x1b[J$ new");
  const lines = (await captured(desktop, "a --history")).filter(Boolean);
  assert.deepEqual(lines.slice(-3), ["line 8", "line 9", "$ new"]);
});

Deno.test("the position counts rewrapped rows", async () => {
  await using desktop = await desktopFor(30, 4);
  await openProbe(desktop, "a", `${"x".repeat(25)}\r\n`.repeat(10));
  await desktop.run("resize 22x7\nmouse wheel 2 2 up");
  assert.match((await shown(desktop))[0], / 3\/17$/);
});

Deno.test("the depth of a rewrapped history is estimated until it has been read", () => {
  const emulator = new Emulator({ width: 30, height: 2, historyLimit: 1000 });
  emulator.write(new TextEncoder().encode(`${"x".repeat(25)}\r\n`.repeat(100)));
  emulator.resize(20, 2);
  emulator.reach(emulator.topRow - 11);
  assert.equal(emulator.historyRows, 11 + 94);
  assert.equal(emulator.topRow - emulator.firstRow, 199);
  assert.equal(emulator.historyRows, 199);
});
