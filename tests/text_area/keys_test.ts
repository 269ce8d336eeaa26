import assert from "node:assert/strict";
import { editing, numbered } from "./editing.ts";

/** What is shown, the file before, a script with `;` between commands, and the file after. */
const CASES: [string, string, string, string][] = [
  [
    "typed text comes out as typed",
    "",
    String.raw`type "f(\"[{\n  a\n\tb\nc"`,
    'f("[{\n  a\n\tb\nc',
  ],
  [
    "Left and Right cross line ends",
    "a\r\nb",
    "key right right; type 1; key left left; type 2",
    "a2\r\n1b",
  ],
  [
    "Down remembers the column",
    "abcd\nx\nabcd",
    "key end left down down; type !",
    "abcd\nx\nabc!d",
  ],
  ["Down goes by cells", "日本語\nabcdef", "key right right down; type !", "日本語\nabcd!ef"],
  [
    "clusters move and go whole",
    "e\u0301👩‍👩‍👧x",
    "key right delete; type !; key left backspace",
    "!x",
  ],
  [
    "words",
    "föö_1 a.b\nc",
    "key ctrl+right; type 1; key alt+f; type 2; key end ctrl+left; type 3",
    "föö_11 a2.3b\nc",
  ],
  ["deleting words", "one two three", "key alt+d end ctrl+w", " two "],
  ["the ends of the text", "a\nb", "key ctrl+end; type 1; key ctrl+home; type 2", "2a\nb1"],
  [
    "pages",
    numbered(30),
    "key pagedown ctrl+shift+home delete",
    numbered(30).slice(numbered(21).length),
  ],
  ["typing replaces a selection", "one\ntwo", "key right shift+down shift+right; type X", "oXo"],
  ["a plain move deselects", "abc", "key shift+end left; type X", "Xabc"],
  ["select all spares the BOM", "\ufeffabc", "key ctrl+a; type X; key home backspace", "\ufeffX"],
  ["copy and paste", "ab", "key shift+right ctrl+c end ctrl+v insert", "abaa"],
  ["cut takes the line if nothing is selected", "a\nb\n", "key ctrl+x down ctrl+v", "b\na\n"],
  ["cut and paste keep odd bytes", "a\r\nb\nc\r\0", "key ctrl+a ctrl+x ctrl+v", "a\r\nb\nc\r\0"],
  ["a paste takes the file's line ends", "a\r\n", String.raw`paste "x\ry\n"`, "x\r\ny\r\na\r\n"],
  ["Enter takes the prevailing end", "a\nb\r\nc\r\nd\re", "key enter", "\r\na\nb\r\nc\r\nd\re"],
  ["a CRLF is deleted whole", "a\r\nb\r\nc", "key end delete down home backspace", "abc"],
  ["Alt+Enter keeps the indentation", "  a", "key end alt+enter; type b", "  a\n  b"],
  ["undo goes by words", "", "type 'one two'; key ctrl+z", "one "],
  ["undo parts typing from deleting", "", "type abc; key backspace backspace ctrl+z", "abc"],
  ["a move ends an undo step", "", "type ab; key left right; type c; key ctrl+z", "ab"],
  ["redo", "", "type 'a b c'; key ctrl+z ctrl+z ctrl+z ctrl+y ctrl+shift+z; type !", "a b !"],
  [
    "indenting follows the file",
    "a\n  b\n\nc\n",
    "key shift+down shift+down shift+down tab",
    "  a\n    b\n\nc\n",
  ],
  ["outdenting", "a\n\tb\n\t\tc", "key ctrl+a shift+tab", "a\nb\n\tc"],
  ["deleting lines", "a\nb\r\nc", "key ctrl+k down ctrl+k", "b"],
  ["go to line", "a\nbcd\n", "key ctrl+g; type 2:3; key enter; type !", "a\nbc!d\n"],
  [
    "find goes round",
    "x.1 X.2 xy",
    "key ctrl+f; type x.; key enter enter up esc; type !",
    "x.1 !2 xy",
  ],
  ["a capital makes case matter", "ab Ab", "key ctrl+f; type Ab; key esc delete", "ab "],
  ["F3 finds again", "a1 a2 a3", "key ctrl+f; type a; key esc f3 f3 alt+p delete", "a1 2 a3"],
  [
    "replace, skip, replace",
    "a a a",
    String.raw`key ctrl+r; type "a\nba\n"; key down enter`,
    "ba a ba",
  ],
  [
    "replace all is literal",
    "a.a\r\nA",
    String.raw`key ctrl+r; type "a\t$&"; key alt+c alt+a`,
    "$&.$&\r\nA",
  ],
  [
    "replace all of thousands",
    "ab\n".repeat(5000),
    String.raw`key ctrl+r; type "a\txy"; key alt+a`,
    "xyb\n".repeat(5000),
  ],
  ["replace all is one step", "a a", String.raw`key ctrl+r; type "a\tb"; key alt+a ctrl+z`, "a a"],
  [
    "a click places the cursor",
    "日本\n\tx",
    "mouse click 7 1; type 1; mouse click 13 2; type 2",
    "日1本\n\t2x",
  ],
  ["a drag selects and copies", "one two", "mouse drag 5 1 8 1; key end ctrl+v", "one twoone"],
  [
    "a double click takes a word",
    "one two x",
    "mouse click 10 1; mouse click 10 1; type 2",
    "one 2 x",
  ],
  [
    "a triple click takes a line",
    "a b\nc",
    "mouse click 5 1; mouse click 5 1; mouse click 5 1; key delete",
    "c",
  ],
  ["Shift+click extends", "abcd", "key right; mouse click --with shift 8 1; key delete", "ad"],
  [
    "the middle button pastes at the pointer",
    "ab\ncd",
    "key shift+end ctrl+c; mouse click 6 2 middle",
    "ab\ncabd",
  ],
  [
    "a legacy terminal's keys",
    "ab cd",
    String.raw`input "\e[1;5C\e[1;2F\x18\e[H\x16\x1a\x19\r\x7f"`,
    " cdab",
  ],
];

for (const [name, before, script, after] of CASES) {
  Deno.test(`text area: ${name}`, async () => {
    await using desktop = await editing(before);
    assert.equal(await desktop.saved(script.replaceAll("; ", "\n")), after);
    assert.deepEqual(desktop.warnings, []);
  });
}

Deno.test("a drag beyond the edge scrolls on by itself", async () => {
  await using desktop = await editing(numbered(100));
  const left = await desktop.saved(
    "mouse down 5 1\nmouse move 5 23\nsleep 200ms\nmouse up 5 23\nkey delete",
  );
  assert.match(left, /^line 30\n/);
});

Deno.test("what is copied in the text area can be pasted in a shell", async () => {
  await using desktop = await editing("echo $((6*7))\n");
  await desktop.run("key ctrl+c\nopen\nwait '$'\npaste-clipboard\nwait --in 'shell 1' 42");
});

Deno.test("copy and paste can be forbidden", async () => {
  await using desktop = await editing("a", {
    config: '<config><text_area copy="no" paste="no" indent="4"/></config>',
  });
  await desktop.run("key ctrl+x\nexpect 'Copying is off'\nkey ctrl+v\nexpect 'Pasting is off'");
  assert.equal(await desktop.saved("key end tab"), "a   ");
});

Deno.test("replacing or indenting past the limit is refused, and changes nothing", async () => {
  await using desktop = await editing("aaaaaaaaaa\n".repeat(100_001));
  await desktop.run(String.raw`key ctrl+r
    type "a\tb"
    key alt+a
    expect "more than 1000000 matches"
    key ctrl+a tab
    expect "more than 100000 lines"
    expect --not modified`);
});
