import assert from "node:assert/strict";
import { exists, scratchFolder } from "../support/script.ts";
import { checked, fuzzConfigs, runLive } from "./config.ts";
import { startSandbox } from "./sandbox.ts";
import { fuzzScripts } from "./script.ts";

Deno.test("random and mutated scripts end in nothing worse than a Problem", async () => {
  assert.ok(await fuzzScripts(1, 300) > 50);
});

Deno.test("random and mutated configs end in nothing worse than a Problem", async () => {
  assert.ok(await fuzzConfigs(1, 60) > 4);
});

Deno.test("a fuzzed script reaches no shell, and no file outside its folder", async () => {
  using outside = scratchFolder();
  await using sandbox = await startSandbox();
  for (const line of ["shell 'echo > @'", "open -- touch @", "frame --out @", "fs write @ text"]) {
    await sandbox.run(line.replace("@", `${outside.path}/x`), 200).catch(() => {});
  }
  assert.equal(exists(`${outside.path}/x`), false);
  await sandbox.run("frame --out inside");
  assert.match(sandbox.folder.read("inside"), /shell 1/);
});

Deno.test("a config past a limit is refused with its line", async () => {
  const attributes = Array.from({ length: 101 }, (_, i) => ` a${i}="1"`).join("");
  const cases: [string, RegExp][] = [
    ["<a/>".repeat(20_000), /:2: .*more elements than the limit of 20000/],
    ['<start name="a"/>'.repeat(1001), /:2: .*more starts than the limit of 1000/],
    [`<a${attributes}/>`, /:2: .*more attributes than the limit of 100/],
    [`<${"a".repeat(101)}/>`, /:2: .*longer than the limit of 100/],
    ["<a\x1b></b>", /:2: this tag holds a control character/],
  ];
  for (const [inside, message] of cases) {
    await assert.rejects(checked(`<config>\n${inside}</config>`), message);
  }
});

Deno.test("a command past a limit is refused", async () => {
  await using sandbox = await startSandbox();
  await assert.rejects(sandbox.run(`key ${"a ".repeat(50_000)}`), /:1: .*limit of 50000/);
  await sandbox.run("open");
  for (const command of ["expect", "wait --regex", "search", "action screen", "type", "input"]) {
    await assert.rejects(sandbox.run(`${command} ${"a".repeat(300_000)}`), /:1: .*the limit of/);
  }
});

Deno.test("a screen that calls itself automatic keeps its name", async () => {
  await runLive(await checked('<config><rules><screen auto="yes"/></rules></config>'));
});
