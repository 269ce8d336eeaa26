import assert from "node:assert/strict";
import { ATTRS, INVERSE, UNDERLINE, WORDS } from "../../terminal/cells/cell.ts";
import { cellsText } from "../../terminal/cells/text.ts";
import { Grid } from "../../terminal/cells/grid.ts";
import {
  assertFails,
  captured,
  type Desktop,
  desktopFor,
  numbered,
  openProbe,
  shown,
} from "./support.ts";

/** The text of the cells of window `a` that have an attribute, with `|` between rows. */
function marked({ desktop }: Desktop, attribute: number): string {
  const { cells, width, height } = Grid.from(desktop.windows.get("a").port.surface());
  const rows = Array.from({ length: height }, (_, y) => {
    const offsets = Array.from({ length: width }, (_, x) => (y * width + x) * WORDS);
    return offsets.map((at) => cells[at + ATTRS] & attribute ? cellsText(cells, at, 1) : "").join(
      "",
    );
  });
  return rows.filter(Boolean).join("|");
}

Deno.test("the wheel scrolls, the view holds still under output, and typing returns", async () => {
  await using desktop = await desktopFor(30, 4, {
    config: '<config><terminal history="50"/></config>',
  });
  const probe = await openProbe(desktop, "a", numbered(20));
  await desktop.run("mouse wheel 5 2 up");
  assert.match((await shown(desktop)).join("\n"), /^line 15 +3\/17\nline 16\nline 17\nline 18$/);
  await probe.print(numbered(200, 21));
  assert.match((await shown(desktop)).join("\n"), /^line 15 +203\/217\nline 16\nline 17\nline 18$/);
  await desktop.run("key pageup shift");
  assert.equal((await shown(desktop))[1], "line 13");
  assert.equal(await probe.received("type x"), "x");
  assert.deepEqual(await shown(desktop), ["line 218", "line 219", "line 220", ""]);
  assert.equal((await captured(desktop, "a --history")).length, 54);
  assert.equal(
    await probe.received("mouse wheel 5 2 up\nmouse wheel 5 2 down\nkey pageup"),
    "\x1b[5~",
  );
});

Deno.test("a scrolled view keeps its text through a resize", async () => {
  await using desktop = await desktopFor(30, 4);
  await openProbe(desktop, "a", numbered(20).replaceAll("\r", " of many words\r"));
  await desktop.run("mouse wheel 5 2 up\nmouse wheel 5 2 up\nresize 20x7");
  assert.match((await shown(desktop))[0], /^line 12/);
});

Deno.test("copy mode selects by vi's keys and by arrows", async () => {
  await using desktop = await desktopFor(20, 6);
  const text = "one two.three four\r\n日本語 wide\r\n\r\na line that is wrapped over rows\r\n$ ";
  const probe = await openProbe(desktop, "a", text);
  const copies = {
    "type gwvey": "two",
    "type gwvEy": "two.three",
    "type g2wv$y": ".three four",
    "type g$vbby": "three four",
    "type gfwv2tey": "wo.thre",
    "type gvjy": "one two.three four\n日",
    "type gjlvly": "本語",
    "type kVy": "a line that is wrapped over rows",
    "type k$v0y": "a line that is wrapped over rows",
    "type gV}y": "one two.three four\n日本語 wide\n",
    "type gY": "one two.three four",
    "type gwvllohhy": "e two",
    "type g\nkey right ctrl+v down right right enter": "ne t\n日本語",
    "key up up up up up home space ctrl+right left left enter": "one",
    'input "\\e[1087::103u\\e[1087::103;1:3u"\ntype vey': "one",
  };
  for (const [keys, copied] of Object.entries(copies)) {
    assert.equal(await probe.received(`key ctrl+b [\n${keys}\nkey ctrl+b ]`), copied, keys);
  }
});

Deno.test("copy mode freezes the screen, says so, and keeps keys from the program", async () => {
  await using desktop = await desktopFor(30, 4);
  const probe = await openProbe(desktop, "a", numbered(20));
  await desktop.run("copy-mode\nexpect 'copy mode'");
  await probe.print("\x1b[Hchanged");
  assert.equal((await shown(desktop))[0], "line 18");
  await desktop.run("copy-mode --page-up");
  assert.equal((await shown(desktop))[1], "line 16");
  assert.equal(
    await probe.received("type xvk\npaste no\nkey esc esc\nexpect --not 'copy mode'"),
    "",
  );
  assert.equal((await shown(desktop))[0], "changed");
});

Deno.test("brackets jump between prompts", async () => {
  await using desktop = await desktopFor(30, 4);
  const prompt = (command: string) => `\x1b]133;A\x07$ ${command}\r\n${numbered(9)}`;
  const probe = await openProbe(desktop, "a", ["first", "second", "third"].map(prompt).join(""));
  assert.equal(await probe.received("copy-mode\ntype [[[]Y\npaste-clipboard"), "$ second");
});

Deno.test("search goes along with typing, marks matches and minds capitals", async () => {
  await using desktop = await desktopFor(30, 5);
  const text = `Needle one\r\n${numbered(20)}needle two needle\r\n${numbered(20)}`;
  const probe = await openProbe(desktop, "a", text);
  await desktop.run("key ctrl+b /\ntype need\nexpect 'needle two'\nexpect 'find up  need'");
  assert.equal(marked(desktop, UNDERLINE), "needneed");
  await desktop.run("type x\nexpect 'not found'\nkey esc\nexpect 'line 20'\nkey q");
  const line = (keys: string) => probe.received(`search\ntype "${keys}v$y"\npaste-clipboard`);
  assert.equal(await line("needle\\r"), "needle");
  assert.equal(await line("needle\\rnn"), "Needle one");
  assert.equal(await line("needle\\rnnN"), "needle two needle");
  assert.equal(await line("needle\\rnnn"), "needle");
  assert.equal(await line("Needle\\r"), "Needle one");
  await assertFails(desktop.run("search 'ne.dle'"), /"ne.dle" is not in the history of "a"/);
  await desktop.run("expect --not 'copy mode'");
});

Deno.test("search finds text across wrapped rows and wide characters", async () => {
  await using desktop = await desktopFor(20, 4);
  await openProbe(desktop, "a", `${"x".repeat(17)}ab日本cd\r\n${numbered(9)}`);
  await desktop.run("search b日本c");
  assert.equal(marked(desktop, UNDERLINE), "b |日本c");
});

Deno.test("a search through 100,000 lines leaves other windows their keys", async () => {
  await using desktop = await desktopFor(60, 8, {
    config: '<config><terminal history="200000"/></config>',
  });
  await desktop.run("open --name a --hold -- sh -c 'echo target; seq 100000'\nwait --exit a");
  await desktop.run("copy-mode");
  let turns = 0;
  const timer = setInterval(() => turns++);
  await desktop.run("search target\nexpect target").finally(() => clearInterval(timer));
  assert.ok(turns > 1);
});

Deno.test("the mouse selects characters, words and lines, and copies on release", async () => {
  await using desktop = await desktopFor(78, 22);
  const text = 'see "/a/path/that/wraps.c": here\r\nsecond row';
  const probe = await openProbe(desktop, "a", text, "--float --at 1,1,20x5");
  const pasted = (script: string) => probe.received(`${script}\nmouse click 1 5 middle`);
  assert.equal(await pasted("mouse drag 2 1 3 3"), 'ee "/a/path/that/wraps.c": here\nsec');
  assert.equal(await pasted("mouse drag 6 3 2 3"), "econd");
  assert.equal(await pasted("mouse click 8 1\nmouse click 8 1"), "/a/path/that/wraps.c");
  assert.equal(await pasted("mouse click 8 1"), 'see "/a/path/that/wraps.c": here');
  assert.equal(await pasted("mouse drag 1 2 3 3 --with ctrl+alt"), "aps\nsec");
  await desktop.run("mouse drag 1 3 6 3");
  assert.equal(marked(desktop, INVERSE), "second");
  await desktop.run("mouse click 9 3");
  assert.equal(marked(desktop, INVERSE), "");
  assert.equal(await pasted("sleep 450ms\nmouse click 9 3"), "second");
});

Deno.test("dragging past the top scrolls", async () => {
  await using desktop = await desktopFor(20, 3);
  const probe = await openProbe(desktop, "a", numbered(5));
  const script = "mouse down 6 1\nmouse move 1 0\nsleep 200ms\nmouse up 1 0\npaste-clipboard";
  assert.equal(await probe.received(script), "line 1\nline 2\nline 3\nline 4");
});

Deno.test("Alt takes the mouse from a program that has it", async () => {
  await using desktop = await desktopFor(78, 22);
  const probe = await openProbe(desktop, "a", "\x1b[?1000;1006hsome text");
  assert.equal(await probe.received("mouse drag 1 1 4 1 --with alt\npaste-clipboard"), "some");
  assert.equal(await probe.received("mouse wheel 1 1 up"), "\x1b[<64;1;1M");
  assert.equal(await probe.received("mouse click 1 1 --with ctrl"), "\x1b[<16;1;1M\x1b[<16;1;1m");
});

Deno.test("a program may write the clipboard, and read it only if allowed", async () => {
  const exchange = `\x1b]52;c;${btoa("a\tb\x1b\r\n")}\x07`;
  const read = "\x1b]52;c;?\x07";
  for (const setting of ["no", "yes", "ask"]) {
    const config = `<config><terminal clipboard_read="${setting}"/></config>`;
    await using desktop = await desktopFor(60, 10, { config });
    const probe = await openProbe(desktop, "a", exchange);
    assert.equal(await probe.received("wait --idle\npaste-clipboard"), "a\tb\n");
    await Deno.writeTextFile(`${desktop.folder.path}/to/a`, `${read}asked`);
    const answer = setting === "ask" ? "wait 'read the clipboard?'\nkey y" : "wait asked";
    assert.equal(await probe.received(answer), setting === "no" ? "" : exchange, setting);
  }
});

Deno.test("clear-history forgets the history and keeps the screen", async () => {
  await using desktop = await desktopFor(20, 2);
  await openProbe(desktop, "a", numbered(9));
  await desktop.run("mouse wheel 1 1 up\nclear-history a");
  assert.deepEqual(await captured(desktop, "a --history"), ["line 9", ""]);
  assert.deepEqual(await shown(desktop), ["line 9", ""]);
  await assertFails(desktop.run("paste-clipboard"), /the clipboard is empty/);
});
