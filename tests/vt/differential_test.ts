import assert from "node:assert/strict";
import * as cell from "../../terminal/cells/cell.ts";
import type { Modes } from "../../terminal/vt/modes.ts";
import { type Headless, openHeadless, writeNow } from "../support/headless.ts";
import { cellAt, Probe } from "./probe.ts";
import { Random } from "./workloads.ts";

/** What tells whether a step meets one of the differences. */
interface Situation extends Modes {
  readonly pending: boolean;
  readonly inLastCell: boolean;
  readonly hasRegion: boolean;
  readonly hasBackground: boolean;
  /** The run prints wide characters. */
  readonly wide: boolean;
}

/**
 * Every deliberate difference from xterm.js, stated as what nitwm does. A step that matches one
 * is left out. One more is in `isCompared`.
 */
const DIFFERENCES: readonly { why: string; step: RegExp; when: (now: Situation) => boolean }[] = [
  {
    why: "While a wrap is pending the cursor is on the last cell, not after it",
    step: /^\x1b\[\d*[JKZ]$|^\x1b\[\?(7|1049)|^\x1b7/,
    when: (now) => now.pending,
  },
  {
    why: "Rows that SD brings in take the background colour",
    step: /^\x1b\[\d*T/,
    when: (now) => now.hasBackground,
  },
  {
    why: "Mode 1049 keeps the margins, and always clears with the background colour",
    step: /^\x1b\[\?1049h/,
    when: (now) => now.altScreen || now.hasBackground || now.hasRegion,
  },
  {
    why: "ED 1 in the last cell of the screen erases all, where xterm.js throws",
    step: /^\x1b\[1J/,
    when: (now) => now.inLastCell,
  },
  {
    why:
      "Both screens share their margins and tab stops, and a saved cursor stays when they scroll",
    step: /^\x1b\[\?1049l/,
    when: () => true,
  },
  {
    why: "In origin mode, moves other than CUP and VPA do not add the top margin again",
    step: /^\x1b\[\d*[A-G`ae]|^\x1b7/,
    when: (now) => now.origin && now.hasRegion,
  },
  {
    why: "Writing over half of a wide character always blanks the other half",
    step: /^[^\x00-\x1f]/,
    when: (now) => now.wide && (!now.autowrap || now.insert),
  },
];

/** The blank that a cut or wrapped wide character leaves keeps its own style, not the pen's. */
function isCompared(text: string, wide: boolean): boolean {
  return !wide || text !== " ";
}

const TEXT = ["a", "word ", "the quick brown fox", "xe\u0301", "─"];
const WIDE_TEXT = [...TEXT, "漢字", "x😀"];
const CONTROLS = ["\r", "\n", "\r\n", "\r\n", "\b", "\t"];
const ESCAPES = ["D", "E", "M", "H", "(0", "(B", "(B"];
const STYLES = [
  "",
  "0",
  "1",
  "2",
  "3",
  "4",
  "5",
  "7",
  "8",
  "9",
  "22",
  "23",
  "24",
  "27",
  "53",
  "31",
  "94",
  "42",
  "103",
  "39",
  "49",
  "38;5;200",
  "48;5;17",
  "38;2;1;2;3",
  "48:2::4:5:6",
  "4:3",
  "4:0",
  "1;31;4",
];

function anyStep(random: Random, wide: boolean): string {
  const number = (): string => random.pick(["", "0", "1", "2", "3", "5", "9", "40"]);
  return random.pick([
    () => random.pick(wide ? WIDE_TEXT : TEXT),
    () => random.pick(wide ? WIDE_TEXT : TEXT),
    () => random.pick(wide ? WIDE_TEXT : TEXT),
    () => random.pick(CONTROLS),
    () => `\x1b${random.pick(ESCAPES)}`,
    () => `\x1b[${random.pick(STYLES)}m`,
    () => `\x1b[${number()}${random.pick("ABCDEFGIZ`ade")}`,
    () => `\x1b[${number()}${random.pick("@PXLMST")}`,
    () => `\x1b[${number()};${number()}${random.pick("HHfr")}`,
    () => `\x1b[${random.between(0, 2)}${random.pick("JKKKg")}`,
    () => `\x1b[${random.pick(["4", "20", "?6", "?7", "?1049"])}${random.pick("hl")}`,
    () => `\x1b7\x1b[H\x1b[${random.pick(["32", "45"])}mx\x1b8`,
    () => `x\x1b[${number()}b`,
  ])();
}

function theirColor(isRgb: boolean, isPalette: boolean, value: number): number {
  return isRgb ? cell.RGB | value : isPalette ? cell.indexed(value) : 0;
}

/** Returns the cells of a row as text, foreground, background and flags. */
function theirRow(terminal: Headless, y: number, wide: boolean): string[] {
  const line = terminal.buffer.active.getLine(terminal.buffer.active.baseY + y)!;
  return Array.from({ length: terminal.cols }, (_, x) => {
    const c = line.getCell(x)!;
    const flags = [
      c.isBold(),
      c.isDim(),
      c.isItalic(),
      c.isBlink(),
      c.isInverse(),
      c.isInvisible(),
      c.isStrikethrough(),
      c.isOverline(),
      c.isUnderline(),
    ].reduce((sum, on, bit) => sum | (on ? 1 << bit : 0), 0);
    const fg = theirColor(c.isFgRGB(), c.isFgPalette(), c.getFgColor());
    const bg = theirColor(c.isBgRGB(), c.isBgPalette(), c.getBgColor());
    const text = c.getWidth() === 0 ? "" : c.getChars() || " ";
    return text && isCompared(text, wide) ? `${text}:${fg}:${bg}:${flags}` : text;
  });
}

function ourRow(probe: Probe, y: number, wide: boolean): string[] {
  return Array.from({ length: probe.width }, (_, x) => {
    const { text, fg, bg, flags } = cellAt(probe, x, y);
    if (!isCompared(text, wide)) return text;
    return text &&
      `${text}:${fg}:${bg}:${flags & 0xff | (flags & cell.UNDERLINE_MASK ? cell.UNDERLINE : 0)}`;
  });
}

function compare(seed: number): number {
  const random = new Random(seed);
  const size = { width: random.between(8, 30), height: random.between(3, 8) };
  const probe = new Probe(size.width, size.height);
  const terminal = openHeadless(size);
  const wide = seed % 2 === 0;
  const steps: string[] = [];
  for (let i = 0; i < 80; i++) {
    const step = anyStep(random, wide);
    const now = {
      ...probe.modes,
      wide,
      pending: terminal.buffer.active.cursorX === size.width,
      inLastCell: probe.cursor!.x === size.width - 1 && probe.cursor!.y === size.height - 1,
      hasRegion: !probe.ask("\x1bP$qr\x1b\\").includes(`r1;${size.height}r`),
      hasBackground: /;(4\d|10\d)/.test(probe.ask("\x1bP$qm\x1b\\")),
    };
    if (DIFFERENCES.some((known) => known.step.test(step) && known.when(now))) continue;
    steps.push(step);
    probe.print(step);
    writeNow(terminal, step);
    const { cursorX, cursorY } = terminal.buffer.active;
    const rows = Array.from({ length: size.height }, (_, y) => y);
    const ours = [
      probe.cursor!.x,
      probe.cursor!.y,
      ...rows.map((y) => ourRow(probe, y, wide).join()),
    ];
    const theirs = [
      Math.min(cursorX, size.width - 1),
      cursorY,
      ...rows.map((y) => theirRow(terminal, y, wide).join()),
    ];
    assert.deepEqual(ours, theirs, `seed ${seed} differs after ${JSON.stringify(steps)}`);
  }
  terminal.dispose();
  return steps.length;
}

Deno.test("generated output gives the same cells and cursor as xterm.js after every step", () => {
  let steps = 0;
  for (let seed = 1; seed <= 150; seed++) steps += compare(seed);
  assert.ok(steps > 9000, `only ${steps} steps were compared`);
});
