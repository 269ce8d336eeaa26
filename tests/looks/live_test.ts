/** What only a live session shows, seen through a real terminal. */
import assert from "node:assert/strict";
import { OuterTerminal } from "../support/outer_terminal.ts";

Deno.test("a first start shows the session and the five keys that matter, and takes no key", async () => {
  await using terminal = new OuterTerminal({ args: ["-s", "work"] });
  await terminal.waitFor(
    /work +\[1\].* ctrl\+b then {2}t new {2}\S+ focus {2}x close {2}d detach {2}\? help/,
  );
  terminal.send("echo $((6*7))x\r");
  await terminal.waitFor("42x");
  assert.match(terminal.lines.at(-1)!, /d detach/);
});

Deno.test("each monitor has its own panel, and a dialog opens on the one in use", async () => {
  await using first = new OuterTerminal({});
  await first.waitFor("[1]");
  await using second = new OuterTerminal({
    args: ["--own-view"],
    beside: first,
    size: { width: 60, height: 16 },
  });
  await second.until(() => /main .*\[2\]/.test(second.lines[15]));
  second.send("\x02?");
  await second.waitFor("type to filter");
  assert.match(first.lines.at(-1)!, /main +\[1\]/);
  assert.doesNotMatch(first.screen, /type to filter/);
});

Deno.test("a clock with seconds goes on beside one without", async () => {
  await using terminal = new OuterTerminal({
    config: `<config><start name="panel"><config>
      <left><clock/></left><right><clock format="second %S"/></right>
    </config></start></config>`,
  });
  const seen = new Set<string>();
  await terminal.until(() => {
    const second = /second (\d\d)/.exec(terminal.screen)?.[1];
    if (second) seen.add(second);
    return seen.size > 3;
  });
});
