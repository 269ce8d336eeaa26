import assert from "node:assert/strict";
import { OuterTerminal } from "../support/outer_terminal.ts";
import { eventually, startDesktop } from "../support/script.ts";
import { captured, desktopFor, openProbe, shown, word } from "./support.ts";

Deno.test("resizing keeps lines with wide characters whole (case 3)", async () => {
  await using desktop = await desktopFor(10, 5);
  const probe = await openProbe(desktop, "a", "ab日本語cd\r\n$ ");
  const lines = async () => (await captured(desktop, "a --history")).filter(Boolean);
  await desktop.run("resize 7x8");
  assert.deepEqual(await lines(), ["ab日", "本語c", "d", "$"]);
  await desktop.run("resize 12x8");
  assert.deepEqual(await lines(), ["ab日本語cd", "$"]);
  await probe.print("\x1b[6n");
  assert.equal(await probe.received(), "\x1b[2;3R");
});

Deno.test("lines that leave a scroll region reach the history (case 4)", async () => {
  await using desktop = await desktopFor(10, 4);
  await openProbe(desktop, "a", "\x1b[4;1Hbar\x1b[1;3ra\r\nb\r\nc\r\nd\r\ne");
  assert.deepEqual(await shown(desktop), ["c", "d", "e", "bar"]);
  assert.deepEqual(await captured(desktop, "a --history"), ["a", "b", "c", "d", "e", "bar"]);
});

Deno.test("a program's long copy and a mouse selection reach the outer terminal (case 6)", async () => {
  const text = "a".repeat(30_000);
  const script = `printf '\\033]52;c;%s\\007ok then' ${btoa(text)}; cat`;
  await using terminal = new OuterTerminal({ args: ["--", "sh", "-c", script] });
  await terminal.waitFor("ok then");
  await terminal.until(() => terminal.copied.length > 0);
  terminal.drag([1, 1], [2, 1]);
  await terminal.until(() => terminal.copied.length > 1);
  assert.deepEqual(terminal.copied, [text, "ok"]);
});

Deno.test("a synchronized update shows whole frames, and cannot hold one for ever (case 7)", async () => {
  await using desktop = await desktopFor(10, 2);
  const probe = await openProbe(desktop, "a", "old");
  const before = performance.now();
  await probe.print("\x1b[?2026h\x1b[2J\x1b[H");
  const held = await shown(desktop);
  // On a stalled machine the update may rightly have run out by now.
  if (performance.now() - before < 900) assert.deepEqual(held, ["old", ""]);
  await probe.print("new\x1b[?2026l\x1b[?2026h\r\nhalf");
  assert.equal((await shown(desktop))[0], "new");
  await desktop.run("wait half");
});

Deno.test("releases reach only a program that asks for them (case 8)", async () => {
  await using desktop = await startDesktop();
  const probe = await openProbe(desktop, "a");
  assert.equal(
    await probe.received(String.raw`input "\e[13u\e[13;1:3u\e[127u\e[127;1:3u"`),
    "\r\x7f",
  );
  await probe.print("\x1b[>11u");
  assert.equal(
    await probe.received(String.raw`input "\e[119;;119u\e[119;1:2;119u\e[119;1:3u"`),
    "\x1b[119u\x1b[119;1:2u\x1b[119;1:3u",
  );
});

Deno.test("a release goes to no window but the one that got the press", async () => {
  await using desktop = await startDesktop();
  const a = await openProbe(desktop, "a", "\x1b[>11u");
  const b = await openProbe(desktop, "b", "\x1b[>11u");
  assert.equal(await a.received("press KEY_W\nfocus a\nrelease KEY_W"), "");
  assert.equal(await b.received(), "\x1b[119u\x1b[119;1:3u");
  assert.equal(await a.received("copy-mode\nkey q"), "");
});

Deno.test("Shift+Enter is encoded by the program's modes (case 9)", async () => {
  await using desktop = await startDesktop();
  const probe = await openProbe(desktop, "a");
  for (
    const [prints, expected] of [
      ["", "\r"],
      ["\x1b[>1u", "\x1b[13;2u"],
      ["\x1b[<u\x1b[>4;2m", "\x1b[27;2;13~"],
      ["\x1b[>1u", "\x1b[13;2u"],
    ]
  ) {
    await probe.print(prints);
    assert.equal(await probe.received(String.raw`input "\e[13;2u\e[13;2:3u"`), expected);
    assert.equal(await probe.received(String.raw`input "\e[27;2;13~"`), expected);
  }
});

Deno.test("mouse reports and late replies are not typed (case 10)", async () => {
  await using desktop = await startDesktop();
  const probe = await openProbe(desktop, "a");
  assert.equal(await probe.received('input "\\e[<35;1"\nsleep 100ms\ninput "2;7Mx"'), "x");
  assert.equal(
    await probe.received(String.raw`input "a\e]11;rgb:1111/2222/3333\x07b\e[?62;22cc"`),
    "abc",
  );
});

Deno.test("the mouse is reported in the window's coordinates and by its modes (case 11)", async () => {
  await using desktop = await startDesktop();
  const probe = await openProbe(desktop, "a", "\x1b[?1002;1006h", "--float --at 10,5,30x10");
  const gesture = String.raw`input "\e[<0;13;7M\e[<32;14;7M\e[<0;14;7m\e[<35;15;7M"`;
  assert.equal(await probe.received(gesture), "\x1b[<0;3;2M\x1b[<32;4;2M\x1b[<0;4;2m");
  assert.match(await probe.received("mouse drag 12 6 70 1"), /\[<32;30;1M\x1b\[<0;30;1m$/);
  await probe.print("\x1b[?1003h");
  assert.equal(
    await probe.received(gesture),
    "\x1b[<0;3;2M\x1b[<32;4;2M\x1b[<0;4;2m\x1b[<35;5;2M",
    "no motion is made up for a press at a new place",
  );
  await probe.print("\x1b[?1003;1006l\x1b[?1000h");
  assert.equal(await probe.received(gesture), '\x1b[M #"\x1b[M#$"');
  await probe.print("\x1b[?1000l\x1b[?1049h\x1b[?1h\x1b[?1007h");
  assert.equal(await probe.received(String.raw`input "\e[<64;13;7M"`), "\x1bOA".repeat(3));
});

Deno.test("focus changes are reported to a program that asks", async () => {
  await using desktop = await startDesktop();
  await openProbe(desktop, "other");
  const probe = await openProbe(desktop, "a", "\x1b[?1004h");
  assert.equal(await probe.received("focus other\nfocus a"), "\x1b[O\x1b[I");
  assert.equal(await probe.received('input "\\e[O"\ninput "\\e[I"'), "\x1b[O\x1b[I");
});

Deno.test("a paste fires no binding, and has brackets only if asked (case 12)", async () => {
  await using desktop = await startDesktop();
  const paste = `input ${word("\x1b[200~a\x02d\rb\x1b[201~")}`;
  const a = await openProbe(desktop, "a", "\x1b[?2004h");
  assert.equal(await a.received(paste), "\x1b[200~a\x02d\rb\x1b[201~");
  const b = await openProbe(desktop, "b");
  assert.equal(await b.received(paste), "a\x02d\rb");
});

Deno.test("a 1 MB paste reaches a late reader whole, while other windows live (case 12)", async () => {
  await using desktop = await startDesktop();
  const text = Array.from({ length: 125_000 }, (_, i) => `${i}`.padStart(8, ".")).join("");
  const late =
    "stty raw -echo; echo deaf; until [ -e go ]; do sleep 0.05; done; head -c 1000000 >got";
  await desktop.run(`open --name late -- sh -c '${late}'\nwait deaf\npaste ${text}`);
  await desktop.run(`open\ntype "echo $((6*7))x; touch go\\r"\nwait 42x\nwait --exit late`);
  assert.ok(desktop.folder.read("got") === text);
});

Deno.test("an endless line fills a bounded history, and Ctrl+C ends it (case 13)", async () => {
  await using desktop = await startDesktop({
    config: '<config><terminal history="500"/></config>',
  });
  await desktop.run(String.raw`open --name flood --float --at 2,2,20x5
    type "tr '\\0' x </dev/zero\r"`);
  const rows = async () => (await captured(desktop, "flood --history")).length;
  await eventually(async () => await rows() >= 505);
  await desktop.run(`open --name other\ntype "echo $((6*7))y\\r"\nwait --in other 42y`);
  await desktop.run(`focus flood\nkey ctrl+c\nwait --in flood --regex '\\$$'`);
  assert.equal(await rows(), 505);
});
