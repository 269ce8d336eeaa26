import assert from "node:assert/strict";
import { VirtualClock } from "../../components/base/clock.ts";
import { Picture } from "../../components/terminal/picture.ts";
import { LiveScrollback } from "../../components/terminal/scrollback.ts";
import { Grid } from "../../terminal/cells/grid.ts";
import { Emulator } from "../../terminal/vt/emulator.ts";
import { OuterTerminal } from "../support/outer_terminal.ts";

Deno.test("a synchronized update with no end is drawn after one second (case 7)", () => {
  const clock = new VirtualClock();
  const events = { sync: (on: boolean) => picture.sync(on) };
  const emulator = new Emulator({ width: 3, height: 1, events });
  let drawn = "";
  const refresh = (top: number, bottom: number) => {
    if (top < bottom) drawn = String.fromCodePoint(Grid.from(picture).cells[0]);
  };
  const picture: Picture = new Picture({
    emulator,
    rows: new LiveScrollback(emulator),
    clock,
    refresh,
  });
  const print = (text: string) => {
    emulator.write(new TextEncoder().encode(text));
    picture.update();
  };
  print("o\x1b[?2026h\rn");
  clock.advance(600);
  print("\rm");
  clock.advance(399);
  assert.equal(drawn, "o");
  clock.advance(1);
  assert.equal(drawn, "m");
});

Deno.test("a flood of bells and notifications is thinned out to the stated rates", async () => {
  const flood = String
    .raw`read go; for i in $(seq 60); do printf '\a\033]9;hi\a'; sleep 0.01; done`;
  await using outer = new OuterTerminal({
    args: ["--", "sh", "-c", `echo ready; ${flood}; echo over; cat`],
  });
  let [bells, notifications] = [0, 0];
  outer.xterm.onBell(() => bells++);
  outer.xterm.parser.registerOscHandler(9, () => Boolean(++notifications));
  await outer.waitFor("ready");
  const start = performance.now();
  outer.send("\r");
  await outer.waitFor("over");
  await outer.until(() => bells > 0 && notifications > 0);
  const seconds = (performance.now() - start) / 1000;
  assert.ok(bells <= 3 + 4 * seconds, `${bells} bells in ${seconds} s`);
  assert.ok(notifications <= 5 + seconds, `${notifications} notifications in ${seconds} s`);
});
