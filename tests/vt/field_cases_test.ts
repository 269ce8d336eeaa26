/** Faults that users report against other multiplexers, as far as they are the emulator's. */
import assert from "node:assert/strict";
import { BOLD, rgb, UNDERLINE, UNDERLINE_SHIFT } from "../../terminal/cells/cell.ts";
import { cellAt, Probe } from "./probe.ts";

Deno.test("emoji sequences keep every code point and take two cells", () => {
  const probe = new Probe(20, 3);
  assert.equal(probe.ask("a👩\u200d🔬b\x1b[6n\r\na❤\ufe0fb\x1b[6n"), "\x1b[1;5R\x1b[2;5R");
  assert.deepEqual(probe.lines, ["a👩\u200d🔬b", "a❤\ufe0fb", ""]);
});

Deno.test("resizing keeps lines with wide characters whole", () => {
  const probe = new Probe(10, 5).print("ab日本語cd\r\n$ ");
  probe.resize(5, 5);
  assert.deepEqual([...probe.history, ...probe.lines], ["ab日", "本語c", "d", "$", ""]);
  assert.deepEqual(probe.cursor, { x: 2, y: 3, shape: 0 });
  probe.resize(10, 5);
  assert.deepEqual([...probe.history, ...probe.lines], ["ab日本語cd", "$", "", "", ""]);
  assert.deepEqual(probe.cursor, { x: 2, y: 1, shape: 0 });
});

Deno.test("lines leaving a region at the top of the main screen reach the history", () => {
  const output = "\x1b[4;1Hbar\x1b[1;3ra\r\nb\r\nc\r\nd\r\ne";
  const probe = new Probe(10, 4).print(output);
  assert.deepEqual(probe.lines, ["c", "d", "e", "bar"]);
  assert.deepEqual(probe.history, ["a", "b"]);
  assert.deepEqual(new Probe(10, 4).print("\x1b[?1049h" + output).history, []);
  assert.deepEqual(new Probe(10, 4).print("\x1b[2;3r\x1b[2Ha\r\nb\r\nc\r\nd").history, []);
});

Deno.test("SGR resets only what it names and reads colons", () => {
  const probe = new Probe(10, 2)
    .print("\x1b[1;4mA\x1b[22mB\x1b[0;4:3;38:2::10:20:30mC\x1b[0;38:2:10:20:30mD\x1b[m\x1b[>4;2mE");
  const color = rgb(10, 20, 30);
  assert.deepEqual(
    [0, 1, 2, 3, 4].map((x) => cellAt(probe, x, 0)).map(({ flags, fg }) => [flags, fg]),
    [[BOLD | UNDERLINE, 0], [UNDERLINE, 0], [3 << UNDERLINE_SHIFT, color], [0, color], [0, 0]],
  );
});

Deno.test("a long OSC 52 arrives whole over many writes", () => {
  const copies: string[] = [];
  const probe = new Probe(10, 2, { events: { clipboardWrite: (text) => copies.push(text) } });
  const output = `\x1b]52;c;${btoa("a".repeat(30_000))}\x07ok`;
  for (let at = 0; at < output.length; at += 1000) probe.print(output.slice(at, at + 1000));
  assert.deepEqual(copies, ["a".repeat(30_000)]);
  assert.equal(probe.lines[0], "ok");
});

Deno.test("semicolons belong to a link's address and to a title", () => {
  const probe = new Probe(10, 2)
    .print("\x1b]8;;https://example.com/a;b\x1b\\L\x1b]8;;\x1b\\x\x1b]2;1 日本語;x\x07");
  assert.equal(probe.lines[0], "Lx");
  assert.equal(cellAt(probe, 0, 0).link?.uri, "https://example.com/a;b");
  assert.equal(cellAt(probe, 1, 0).link, undefined);
  assert.equal(probe.title, "1 日本語;x");
});

Deno.test("the owner sees the last whole frame when a synchronized update starts", () => {
  const seen: [boolean, string][] = [];
  const probe: Probe = new Probe(10, 2, {
    events: { sync: (on) => seen.push([on, probe.lines[0]]) },
  });
  probe.print("old\x1b[?2026h\x1b[2J\x1b[H\x1b[?2026hnew\x1b[?2026l\x1b[?2026h").endSync();
  assert.deepEqual(seen, [[true, "old"], [false, "new"], [true, "new"], [false, "new"]]);
});

Deno.test("one endless line fills the history to its cap in rows, and memory levels off", () => {
  const probe = new Probe(20, 5);
  const megabyte = new Uint8Array(1 << 20).fill(0x78);
  for (let i = 0; i < 8; i++) {
    probe.write(megabyte);
    assert.equal(probe.topRow - probe.firstRow, 10_000);
    assert.ok(probe.historyBytes < 300_000);
  }
  probe.resize(40, 5);
  assert.equal(probe.rowText(probe.topRow - 1), "x".repeat(40));
});

Deno.test("text survives a screen of one cell", () => {
  const probe = new Probe(10, 3).print("ab日本語cd\r\n$ ");
  for (const [width, height] of [[2, 2], [1, 1], [10, 3]]) probe.resize(width, height);
  assert.deepEqual(probe.print("x").lines, ["ab日本語cd", "$ x", ""]);
});
