/** Two real terminals on one session, each a monitor. */
import assert from "node:assert/strict";
import { Home, PREFIX } from "../session/support.ts";

Deno.test("each monitor has its own mouse, dialogs and size, and trades screens", async () => {
  await using home = new Home();
  const main = await home.attach();
  const own = home.terminal({ args: ["--own-view"], size: { width: 60, height: 15 } });
  await own.waitFor("main");
  main.send("echo one$((1+0))\r");
  await main.waitFor("one1");
  own.send(`${PREFIX}t${PREFIX}v`);
  await own.waitFor(/│\$ .*│\$ /);

  own.drag([29, 5], [39, 5]);
  own.send("stty size\r");
  await own.waitFor("12 38");

  own.send(`${PREFIX}w`);
  await own.waitFor("Windows");
  assert.ok(!main.screen.includes("Windows"));
  own.send("\x03");

  own.send(`${PREFIX}1`);
  await own.waitFor("one1");
  await main.waitFor("12 38");
  own.send("stty size\r");
  await own.waitFor("12 58");

  main.resize({ width: 100, height: 30 });
  await main.until(() => main.lines[28].startsWith("╰"));
  main.send(`${PREFIX}zstty size\r`);
  await main.waitFor("27 98");
  own.send(`${PREFIX}fstty size\r`);
  await own.waitFor("8 36");
  main.resize({ width: 50, height: 20 });
  await main.until(() => /^╰─{48}╯/.test(main.lines[18]));
  main.send("stty size\r");
  await main.waitFor("17 48");
  own.drag([25, 2], [20, 1]);
  await own.until(() => /^ {6}╭━ shell 1/.test(own.lines[1]));

  own.send(`${PREFIX}d`);
  await own.exited();
  main.send(`${PREFIX}1`);
  await main.waitFor("8 36");
});
