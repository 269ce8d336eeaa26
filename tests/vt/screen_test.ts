import assert from "node:assert/strict";
import { DIM, indexed, INVERSE, rgb, UNDERLINE_SHIFT } from "../../terminal/cells/cell.ts";
import { textWidth } from "../../terminal/cells/width.ts";
import { cellAt, logicalLines, Probe } from "./probe.ts";

const FILLED = "abcdef\r\nghijkl\r\nmnopqr\x1b[H";
const BOXED = FILLED + "\x1b[?69h\x1b[2;4s";

/** What a 6x3 screen shows after some output, its rows joined by `|`. */
const SCREENS: readonly [name: string, output: string, rows: string][] = [
  ["text wraps between side margins", BOXED + "\x1b[1;3H12345", "ab12ef|g345kl|mnopqr"],
  [
    "scrolling up moves only what lies between side margins",
    BOXED + "\x1b[S",
    "ahijef|gnopkl|m   qr",
  ],
  [
    "IL moves only what lies between side margins",
    BOXED + "\x1b[2;2H\x1b[L",
    "abcdef|g   kl|mhijqr",
  ],
  ["ICH stops at the right margin", BOXED + "\x1b[1;2H\x1b[@", "a bcef|ghijkl|mnopqr"],
  ["DCH outside the side margins does nothing", BOXED + "\x1b[1;6H\x1b[P", "abcdef|ghijkl|mnopqr"],
  [
    "origin mode counts from both margins",
    BOXED + "\x1b[2;3r\x1b[?6h\x1b[H*\x1b[9;9H+",
    "abcdef|g*ijkl|mno+qr",
  ],
  ["DECFI at the right margin scrolls sideways", BOXED + "\x1b[1;4H\x1b9", "acd ef|gij kl|mop qr"],
  ["line drawing follows SO, SI and single shifts", "\x1b)0\x1b*Aq\x0elqk\x0f\x1bN##", "q┌─┐£#||"],
  ["a selective erase spares protected cells", 'a\x1b[1"qb\x1b[m日\x1b[0"qc\x1b[?2J', " b日||"],
  ["overwriting half of a wide character blanks the other", "日本語\x1b[1;2Hxy", " xy 語||"],
  ["deleting half of a wide character blanks the other", "日本語\x1b[1;2H\x1b[P", " 本語||"],
  ["inserting pushes a wide character off whole", "日本語\x1b[H\x1b[@", " 日本||"],
  ["a character that grows in the last column moves on", "abcde❤\ufe0fx", "abcde|❤\ufe0fx|"],
  ["a mark joins the last column while a wrap is pending", "abcdee\u0301x", "abcdee\u0301|x|"],
  ["mode 47 keeps the alternate screen", "m\x1b[?47ha\x1b[?47l\x1b[?47h", " a||"],
  ["mode 1049 brings back text and cursor", "main\x1b[?1049h\x1b[3;1Halt\x1b[?1049l!", "main!||"],
  ["CAN abandons a sequence, and ESC a string", "\x1b[3\x18a\x1b]2;x\x1b[Cb", "a b||"],
  [
    "sixel data and unknown strings leave no trace",
    "\x1bPq#0~~\x1b\\a\x1b^pm\x1b\\b\x1b_G\x1b\\",
    "ab||",
  ],
  ["RIS clears the screen and the margins", BOXED + "\x1b(0\x1bcqqqqqqq", "qqqqqq|q|"],
];

for (const [name, output, rows] of SCREENS) {
  Deno.test(name, () => assert.equal(new Probe(6, 3).print(output).lines.join("|"), rows));
}

Deno.test("the emulator and textWidth agree on clusters", () => {
  for (
    const text of [
      "🇩🇪🇫🇷🇩",
      "👍🏽🏽",
      "1\ufe0f\u20e3",
      "👨\u200d👩\u200d👧\u200d👦",
      "किताब",
      "\u1112\u1161\u11ab",
      "a😀😀",
    ]
  ) {
    const probe = new Probe(20, 1).print(text);
    assert.deepEqual([probe.lines[0], probe.cursor!.x], [text, textWidth(text)]);
  }
});

Deno.test("erasing and scrolling leave the background colour and nothing else", () => {
  for (
    const erase of [
      "\x1b[2K",
      "\x1b[2J",
      "\x1b[9X",
      "\x1b[9P",
      "\x1b[9@",
      "\x1b[L",
      "\x1b[9M",
      "\x1b[9S",
      "\x1bM",
    ]
  ) {
    const { text, fg, bg, flags } = cellAt(
      new Probe(6, 3).print(FILLED + "\x1b[1;7;31;44m" + erase),
      3,
      0,
    );
    assert.deepEqual([text, fg, bg, flags], [" ", 0, indexed(4), 0], JSON.stringify(erase));
  }
});

Deno.test("underline styles and colours are read in every form and kept in the history", () => {
  const probe = new Probe(6, 1).print(
    "\x1b[21;58;5;9ma\x1b[4:5;58:2::1:2:3mb\x1b[24;59mc\x1b[38;5;999;2md\n",
  );
  assert.deepEqual(
    [0, 1, 2, 3].map((x) => cellAt(probe, x, -1)).map((c) => [c.flags, c.underlineColor, c.fg]),
    [[2 << UNDERLINE_SHIFT, indexed(9), 0], [5 << UNDERLINE_SHIFT, rgb(1, 2, 3), 0], [0, 0, 0], [
      DIM,
      0,
      0,
    ]],
  );
});

Deno.test("a program's own colours and reverse video show in its cells until it resets them", () => {
  const probe = new Probe(6, 1).print(
    "\x1b[31ma\x1b]4;1;rgb:f/80/0000\x07\x1b]11;#102030\x07\x1b[?5h",
  );
  const look =
    (): number[] => [cellAt(probe, 0, 0).fg, cellAt(probe, 5, 0).bg, cellAt(probe, 5, 0).flags];
  assert.deepEqual(look(), [rgb(255, 128, 0), rgb(16, 32, 48), INVERSE]);
  probe.print("\x1b]104\x07\x1b]111\x07\x1b[?5l");
  assert.deepEqual(look(), [indexed(1), 0, 0]);
});

Deno.test("a row keeps its number while older ones are dropped and the height changes", () => {
  const probe = new Probe(10, 3, { historyLimit: 5 });
  for (let i = 0; i < 20; i++) probe.print(`${i}\r\n`);
  assert.deepEqual([probe.firstRow, probe.topRow], [13, 18]);
  for (const height of [6, 1, 3]) {
    probe.resize(10, height);
    assert.equal(probe.rowText(16), "16");
  }
  assert.equal(probe.rowText(3), "");
  probe.setHistoryLimit(2);
  assert.deepEqual(probe.history, ["16", "17"]);
  probe.print("\x1b[3J");
  assert.deepEqual([probe.history, probe.rowText(19)], [[], "19"]);
});

Deno.test("rows wrapped anew keep their numbers while they are dropped", () => {
  const probe = new Probe(7, 2, { historyLimit: 12 });
  for (let i = 0; i < 6; i++) probe.print(`${i}abcdefghijklmnop\r\n`);
  probe.resize(3, 2);
  const first = probe.firstRow;
  const rows = probe.history;
  for (let i = 0; i < 8; i++) {
    probe.print("\n");
    const kept = rows.slice(probe.firstRow - first);
    assert.deepEqual(probe.history.slice(0, kept.length), kept);
  }
  assert.ok(probe.firstRow > first);
});

Deno.test("a taller screen takes rows back from the history, but not after clear", () => {
  const full = new Probe(5, 2).print("a\r\nb\r\nc");
  full.resize(5, 4);
  assert.deepEqual(full.lines, ["a", "b", "c", ""]);
  const cleared = new Probe(5, 2).print("a\r\nb\r\nc\x1b[H\x1b[2J$");
  cleared.resize(6, 4);
  assert.deepEqual([cleared.history, cleared.lines], [["a"], ["$", "", "", ""]]);
});

Deno.test("the main screen is wrapped anew beneath the alternate one", () => {
  const probe = new Probe(8, 3).print("0123456789\x1b[?1049h\x1b[Hvim 日本");
  probe.resize(5, 3);
  assert.deepEqual(probe.lines, ["vim", "", ""]);
  probe.resize(12, 3);
  assert.deepEqual(probe.print("\x1b[?1049l!").lines, ["0123456789!", "", ""]);
});

Deno.test("a coloured rest of a row adds no rows when the screen narrows", () => {
  const probe = new Probe(20, 3).print("\x1b[44mab\x1b[K\x1b[m\r\ncd");
  probe.resize(4, 3);
  assert.deepEqual(probe.lines, ["ab", "cd", ""]);
  assert.equal(cellAt(probe, 3, 0).bg, indexed(4));
});

Deno.test("joined rows keep real spaces and skip the gap before a wide character", () => {
  assert.deepEqual(logicalLines(new Probe(4, 2).print("abc日  x\r\nabc def")), [
    "abc日  x",
    "abc def",
  ]);
});

Deno.test("prompt marks move with their lines", () => {
  const probe = new Probe(10, 2).print(
    "0123456789\r\n\x1b]133;A\x07$ ls\r\n\x1b]133;C\x07out\r\n\n\n",
  );
  probe.resize(3, 2);
  const marked = (is: (row: number) => boolean): string[] =>
    probe.history.filter((_, i) => is(probe.firstRow + i));
  assert.deepEqual(marked((row) => probe.isPrompt(row)), ["$ l"]);
  assert.deepEqual(marked((row) => probe.isOutput(row)), ["out"]);
});

Deno.test("a fork tells old text from new, in the history too", () => {
  const OLD = 3 << 24;
  const fork = new Probe(6, 1).print("old\x1b[3").fork(OLD);
  fork.write(new TextEncoder().encode("1mn\r\n"));
  assert.deepEqual([cellAt(fork, 2, -1).fg, cellAt(fork, 3, -1).fg], [OLD, indexed(1)]);
});
