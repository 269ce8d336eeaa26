import assert from "node:assert/strict";
import type { Events } from "../../terminal/vt/emulator.ts";
import { cellAt, Probe } from "./probe.ts";

const ANSWERS: readonly [name: string, output: string, reply: string][] = [
  ["DA1", "\x1b[c", "\x1b[?62;22c"],
  ["DSR", "\x1b[5n\x1b[3;4H\x1b[6n\x1b[?6n", "\x1b[0n\x1b[3;4R\x1b[?3;4R"],
  ["DSR in origin mode", "\x1b[3;5r\x1b[?6h\x1b[2;2H\x1b[6n", "\x1b[2;2R"],
  [
    "DECRQM",
    "\x1b[?2026$p\x1b[?7$p\x1b[?2027$p\x1b[?9999$p\x1b[4$p",
    "\x1b[?2026;2$y\x1b[?7;1$y\x1b[?2027;3$y\x1b[?9999;0$y\x1b[4;2$y",
  ],
  [
    "DECRQM of mouse modes",
    "\x1b[?1000;1002h\x1b[?1000$p\x1b[?1002$p",
    "\x1b[?1000;2$y\x1b[?1002;1$y",
  ],
  [
    "XTGETTCAP",
    "\x1bP+q436f;5463;7a7a\x1b\\",
    "\x1bP1+r436f=323536\x1b\\\x1bP1+r5463\x1b\\\x1bP0+r\x1b\\",
  ],
  [
    "OSC 4",
    "\x1b]4;1;?;196;?\x07",
    "\x1b]4;1;rgb:0101/0202/0303\x07\x1b]4;196;rgb:ffff/0000/0000\x07",
  ],
  [
    "OSC 10 and 11",
    "\x1b]10;?\x1b\\\x1b]11;?\x07",
    "\x1b]10;rgb:1111/2222/3333\x1b\\\x1b]11;rgb:ffff/ffff/eeee\x07",
  ],
  ["the colour scheme", "\x1b[?996n", "\x1b[?997;2n"],
  ["sizes", "\x1b[14t\x1b[16t\x1b[18t", "\x1b[4;100;180t\x1b[6;20;9t\x1b[8;5;20t"],
  [
    "DECRQSS of SGR",
    "\x1b[1;4:3;91;48;2;1;2;3m\x1bP$qm\x1b\\",
    "\x1bP1$r0;1;4:3;91;48:2::1:2:3m\x1b\\",
  ],
  ["DECRQSS of margins", "\x1b[2;4r\x1bP$qr\x1b\\", "\x1bP1$r2;4r\x1b\\"],
  ["DECRQSS of the cursor", "\x1b[5 q\x1bP$q q\x1b\\", "\x1bP1$r5 q\x1b\\"],
  ["an unknown DECRQSS, without repeating it", "\x1bP$qecho\x1b\\", "\x1bP0$r\x1b\\"],
  ["modifyOtherKeys", "\x1b[>4;2m\x1b[?4m\x1b[>4m\x1b[?4m", "\x1b[>4;2m\x1b[>4;0m"],
  [
    "kitty flags",
    "\x1b[>1u\x1b[>255u\x1b[=2;3u\x1b[?u\x1b[<u\x1b[?u\x1b[<9u\x1b[?u",
    "\x1b[?29u\x1b[?1u\x1b[?0u",
  ],
  [
    "kitty flags of each screen",
    "\x1b[>1u\x1b[?1049h\x1b[?u\x1b[>3u\x1b[?1049l\x1b[?u",
    "\x1b[?0u\x1b[?1u",
  ],
  ["a mode put back by XTRESTORE", "\x1b[?7s\x1b[?7l\x1b[?7r\x1b[?7$p", "\x1b[?7;1$y"],
];

for (const [name, output, reply] of ANSWERS) {
  Deno.test(`answers ${name}`, () => {
    const probe = new Probe(20, 5);
    probe.setHost({
      foreground: 0x112233,
      background: 0xffffee,
      palette: [0, 0x010203],
      cellWidth: 9,
      cellHeight: 20,
    });
    assert.equal(probe.ask(output), reply);
  });
}

Deno.test("answers DA2 and XTVERSION with its version", () => {
  assert.match(
    new Probe(9, 1).ask("\x1b[>c\x1b[>q"),
    /^\x1b\[>1;\d+;0c\x1bP>\|nitwm \d+\.\d+\.\d+\x1b\\$/,
  );
});

Deno.test("title reports, ENQ, clipboard reads and window moves get no answer", () => {
  const probe = new Probe(20, 5);
  assert.equal(
    probe.ask("\x1b]2;x\x07\x1b[20t\x1b[21t\x05\x1b]52;c;?\x07\x1b[8;9;9t\x1b[3;1;1t"),
    "",
  );
  assert.equal(probe.width, 20);
});

Deno.test("a program that asks is told of resizes and of a change to a light background", () => {
  const probe = new Probe(20, 5);
  assert.equal(probe.ask("\x1b[?2048;2031h"), "\x1b[48;5;20;80;160t");
  probe.resize(10, 2);
  probe.setHost({ background: 0xffffff });
  assert.equal(probe.ask(), "\x1b[48;2;10;32;80t\x1b[?997;2n");
});

Deno.test("the owner may answer a clipboard read later", () => {
  const waiting: ((text: string) => void)[] = [];
  const probe = new Probe(9, 1, { events: { clipboardRead: (answer) => waiting.push(answer) } });
  assert.equal(probe.ask("\x1b]52;p;?\x07"), "");
  waiting[0]("é");
  assert.equal(probe.ask(), "\x1b]52;p;w6k=\x07");
});

function heard(name: keyof Events, output: string): unknown[][] {
  const calls: unknown[][] = [];
  new Probe(9, 1, { events: { [name]: (...args: unknown[]) => calls.push(structuredClone(args)) } })
    .print(output);
  return calls;
}

function osc(...commands: string[]): string {
  return commands.map((command) => `\x1b]${command}\x1b\\`).join("");
}

Deno.test("titles are cleaned and cut, and can be pushed and popped", () => {
  const output = osc("0;a\u009b\u202eb\n", "1;icon") + "\x1b[22t" + osc("2;" + "x".repeat(900)) +
    "\x1b[23t";
  assert.deepEqual(heard("title", output), [["ab"], ["x".repeat(512)], ["ab"]]);
});

Deno.test("OSC 7 gives the folder unless that holds a control character", () => {
  const output = osc("7;file://box/a%20b", "7;file:///100%", "7;file:///a%0Ab", "7;http://box/a");
  assert.deepEqual(heard("cwd", output), [["/a b", "box"], ["/100%", ""]]);
});

Deno.test("notifications come in three forms, and progress is not one", () => {
  const output = osc(
    "9;done",
    "9;4;1;50",
    "777;notify;T;b;c",
    "99;i=1:d=0;T",
    "99;i=1:p=body:e=1;aGk=",
  );
  assert.deepEqual(heard("notify", output), [["done"], ["T: b;c"], ["T: hi"]]);
  assert.deepEqual(heard("bell", "\x1b]2;x\x07\x07"), [[]]);
});

Deno.test("bad base64 does not reach the clipboard", () => {
  assert.deepEqual(heard("clipboardWrite", osc("52;c;!!", "52;c;", "52;;w6k=")), [["é"]]);
});

Deno.test("prompt marks and APC strings reach the owner", () => {
  const output = osc("133;A", "133;A;k=s", "133;B", "133;C", "133;D;130", "133;D");
  assert.deepEqual(heard("prompt", output), [["prompt"], ["input"], ["output"], ["end", 130], [
    "end",
    undefined,
  ]]);
  assert.deepEqual(heard("apc", "\x1b_Ga\x1b\\"), [[Uint8Array.of(0x47, 0x61)]]);
});

Deno.test("two windows never share a link id, and addresses are plain ASCII", () => {
  const [a, b] = [0, 1].map(() =>
    cellAt(new Probe(9, 1).print(osc("8;id=7;file:///é x") + "L"), 0, 0).link!
  );
  assert.notEqual(a.id, b.id);
  assert.equal(a.uri, "file:///%C3%A9%20x");
});
