import assert from "node:assert/strict";
import { BOLD } from "../../terminal/cells/cell.ts";
import { clusterCount } from "../../terminal/cells/cluster.ts";
import { extraCount } from "../../terminal/cells/extra.ts";
import { assertSound, cellAt, Probe } from "./probe.ts";
import { flood } from "./workloads.ts";

Deno.test("a huge count does a screenful of work at most", () => {
  for (const final of ["@", " @", " A", "'}", "'~", ..."ABCDEFGHILMPSTXZ`abde"]) {
    const probe = new Probe(80, 24).print(
      `x\x1b[${"9".repeat(400)};${final === "T" ? "" : 1e15}${final}`,
    );
    assert.ok(probe.topRow <= 60, final);
    assertSound(probe, 0);
  }
});

Deno.test("a shortened repeat leaves the screen that the whole one would", () => {
  for (const char of ["x", "日"]) {
    const short = new Probe(11, 4).print(`a${char}\x1b[60001b`);
    const whole = new Probe(11, 4).print("a" + char.repeat(60002));
    assert.deepEqual([short.lines, short.cursor], [whole.lines, whole.cursor]);
  }
});

Deno.test("surplus parameters are dropped and the first ones count", () => {
  assert.equal(cellAt(new Probe(9, 1).print(`\x1b[${"1;".repeat(100_000)}7mx`), 0, 0).flags, BOLD);
});

Deno.test("an endless string is not kept, and is dropped through its terminator", () => {
  const megabyte = new Uint8Array(1 << 20).fill(0x61);
  for (const start of ["\x1b]2;", "\x1bP$q", "\x1b_G"]) {
    const probe = new Probe(9, 1, { events: { apc: () => assert.fail("passed on") } }).print(start);
    for (let i = 0; i < 5; i++) probe.write(megabyte);
    assert.ok(probe.snapshot().blobs.every((blob) => blob.length < 100));
    assert.deepEqual([probe.ask("\x1b\\ok"), probe.title, probe.lines], ["", "", ["ok"]]);
  }
});

Deno.test("a megabyte of text fits in OSC 52", () => {
  let length = 0;
  new Probe(9, 1, { events: { clipboardWrite: (text) => length = text.length } })
    .print(`\x1b]52;c;${btoa("a".repeat(1 << 20))}\x07`);
  assert.equal(length, 1 << 20);
});

Deno.test("endless marks stop at the length of a cluster", () => {
  assert.equal(new Probe(9, 1).print("e" + "\u0301".repeat(9999)).lines[0].length, 32);
});

Deno.test("ever new links and clusters keep working in bounded tables", () => {
  const still = new Probe(9, 1).print("\x1b]8;;http://a/still\x07q\u0301\x1b]8;;http://a/pen\x07");
  const probe = new Probe(20, 2, { historyLimit: 30_000 });
  const cluster = (i: number): string => String.fromCodePoint(0x4e00 + (i >> 4), 0x300 + (i & 15));
  for (let i = 0; i < 30_000; i++) probe.print(`\x1b]8;;http://a/${i}\x07${cluster(i)}\r\n`);
  assert.ok(clusterCount() < 10_000 && extraCount() < 10_000);
  for (const i of [0, 29_999]) {
    const { text, link } = cellAt(probe, 0, i - probe.topRow);
    assert.deepEqual([text, link?.uri], [cluster(i), `http://a/${i}`]);
  }
  assert.equal(still.print("x").lines[0], "q\u0301x");
  assert.deepEqual([0, 1].map((x) => cellAt(still, x, 0).link?.uri), [
    "http://a/still",
    "http://a/pen",
  ]);
});

Deno.test("a row of long links keeps its text and a bounded part of the addresses", () => {
  const probe = new Probe(100, 1);
  for (let i = 0; i < 100; i++) probe.print(`\x1b]8;;http://a/${i}${"x".repeat(4000)}\x07L`);
  assert.deepEqual(probe.print("\r\n").history, ["L".repeat(100)]);
  assert.ok(probe.historyBytes <= 32_768);
});

Deno.test("a narrow window's full history takes under 400 KB, and an empty one nothing", () => {
  const probe = new Probe(40, 10);
  assert.equal(probe.historyBytes, 0);
  probe.write(flood("ascii", 1e6));
  assert.equal(probe.topRow - probe.firstRow, 10_000);
  assert.ok(probe.historyBytes < 400_000);
});
