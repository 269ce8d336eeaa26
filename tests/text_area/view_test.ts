import assert from "node:assert/strict";
import { concatBytes, encodeText } from "../../components/base/bytes.ts";
import { Colours } from "../../components/text_area/view/colours.ts";
import { Rope } from "../../components/text_area/text/rope.ts";
import { editing, numbered } from "./editing.ts";

Deno.test("controls, stray bytes and direction marks are shown as stand-ins", async () => {
  const bytes = concatBytes([
    encodeText("\ufeffa\x1b[2J\0\r\tb\u202ec"),
    Uint8Array.of(255, 13, 10),
  ]);
  await using desktop = await editing(bytes);
  assert.equal((await desktop.rows())[0], "  1 a^[[2J^@^M      b<202e>c<ff>");
});

Deno.test("the footer has the position and the keys, and the frame the state", async () => {
  await using desktop = await editing("日本\n");
  await desktop.run("expect --not modified\nkey end\ntype x\nexpect modified");
  assert.match((await desktop.rows())[21], /\^S save .* Ln 1, Col 4$/);
  await desktop.run("key ctrl+z\nexpect --not modified\nkey f1\nexpect 'Save as'");
});

Deno.test("long lines scroll sideways, or wrap at words", async () => {
  await using desktop = await editing("one two three four five six\nx", { size: "24x8" });
  assert.equal((await desktop.rows())[0], "  1 one two three fou…");
  await desktop.run("key end\nexpect six\nexpect --not one\nkey alt+z");
  assert.deepEqual((await desktop.rows()).slice(0, 3), [
    "  1 one two three",
    "    four five six",
    "  2 x",
  ]);
  assert.equal(await desktop.saved("key home down\ntype !"), "one two three !four five six\nx");
  await desktop.run("key alt+l");
  assert.equal((await desktop.rows())[2], "x");
});

Deno.test("a huge line is wrapped, and every place in it can be reached", async () => {
  await using desktop = await editing(`x${"😀".repeat(50_000)}END\nnext`);
  await desktop.run("key end\nexpect END\nexpect next\nedit a.txt:1:4095");
  const saved = await desktop.saved("key right right right left delete backspace");
  assert.equal(saved, `x${"😀".repeat(49_998)}END\nnext`);
});

Deno.test("scrolling keeps a line of context, and the wheel leaves the cursor", async () => {
  await using desktop = await editing(numbered(100));
  await desktop.run(`key ${"down ".repeat(20)}`);
  assert.equal((await desktop.rows())[20], " 22 line 22");
  await desktop.run("mouse wheel 9 9 down\nexpect 'Ln 21,'");
  assert.equal((await desktop.rows())[0], "  6 line 6");
});

Deno.test("any window size down to one cell works", async () => {
  await using desktop = await editing("日本\t\x01\n".repeat(9));
  for (const size of ["3x4", "4x5", "9x6", "80x25"]) {
    await desktop.run(`resize ${size}\nkey alt+z pagedown up end ctrl+r\nframe\nkey esc\nframe`);
  }
  await desktop.run("expect 日本");
  assert.deepEqual(desktop.warnings, []);
});

Deno.test("find marks every match and counts them", async () => {
  await using desktop = await editing("cat dog cat cat\n");
  const marks = async () =>
    (await desktop.run("capture a.txt --format ansi")).split("\n")[0].match(/mcat/g)?.length;
  await desktop.run("key ctrl+f\ntype cat\nkey enter\nexpect '2 of 3'");
  assert.equal(await marks(), 3);
  await desktop.run("type z\nexpect 'no match'\nkey backspace esc");
  assert.equal(await marks(), 1);
});

Deno.test("source files get colours, by name or by #!", async () => {
  const files = { "a.ts": "const x = 1;\n", "tool": "#!/usr/bin/env python3\nimport os\n" };
  await using desktop = await editing("const x = 1;\n", { files });
  const ansi = (name: string) => desktop.run(`edit ${name}\ncapture ${name} --format ansi`);
  assert.match(await ansi("a.ts"), /35mconst/);
  assert.match(await ansi("tool"), /35mimport/);
  assert.doesNotMatch(await ansi("a.txt"), /35mconst/);
  await desktop.run("focus a.ts\ntype '/*'");
  assert.doesNotMatch(await ansi("a.ts"), /35mconst/);
});

Deno.test("a comment that begins far above the view still colours it", () => {
  const text = Rope.decode(encodeText(`int a;\n/*\n${"int b;\n".repeat(500)}*/\nint c;\n`));
  const colours = new Colours("c");
  const roleOf = (number: number) => {
    const line = text.line(number);
    return colours.tokens(text, line).find(({ to }) => to > line.from)?.role;
  };
  assert.deepEqual([1, 400, 504, 200].map(roleOf), ["type", "comment", "type", "comment"]);
});
