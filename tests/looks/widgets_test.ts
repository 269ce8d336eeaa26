import assert from "node:assert/strict";
import * as fc from "fast-check";
import { legendOf } from "../../components/base/keys/legend.ts";
import { openTheme, type Theme } from "../../components/base/theme.ts";
import { Matcher } from "../../components/base/widgets/fuzzy.ts";
import { typedText } from "../../components/base/widgets/keys.ts";
import { List } from "../../components/base/widgets/list.ts";
import { wrap } from "../../components/base/widgets/spans.ts";
import { MAX_INPUT, TextInput } from "../../components/base/widgets/text_input.ts";
import { openWindow } from "../../components/base/widgets/window.ts";
import { ATTRS, UNDERLINE_MASK, WORDS } from "../../terminal/cells/cell.ts";
import { Grid } from "../../terminal/cells/grid.ts";
import { surfaceLines } from "../../terminal/cells/text.ts";
import { textWidth } from "../../terminal/cells/width.ts";
import { parseChord } from "../../terminal/keys/chord.ts";
import { chordEvents, textEvents } from "../../terminal/keys/typing.ts";
import { startBench } from "../support/bench_env.ts";

const events = (chords: string) =>
  chords.split(" ").flatMap((chord) => chordEvents(parseChord(chord)!));

async function defaultTheme(): Promise<Theme> {
  using bench = await startBench('<start name="peer"/>');
  return (await openTheme(bench.env("peer"))).value;
}

function edited(text: string, chords: string): string {
  const input = new TextInput(text);
  for (const event of events(chords)) input.handle(event);
  return input.text;
}

Deno.test("a line is edited with readline's keys", () => {
  assert.equal(edited("one two", "ctrl+a X ctrl+e Y"), "Xone twoY");
  assert.equal(edited("cd a/b", "ctrl+w"), "cd ");
  assert.equal(edited("cd a/b", "alt+backspace"), "cd a/");
  assert.equal(edited("one two", "alt+b ctrl+k ctrl+a ctrl+y"), "twoone ");
  assert.equal(edited("one two", "home alt+d delete"), "two");
  assert.equal(edited("one", "left ctrl+u"), "e");
  assert.equal(edited("", "backspace delete left right alt+x f5 enter tab"), "");
});

Deno.test("the cursor steps over whole characters", () => {
  assert.equal(edited("a👩‍🔬e\u0301", "backspace"), "a👩‍🔬");
  assert.equal(edited("a👩‍🔬b", "left backspace"), "ab");
  assert.equal(edited("👩‍🔬b", "home right x"), "👩‍🔬xb");
});

Deno.test("a paste becomes one line of plain text, within the limit", () => {
  const input = new TextInput();
  const paste = (text: string) =>
    input.handle({ type: "paste", bytes: new TextEncoder().encode(text) });
  paste("a\r\nb\x1b\x07c\n");
  assert.equal(input.text, "a bc");
  paste("x".repeat(1 << 20));
  assert.equal(input.text.length, MAX_INPUT);
});

Deno.test("a long line scrolls to keep the cursor in sight, and a secret shows as stars", () => {
  const shown = (input: TextInput) => {
    const grid = new Grid(6, 1);
    input.draw(grid, { x: 0, y: 0, width: 6, height: 1 });
    return [surfaceLines(grid)[0], grid.cursor?.x];
  };
  const input = new TextInput("ab日本語");
  assert.deepEqual(shown(input), [" 本語", 5]);
  events("home").forEach((event) => input.handle(event));
  assert.deepEqual(shown(input), ["ab日本", 0]);
  const secret = new TextInput("", { secret: true });
  textEvents("p日w").forEach((event) => secret.handle(event));
  assert.deepEqual([secret.text, ...shown(secret)], ["p日w", "***", 3]);
});

Deno.test("wrapping loses only spaces, and no line is too wide", async () => {
  assert.deepEqual(wrap("one two three\nfour", 7), ["one two", "three", "four"]);
  const text = fc.string({
    unit: fc.constantFrom("a", "b", " ", "日", "e\u0301", "\n"),
    maxLength: 40,
  });
  await fc.assert(
    fc.property(text, fc.integer({ min: 2, max: 9 }), (text, width) => {
      const lines = wrap(text, width);
      assert.ok(lines.every((line) => textWidth(line) <= width));
      assert.equal(lines.join("").replace(/\s/g, ""), text.replace(/\s/g, ""));
    }),
    { seed: 1, numRuns: 500 },
  );
});

Deno.test("a list of 50,000 finds an entry by a few letters, and marks them", async () => {
  const list = new List(Array.from({ length: 50_000 }, (_, i) => ({ text: `src/file_${i}.ts` })));
  const [matcher, grid, theme] = [new Matcher(), new Grid(30, 3), await defaultTheme()];
  const draw = () => (grid.clear(), list.draw(grid, { x: 0, y: 0, width: 30, height: 3 }, theme));
  events("end up").forEach((event) => list.handle(event, { x: 0, y: 0 }));
  draw();
  assert.match(surfaceLines(grid)[2], /^› src\/file_49998.ts +┃$/);

  list.filter("f4321", matcher);
  list.filter("f43217", matcher);
  draw();
  assert.deepEqual([list.index, surfaceLines(grid)], [43217, ["› src/file_43217.ts", "", ""]]);
  const marked = [...surfaceLines(grid)[0]].filter((_, x) =>
    grid.cells[x * WORDS + ATTRS] & UNDERLINE_MASK
  );
  assert.equal(marked.join(""), "f43217");

  list.filter("zzz", matcher);
  assert.equal(list.selected, undefined);
  list.filter("", matcher);
  assert.equal(list.count, 50_000);
});

Deno.test("the legend folds directions and digits only where the keys allow it", () => {
  const directions = (stem: string, chords: string) =>
    chords.split(" ").map((chord, i) => ({
      chord,
      binding: { action: `${stem}_${["left", "down", "up", "right"][i]}` },
    }));
  const screen = (chord: string, n: number) => ({
    chord,
    binding: { action: "screen", target: `screen_${n}` },
  });
  const legend = legendOf([
    ...directions("focus", "alt+h alt+j alt+k alt+l"),
    ...directions("focus", "left down up right"),
    ...directions("move", "f1 a"),
    ...[screen("1", 1), screen("2", 2), screen("3", 3), screen("0", 4)],
    { chord: "T", binding: { command: "open -- htop" } },
  ], "←↓↑→");
  assert.deepEqual(legend.map(({ keys, does }) => `${keys.join(" ")}: ${does}`), [
    "alt+hjkl ←↓↑→: Focus",
    "f1: Move left",
    "a: Move down",
    "1-3: Go to screen",
    "0: Go to screen 4",
    "T: open -- htop",
  ]);
});

Deno.test("a window follows its mode, and paints once for any number of keys", async () => {
  let [typed, paints] = ["", 0];
  using bench = await startBench(
    `<start name="nitpicker">
      <provides><service name="Gui"/><service name="Capture"/></provides>
      <config><domain name="all" layer="1" content="client" label="no"/><default-policy domain="all"/></config>
    </start>
    <start name="peer"/>`,
  );
  const env = bench.env("peer");
  const capture = await env.open("Capture", { name: "screen", size: { width: 12, height: 2 } });
  const window = await openWindow(env, {
    paint(grid) {
      paints++;
      grid.text(0, 0, `${grid.width}x${grid.height} ${typed}`);
    },
    input: (event) => void (typed += typedText(event)),
  });
  await bench.settled();
  textEvents("abc").forEach(window.input);
  assert.deepEqual([surfaceLines(capture.frame())[0], paints], ["12x2 abc", 1]);
  capture.resize({ width: 9, height: 3 });
  await bench.settled();
  assert.equal(surfaceLines(capture.frame())[0], "9x3 abc");
});
