import assert from "node:assert/strict";
import { OuterTerminal } from "../support/outer_terminal.ts";

Deno.test("cluster widths are switched off again after the server was killed", async () => {
  await using outer = new OuterTerminal({ clusters: true });
  await outer.until(() => outer.modes.includes("?2027"));
  await outer.waitFor("$");
  const [{ pid }] = JSON.parse((await outer.nitwm("ls", "--json")).stdout);
  outer.clearOutput();
  Deno.kill(pid, "SIGKILL");
  await outer.until(() => outer.output.includes("\x1b[?2027h"));
  outer.send("\x02d");
  await outer.exited();
  assert.deepEqual(outer.modes, []);
});
