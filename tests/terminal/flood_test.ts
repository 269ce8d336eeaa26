import assert from "node:assert/strict";
import { frameToAnsi } from "../../terminal/host/frame_ansi.ts";
import { Emulator } from "../../terminal/vt/emulator.ts";
import { OuterTerminal } from "../support/outer_terminal.ts";
import { flood, FLOODS } from "../vt/workloads.ts";
import { desktopFor } from "./support.ts";

const SIZE = { width: 100, height: 42 };
const HISTORY = 1000;

/** Returns the history and the screen with all their styles, as `capture` prints them. */
function ansiOf(emulator: Emulator): string {
  const { firstRow, topRow, width, height } = emulator;
  return frameToAnsi({
    width,
    height: topRow + height - firstRow,
    cursor: undefined,
    copyRow: (y, ...rest) => emulator.copyCells(firstRow + y, ...rest),
  });
}

for (const kind of FLOODS) {
  Deno.test(`a flood of ${kind} leaves the screen and history of a byte-by-byte feed`, async () => {
    const bytes = flood(kind, 400_000);
    await using desktop = await desktopFor(SIZE.width, SIZE.height, {
      config: `<config><terminal history="${HISTORY}"/></config>`,
      files: { flood: bytes },
    });
    await desktop.run(`open --name w --hold -- sh -c "stty -opost; cat flood"`);
    await desktop.run("wait --timeout 60s --exit w");

    const slow = new Emulator({ ...SIZE, historyLimit: HISTORY });
    for (const byte of bytes) slow.write(Uint8Array.of(byte));
    assert.equal(slow.historyRows, kind === "redraw" ? 0 : HISTORY);
    const captured = await desktop.run("capture --history --format ansi w");
    assert.deepEqual(captured.trimEnd().split("\n"), ansiOf(slow).trimEnd().split("\n"));
  });
}

Deno.test("the screen keeps following a flood that never pauses, and Ctrl+C stops it", async () => {
  await using outer = new OuterTerminal({
    args: ["--", "sh", "-c", "trap 'echo; echo stopped' INT; seq inf; cat"],
  });
  let highest = 0;
  for (let frames = 0; frames < 10; frames++) {
    const shown = (): number => Number(/\d+/.exec(outer.lines[10])?.[0] ?? 0);
    await outer.until(() => shown() > highest);
    highest = shown();
  }
  outer.send("\x03");
  await outer.waitFor("stopped");
});
