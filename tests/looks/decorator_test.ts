/** The decorator alone on nitpicker: the test plays the layouter and wm. */
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { HOST, SETTINGS, SWITCHES } from "../../components/base/reports/desktop.ts";
import {
  DECORATOR_MARGINS,
  HOVER,
  type ListedWindow,
  type PlacedWindow,
  POINTER,
  WINDOW_LAYOUT,
  WINDOW_LIST,
} from "../../components/base/reports/window_stack.ts";
import { parseXml } from "../../config/read_xml.ts";
import { FG, RGB, WORDS } from "../../terminal/cells/cell.ts";
import { surfaceLines } from "../../terminal/cells/text.ts";
import { textWidth } from "../../terminal/cells/width.ts";
import { startBench } from "../support/bench_env.ts";

const USUAL = '<controls><title align="left"/><maximizer/><closer/></controls>';
const SIZE = { width: 80, height: 24 };

async function start(config = USUAL) {
  const bench = await startBench(`
    <start name="nitpicker">
      <provides><service name="Gui"/><service name="Capture"/></provides>
      <config><domain name="all" layer="1" content="client" label="no"/><default-policy domain="all"/></config>
    </start>
    <start name="decorator"><config>${config}</config></start>
    <start name="peer"/>`);
  const capture = await bench.env("peer").open("Capture", { name: "screen", size: SIZE });
  return {
    ...bench,
    capture,
    lines: () => surfaceLines(capture.frame()),
    colorAt(x: number, y: number) {
      const color = capture.frame().cells[(y * SIZE.width + x) * WORDS + FG];
      return color & RGB ? `#${(color & 0xffffff).toString(16).padStart(6, "0")}` : color;
    },
    theme: (attrs: string) =>
      bench.setRom(SETTINGS, parseXml(`<config><theme ${attrs}/></config>`, "x")),
    async show(...windows: (Partial<PlacedWindow> & Partial<ListedWindow>)[]) {
      const all = windows.map((window, i) => ({
        ...{ id: i + 1, label: "sh", title: "sh", x: 1, y: 1, width: 20, height: 1 },
        ...{ closer: true, maximizer: true, ...window },
      }));
      await bench.setRom(WINDOW_LIST, all);
      await bench.setRom(WINDOW_LAYOUT, {
        boundaries: [{ name: "s", x: 0, y: 0, ...SIZE, windows: all }],
      });
    },
    async hover(x: number, y: number) {
      await bench.setRom(POINTER, { x, y });
      const hover = bench.report("decorator/hover", HOVER);
      return hover && `${hover.id} ${hover.part ?? "content"}`;
    },
  };
}

Deno.test("the hover report names the part under the pointer, and only when it changes", async () => {
  using desk = await start("<controls><closer/><title/><maximizer/></controls>");
  await desk.show({ x: 10, y: 5, width: 40, height: 10 }, { x: 45, y: 10, width: 20, height: 10 });
  const expected = {
    "11,4": "1 closer",
    "30,4": "1 title",
    "48,4": "1 maximizer",
    "9,4": "1 top_left",
    "9,8": "1 left",
    "30,15": "1 bottom",
    "50,15": "1 bottom_right",
    "30,8": "1 content",
    "50,12": "1 right",
    "51,12": "2 content",
    "8,8": undefined,
  };
  for (const [place, part] of Object.entries(expected)) {
    const [x, y] = place.split(",").map(Number);
    assert.equal(await desk.hover(x, y), part, place);
  }
  await desk.hover(20, 4);
  const count = desk.reported("decorator/hover", HOVER).length;
  await desk.hover(21, 4);
  assert.equal(desk.reported("decorator/hover", HOVER).length, count);
  await desk.show();
  assert.equal(desk.report("decorator/hover", HOVER), undefined);
});

Deno.test("controls pack to either side of the title, and a button needs its flag", async () => {
  for (
    const [config, flags, top] of [
      ["", {}, "╭──────── sh ────────╮"],
      [USUAL, {}, "╭─ sh ───────── □  × ╮"],
      [USUAL, { maximizer: false }, "╭─ sh ──────────── × ╮"],
      [USUAL, { maximized: true }, "╭─ sh ───────── ■  × ╮"],
      [
        '<controls><closer/><minimizer/><title align="right"/></controls>',
        {},
        "╭ × ──────────── sh ─╮",
      ],
    ] as const
  ) {
    using desk = await start(config);
    await desk.show(flags);
    assert.equal(desk.lines()[0], top);
  }
});

Deno.test("a policy's colour is lightened by focus and highlight, and darkened by a press", async () => {
  using desk = await start(
    `${USUAL}<policy label_prefix="sh"/><policy label="sh red" color="#f01000"/>`,
  );
  const colors = [];
  for (
    const window of [
      {},
      { focused: true },
      { focused: true, highlight: { part: "title" } },
      { focused: true, highlight: { part: "title", pressed: true } },
      { title: "sh red", focused: true },
    ] as const
  ) {
    await desk.show(window);
    colors.push(desk.colorAt(12, 0));
  }
  assert.deepEqual(colors, ["#444b5f", "#8a91a5", "#cbcddc", "#c1c3d2", "#ff5646"]);
  await desk.setRom(HOST, { unicode: true, colors: 0 });
  assert.equal(desk.colorAt(12, 0), 0);
});

Deno.test("a title is cut between characters, and the corner never moves", async () => {
  using desk = await start('<controls><title align="left"/></controls>');
  await desk.show({ label: "1", title: "1 日本語;x" });
  assert.equal(desk.lines()[0], "╭─ 1 日本語;x ───────╮");
  await desk.show({ label: "1", title: "1 日本語;x", width: 8 });
  assert.equal(desk.lines()[0], "╭ 1 日… ─╮");
});

Deno.test("any title and note fit a frame of any size", async () => {
  using desk = await start();
  const text = fc.string({
    unit: fc.constantFrom("a", " ", "日", "👩‍🔬", "\u0301", "\x1b", "\n"),
    maxLength: 30,
  });
  await fc.assert(
    fc.asyncProperty(text, text, fc.integer({ min: 1, max: 40 }), async (title, note, width) => {
      await desk.show({ title: `sh ${title}`, note, width });
      const [top, side, bottom] = desk.lines();
      assert.match(top, /^╭.*╮$/);
      assert.deepEqual([textWidth(top), side, bottom], [
        width + 2,
        `│${" ".repeat(width)}│`,
        `╰${"─".repeat(width)}╯`,
      ]);
    }),
    { seed: 1, numRuns: 200 },
  );
});

Deno.test("the status outlasts a long title, and sync marks every frame", async () => {
  using desk = await start();
  await desk.show({ title: `sh ${"long ".repeat(20)}`, note: "exit 3", width: 30 });
  assert.equal(desk.lines()[0], "╭─ sh long lon…  exit 3 ─ □  × ╮");
  await desk.setRom(SWITCHES, { ...SWITCHES.empty, sync: true });
  assert.match(desk.lines()[0], / exit 3 SYNC /);
});

Deno.test("in every style the focus shows in the characters alone", async () => {
  using desk = await start();
  for (const frames of ["rounded", "plain", "compact", "ascii"]) {
    await desk.theme(`frames="${frames}"`);
    await desk.show({});
    const plain = desk.lines().join("\n");
    await desk.show({ focused: true });
    assert.notEqual(desk.lines().join("\n"), plain, frames);
  }
});

Deno.test("a terminal without UTF-8 gets ASCII frames", async () => {
  using desk = await start();
  await desk.setRom(HOST, { unicode: false, colors: 16 });
  await desk.show({ focused: true, title: `sh ${"x".repeat(30)}` });
  assert.deepEqual(desk.lines().slice(0, 3), [
    "+= sh xxxxxx~ = ^  x +",
    "|                    |",
    "+--------------------+",
  ]);
});

Deno.test("compact tiles share their lines, and a shared line both moves and resizes", async () => {
  using desk = await start();
  await desk.theme('frames="compact"');
  assert.equal(desk.report("decorator/decorator_margins", DECORATOR_MARGINS).shared, true);
  await desk.show(
    { width: 14, height: 3 },
    { x: 16, width: 18, focused: true },
    { x: 16, y: 3, width: 18 },
  );
  assert.deepEqual(desk.lines().slice(0, 5), [
    "┌ sh ──── □  × ┬━ sh ━━━━━━━ □  × ┐",
    "│              │                  │",
    "│              ├─ sh ─────── □  × ┤",
    "│              │                  │",
    "└──────────────┴──────────────────┘",
  ]);
  assert.deepEqual(
    [await desk.hover(18, 2), await desk.hover(24, 2), await desk.hover(32, 2)],
    ["3 title", "2 bottom", "3 closer"],
  );
});

Deno.test("a shadow recolours what lies under it, and keeps its characters", async () => {
  using desk = await start(`${USUAL}<default-policy color="#c8c8c8"/>`);
  const windows = [{ x: 5, y: 1, width: 5, floating: true }, { y: 4 }];
  await desk.show(...windows);
  const [shaded, color] = [desk.lines(), desk.colorAt(10, 3)];
  await desk.theme('shadows="no"');
  assert.deepEqual(desk.lines(), shaded);
  assert.deepEqual([color, desk.colorAt(10, 3)], ["#9f9f9f", "#c8c8c8"]);
});

Deno.test("with frames switched off, there are no margins and no lines", async () => {
  using desk = await start();
  await desk.show({});
  await desk.setRom(SWITCHES, { ...SWITCHES.empty, frames: false });
  assert.deepEqual(
    desk.report("decorator/decorator_margins", DECORATOR_MARGINS),
    DECORATOR_MARGINS.empty,
  );
  assert.equal(desk.lines().join(""), "");
});

Deno.test("moving one window damages no row of another", async () => {
  using desk = await start();
  await desk.show({}, { y: 10 });
  const before = [...desk.capture.frame().rowVersions];
  await desk.show({ x: 2 }, { y: 10 });
  const changed = [...desk.capture.frame().rowVersions].flatMap((version, y) =>
    version === before[y] ? [] : [y]
  );
  assert.deepEqual(changed, [0, 1, 2]);
});
