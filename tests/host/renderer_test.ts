import assert from "node:assert/strict";
import * as fc from "fast-check";
import { encodeText } from "../../components/base/bytes.ts";
import * as cell from "../../terminal/cells/cell.ts";
import { glyphText } from "../../terminal/cells/cluster.ts";
import { extraBits } from "../../terminal/cells/extra.ts";
import { Grid } from "../../terminal/cells/grid.ts";
import { surfaceLines } from "../../terminal/cells/text.ts";
import { frameToAnsi } from "../../terminal/host/frame_ansi.ts";
import { Emulator } from "../../terminal/vt/emulator.ts";
import { type Headless, headlessLines, openHeadless, writeNow } from "../support/headless.ts";
import { Canvas, Drawing } from "./drawing.ts";

const { BOLD, DIM, INVERSE, ITALIC, OVERLINE, STRIKE, UNDERLINE, WORDS, indexed, rgb } = cell;
const MARGINS = "\x1b[?69;2$y";
const CURLY = 3 << cell.UNDERLINE_SHIFT;

/** Of a plain blank, only the background can be seen. */
function look(text: string, fg: number, bg: number, attrs: number): string {
  const plain = text === " " && !(attrs & ~(BOLD | DIM | ITALIC));
  return plain ? `${bg}` : `${text} ${fg} ${bg} ${attrs}`;
}

function gridLooks({ cells }: Grid): string[] {
  return Array.from({ length: cells.length / WORDS }, (_, i) => {
    const [glyph, fg, bg, attrs] = cells.subarray(i * WORDS);
    return glyph & cell.TAIL ? "" : look(glyphText(glyph), fg, bg, attrs);
  });
}

function headlessLooks(terminal: Headless): string[] {
  return Array.from({ length: terminal.rows * terminal.cols }, (_, i) => {
    const c = terminal.buffer.active.getLine(i / terminal.cols | 0)!.getCell(i % terminal.cols)!;
    const fg = c.isFgDefault() ? 0 : c.getFgColor() | (c.isFgRGB() ? cell.RGB : cell.INDEXED);
    const bg = c.isBgDefault() ? 0 : c.getBgColor() | (c.isBgRGB() ? cell.RGB : cell.INDEXED);
    const attrs = (c.isBold() && BOLD) | (c.isDim() && DIM) | (c.isItalic() && ITALIC) |
      (c.isInverse() && INVERSE) | (c.isUnderline() && UNDERLINE) |
      (c.isStrikethrough() && STRIKE) | (c.isOverline() && OVERLINE);
    return c.getWidth() === 0 ? "" : look(c.getChars() || " ", fg, bg, attrs);
  });
}

const color = fc.constantFrom(0, 0, 0, indexed(1), indexed(12), indexed(200), rgb(1, 2, 3));
const style = fc.oneof(
  fc.constant({}),
  fc.record({
    fg: color,
    bg: color,
    attrs: fc.subarray([BOLD, DIM, ITALIC, INVERSE, UNDERLINE, STRIKE, OVERLINE])
      .map((flags) => flags.reduce((all, flag) => all | flag, 0)),
  }),
);
const text = fc.array(
  fc.constantFrom("a", "word ", " ", " ".repeat(11), "日本", "é", "e\u0301", "│", "😀", "👩‍🔬", "✓"),
  { maxLength: 12 },
).map((parts) => parts.join(""));
const place = { x: fc.nat(30), y: fc.nat(11) };
const area = fc.record({ ...place, width: fc.nat(40), height: fc.nat(12) });
const size = fc.record({
  width: fc.integer({ min: 2, max: 40 }),
  height: fc.integer({ min: 1, max: 12 }),
});
const step = fc.oneof(
  { weight: 4, arbitrary: fc.record({ kind: fc.constant("text"), ...place, text, style }) },
  { weight: 1, arbitrary: fc.record({ kind: fc.constant("fill"), area, style }) },
  { weight: 2, arbitrary: fc.record({ kind: fc.constant("page"), text, style }) },
  {
    weight: 4,
    arbitrary: fc.record({
      kind: fc.constant("scroll"),
      area: fc.record({
        x: fc.nat(12),
        y: fc.nat(2),
        width: fc.nat(50),
        height: fc.integer({ min: 4, max: 12 }),
      }),
      rows: fc.constantFrom(1, 1, 2, 5, -1, -3),
    }),
  },
  { weight: 2, arbitrary: fc.record({ kind: fc.constant("cursor"), ...place }) },
  { weight: 1, arbitrary: fc.record({ kind: fc.constant("resize"), size }) },
);
const frames = fc.array(fc.array(step, { maxLength: 3 }), { minLength: 8, maxLength: 16 });
type Step = typeof step extends fc.Arbitrary<infer Value> ? Value : never;

/** Returns the canvas after `step`: a new one only for a resize. */
function apply(canvas: Canvas, step: Step): Canvas {
  if (step.kind === "text") canvas.text(step.x, step.y, step.text, step.style);
  if (step.kind === "fill") canvas.fill(step.area, step.style);
  if (step.kind === "cursor") {
    canvas.cursor = { x: step.x % canvas.width, y: step.y % canvas.height, shape: 0 };
  }
  for (let y = 0; step.kind === "page" && y < canvas.height; y++) {
    canvas.text(y % 3, y, `${y}${step.text}${`${y * 7919}`.repeat(y % 7 + 2)}`, step.style);
  }
  if (step.kind === "scroll") {
    const { area, rows } = step;
    const part = new Grid(area.width, area.height);
    part.blit(canvas, 0, -rows, area);
    canvas.blit(part, area.x, area.y);
  }
  if (step.kind !== "resize") return canvas;
  const resized = new Canvas(step.size.width, step.size.height);
  resized.blit(canvas);
  return resized;
}

/** A terminal to draw on, and how it answers the probe. */
interface Display {
  write(text: string): void;
  resize(width: number, height: number): void;
  check(canvas: Canvas): void;
}

/** Draws random frames, and returns all that was written. */
async function drawFrames(replies: string, open: (canvas: Canvas) => Display): Promise<string> {
  let all = "";
  await fc.assert(
    fc.property(frames, (frames) => {
      let canvas = new Canvas(36, 12);
      const drawing = new Drawing(canvas).answer(replies);
      const display = open(canvas);
      for (const steps of frames) {
        const before = canvas;
        canvas = steps.reduce(apply, canvas);
        if (canvas !== before) {
          display.resize(canvas.width, canvas.height);
          drawing.host.resize(canvas);
        }
        const written = drawing.draw(canvas);
        all += written;
        display.write(written);
        display.check(canvas);
        assert.equal(drawing.draw(canvas), "");
      }
    }),
    { seed: 1, numRuns: 150 },
  );
  return all;
}

Deno.test("after any frames, xterm.js shows the latest", async () => {
  const written = await drawFrames("\x1b[?2026;2$y", (canvas) => {
    const terminal = openHeadless(canvas);
    return {
      write: (text) => writeNow(terminal, text),
      resize: (width, height) => terminal.resize(width, height),
      check(canvas): void {
        assert.deepEqual(headlessLines(terminal), surfaceLines(canvas));
        assert.deepEqual(headlessLooks(terminal), gridLooks(canvas));
        const { cursorX: x, cursorY: y } = terminal.buffer.active;
        if (canvas.cursor) assert.deepEqual({ x, y, shape: 0 }, canvas.cursor);
      },
    };
  });
  for (const used of [/\d;\d+r/, /\x1bM/, /\x1b\[K/, /\d\dX/, /2026h/]) assert.match(written, used);
});

Deno.test("after any frames, a terminal with side margins shows the latest", async () => {
  const written = await drawFrames(MARGINS, ({ width, height }) => {
    const terminal = new Emulator({ width, height });
    return {
      write: (text) => terminal.write(encodeText(text)),
      resize: (width, height) => terminal.resize(width, height),
      check(canvas): void {
        assert.deepEqual(gridLooks(Grid.from(terminal)), gridLooks(canvas));
        assert.deepEqual(terminal.cursor, canvas.cursor);
      },
    };
  });
  for (const used of [/\ds\x1b\[\d?S/, /\ds\x1b\[\d?T/]) assert.match(written, used);
});

Deno.test("a terminal that disagrees about widths moves nothing else (field case 2)", () => {
  for (const emoji of ["👩‍🔬", "❤️", "😀", "👨‍👩‍👧‍👦", "🇩🇪", "👍🏽", "कि"]) {
    for (const x of [2, 7]) {
      const canvas = new Canvas(11, 2);
      const drawing = new Drawing(canvas);
      const terminal = openHeadless(canvas, true);
      canvas.text(0, 0, "│abxxbcxxb│");
      writeNow(terminal, drawing.draw(canvas));
      canvas.text(x, 0, emoji);
      writeNow(terminal, drawing.draw(canvas));
      const others = (looks: string[]) => looks.toSpliced(x, 2);
      assert.deepEqual(others(headlessLooks(terminal)), others(gridLooks(canvas)), emoji);
      assert.doesNotMatch(headlessLooks(terminal).slice(x, x + 2).join(), /x/);
    }
  }
});

/** Draws a framed window of numbered lines, the first being `first`. */
function drawLog(canvas: Canvas, x: number, width: number, first: number): void {
  for (let y = 1; y < canvas.height - 2; y++) {
    canvas.fill({ x, y, width, height: 1 }, { fg: indexed(4) }, "│");
    canvas.fill({ x: x + 1, y, width: width - 2, height: 1 });
    canvas.text(x + 1, y, `${(first + y) * 7919} `.repeat(5));
  }
}

Deno.test("an echoed key takes its own bytes and no more", () => {
  const canvas = new Canvas(80, 24);
  const drawing = new Drawing(canvas).answer("\x1b[?2026;2$y");
  drawLog(canvas, 0, 80, 0);
  canvas.cursor = { x: 50, y: 5, shape: 0 };
  drawing.draw(canvas);
  const written = [..."xa é日"].map((key) => {
    canvas.cursor = { ...canvas.cursor!, x: canvas.text(canvas.cursor!.x, 5, key) };
    return drawing.draw(canvas);
  });
  assert.deepEqual(written.slice(1), [..."a é日"]);
});

Deno.test("a scrolled line takes little more than its text", () => {
  for (const [replies, width] of [["", 120], [MARGINS, 60]] as const) {
    const canvas = new Canvas(120, 40);
    const drawing = new Drawing(canvas).answer(replies);
    drawLog(canvas, 60, 60, 1000);
    const sizes = [20, 21, 22, 21].map((first) => {
      drawLog(canvas, 0, width, first);
      return drawing.draw(canvas).length;
    });
    assert.ok(sizes[0] > 1000 && sizes.slice(1).every((size) => size < 80), `${sizes}`);
  }
});

Deno.test("colours are reduced to what the terminal has", () => {
  const canvas = new Canvas(3, 1);
  canvas.text(0, 0, "a", { fg: rgb(255, 0, 0), attrs: BOLD });
  canvas.text(1, 0, "b", { fg: indexed(2), bg: indexed(21) });
  canvas.text(2, 0, "c", { fg: rgb(30, 30, 30), bg: rgb(0, 0, 0) });
  const drawn = (env: Record<string, string>) =>
    new Drawing(canvas, { COLORTERM: "", ...env }).draw(canvas).split("\x1b[H")[1]
      .replace("\x1b[?25l", "").replaceAll("\x1b[", "<");
  assert.equal(drawn({}), "<1;38;5;196ma<0;32;48;5;21mb<38;5;234;48;5;16mc");
  assert.equal(drawn({ TERM: "linux" }), "<1;91ma<0;32;104mb<90;40mc");
  assert.equal(drawn({ NO_COLOR: "1", COLORTERM: "truecolor" }), "<1ma<mbc");
});

Deno.test("underline styles and links go only to terminals that take them", () => {
  const canvas = new Canvas(4, 1);
  const link = { uri: "https://example.com/a;b", id: "1" };
  canvas.text(0, 0, "L", { attrs: CURLY | extraBits({ underlineColor: rgb(1, 2, 3), link }) });
  const linked = "\x1b]8;id=1;https://example.com/a;b\x1b\\L\x1b]8;;\x1b\\";
  const drawn = (TERM: string) => new Drawing(canvas, { TERM }).draw(canvas);
  assert.ok(drawn("foot").includes(`\x1b[4:3;58:2::1:2:3m${linked}`));
  assert.ok(drawn("xterm").includes(`\x1b[4m${linked}`));
  assert.ok(drawn("linux").includes("\x1b[4mL\x1b[?25l"));
});

Deno.test("outside UTF-8 locales every cell gets ASCII of its width", () => {
  const canvas = new Canvas(14, 1);
  canvas.text(0, 0, "╭─é日😀ж…│");
  const written = new Drawing(canvas, { LC_ALL: "C" }).draw(canvas);
  assert.match(written, /^[\0-\x7f]*H\+-e\?{5}\.\|\x1b/);
});

Deno.test("the Linux console gets frames from the characters that its font has", () => {
  const canvas = new Canvas(9, 1);
  canvas.text(0, 0, "╭─╮┏━┓é□…");
  const drawn = (TERM: string) => new Drawing(canvas, { TERM }).draw(canvas);
  assert.ok(drawn("linux").includes("┌─┐╔═╗é^~"));
  assert.ok(drawn("xterm").includes("╭─╮┏━┓é□…"));
});

Deno.test("without background erase, coloured blanks are written out", () => {
  const canvas = new Canvas(20, 1);
  canvas.clear({ bg: indexed(4) });
  assert.match(new Drawing(canvas).draw(canvas), /44m\x1b\[K/);
  assert.match(new Drawing(canvas, { TERM: "screen" }).draw(canvas), /44m {20}/);
});

Deno.test("a frame of another size is cut to the terminal's", () => {
  const size = { width: 4, height: 2 };
  const drawing = new Drawing(size);
  const terminal = openHeadless(size);
  const canvas = new Canvas(9, 1);
  for (const [text, shown] of [["abc日本", "abc"], ["日本語", "日本"]]) {
    canvas.text(0, 0, text);
    writeNow(terminal, drawing.draw(canvas));
    assert.deepEqual(headlessLines(terminal), [shown, ""]);
  }
});

Deno.test("a surface as ANSI text has a line for each row, each ending unstyled", () => {
  const grid = new Grid(6, 3);
  grid.text(0, 0, "a日", { fg: indexed(1), attrs: BOLD });
  grid.text(1, 2, " ", { bg: rgb(1, 2, 3) });
  assert.equal(frameToAnsi(grid), "\x1b[1;31ma日\x1b[m\n\n \x1b[48;2;1;2;3m \x1b[m\n");
});

Deno.test("the cursor's shape and visibility are sent only when they change", () => {
  const canvas = new Canvas(4, 1);
  const drawing = new Drawing(canvas);
  const sent = (shape?: number): string => {
    canvas.cursor = shape === undefined ? undefined : { x: 0, y: 0, shape };
    return drawing.draw(canvas).match(/\d q|25[hl]/g)?.join() ?? "";
  };
  assert.deepEqual([0, 6, undefined, 6].map(sent), ["25h", "6 q", "25l", "25h"]);
  drawing.host.resize(canvas);
  assert.equal(sent(0), "0 q,25h");
});
