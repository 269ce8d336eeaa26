import assert from "node:assert/strict";
import { HOST } from "../../components/base/reports/desktop.ts";
import { NITPICKER_HOVER, PANORAMA } from "../../components/base/reports/nitpicker.ts";
import { writeXml } from "../../config/write_xml.ts";
import { DIM, rgb } from "../../terminal/cells/cell.ts";
import { Grid } from "../../terminal/cells/grid.ts";
import { surfaceLines } from "../../terminal/cells/text.ts";
import { filled, ONE_DOMAIN, PLAIN, rect, startStand } from "./stand.ts";

Deno.test("a domain's origin moves views and pointer, and its size is only told", async () => {
  const config = (xpos: number) =>
    `<domain name="d" layer="1" origin="top_right" xpos="${xpos}" width="20" height="-2" ${PLAIN}/>
     <default-policy domain="d"/>`;
  using stand = await startStand(config(-20));
  const { gui, view } = await stand.show("a", rect(0, 3, 21, 2));
  assert.deepEqual([gui.mode.width, gui.mode.height], [20, 22]);
  assert.equal(stand.lines()[3], " ".repeat(59) + "a".repeat(21));
  assert.equal(stand.input("m(65,4)"), "a:m(6,4) a:m(6,4)");

  await stand.configure(config(-30));
  assert.equal(stand.lines()[3].indexOf("a"), 59);
  view.place(rect(0, 3, 21, 2));
  assert.equal(stand.lines()[3].indexOf("a"), 49);
});

Deno.test("views of a pointer domain follow the pointer", async () => {
  using stand = await startStand(
    `<domain name="p" layer="1" origin="pointer" xpos="9" ${PLAIN}/><default-policy domain="p"/>`,
  );
  await stand.show("p", rect(1, 0, 1, 1));
  stand.input("m(4,2)");
  assert.deepEqual(stand.lines().slice(0, 3), ["", "", "     p"]);
});

Deno.test("policies rank as in the 2025 format, and a label is a prefix if none matches", async () => {
  const domains = ["x", "y", "z", "s"].map((name) => `<domain name="${name}" layer="1"/>`).join("");
  using stand = await startStand(
    `${domains} <report hover="yes"/>
     <policy label="ed" domain="x"/> <policy label="editor" domain="y"/>
     <policy label_suffix=" -> log" domain="s"/> <policy label_prefix="editors" domain="z"/>
     <policy label="lost" domain="nowhere"/>`,
  );
  stand.input("m(0,0)");
  const cases = {
    "editor -> help": "y",
    "edge": "x",
    "editor -> log": "s",
    "editors -> log": "z",
    "other": "",
    "lost": "",
  };
  for (const [label, domain] of Object.entries(cases)) {
    const { gui } = await stand.show(label, rect(0, 0, 5, 5));
    assert.equal(stand.bench.report("nitpicker/hover", NITPICKER_HOVER).who?.domain, domain, label);
    gui[Symbol.dispose]();
  }
});

Deno.test("a session without a domain has no size, and lies behind all at 0,0", async () => {
  using stand = await startStand(
    `<domain name="d" layer="99" ${PLAIN}/><policy label="a" domain="d"/>`,
  );
  await stand.show("a", rect(0, 1, 2, 1));
  const { gui } = await stand.show("z", rect(30, 9, 4, 2));
  assert.deepEqual([gui.mode.width, gui.mode.height], [0, 0]);
  assert.match(stand.lines()[1], /^aazz/);
  assert.equal(stand.input("m(3,1) +BTN_LEFT -BTN_LEFT +X -X"), "z:m(3,1)");
});

Deno.test("stacking commands keep each view within its layer", async () => {
  using stand = await startStand(
    `<domain name="top" layer="1" ${PLAIN}/> <policy label="P" domain="top"/> ${ONE_DOMAIN}`,
  );
  const views = new Map();
  for (const name of "CBAP") views.set(name, (await stand.show(name, rect(0, 0, 1, 1))).view);
  const order = (): string => {
    let seen = "";
    while (stand.lines()[0]) {
      seen += stand.lines()[0];
      views.get(seen.at(-1)).place(rect(0, 1, 1, 1));
    }
    for (const view of views.values()) view.place(rect(0, 0, 1, 1));
    return seen;
  };
  assert.equal(order(), "PABC");
  views.get("C").front();
  assert.equal(order(), "PCAB");
  views.get("P").back();
  assert.equal(order(), "PCAB");
  views.get("B").front(views.get("P"));
  assert.equal(order(), "PBCA");
  views.get("B").back(views.get("C"));
  assert.equal(order(), "PCBA");

  await stand.configure(
    `<domain name="top" layer="3" ${PLAIN}/> <policy label="P" domain="top"/> ${ONE_DOMAIN}`,
  );
  assert.equal(order(), "CBAP");
});

Deno.test("a view shows its buffer at an offset, and a child goes with its parent", async () => {
  using stand = await startStand(ONE_DOMAIN);
  const buffer = filled(30, 10, ".");
  buffer.text(3, 2, "here");
  const { gui, view } = await stand.show("a", rect(10, 5, 20, 4), buffer);
  view.offset({ x: -3, y: -2 });
  assert.equal(stand.lines()[5].indexOf("here"), 10);

  const child = gui.view(view);
  child.buffer(filled(1, 1, "c"));
  child.place(rect(2, 1, 25, 1));
  assert.ok(!stand.lines()[6].includes("c"), "invisible until stacked");
  child.front();
  assert.equal(stand.lines()[6].slice(10), ".." + "c".repeat(25));
  view.place(rect(0, 0, 20, 4));
  assert.equal(stand.lines()[1].indexOf("c"), 2);
  view[Symbol.dispose]();
  view.front();
  assert.equal(stand.lines().join(""), "");
});

Deno.test("a buffer repeats as tiles, and a view without one is black", async () => {
  using stand = await startStand(ONE_DOMAIN);
  const buffer = new Grid(3, 1);
  buffer.text(0, 0, "abc");
  const { gui, view } = await stand.show("a", rect(0, 0, 12, 2), buffer);
  view.offset({ x: 1, y: 0 });
  assert.deepEqual(stand.lines().slice(0, 2), ["cabcabcabcab", "cabcabcabcab"]);
  gui.buffer(undefined);
  assert.equal(stand.cell(11, 1).bg, rgb(0, 0, 0));
});

Deno.test("the background is the terminal's until the config or a backdrop gives one", async () => {
  using stand = await startStand(ONE_DOMAIN);
  assert.equal(stand.cell(5, 5).bg, 0);
  await stand.configure(`${ONE_DOMAIN} <background color="#112233"/>`);
  assert.equal(stand.cell(5, 5).bg, rgb(0x11, 0x22, 0x33));

  (await stand.show("backdrop", rect(0, 0, 4, 1))).view.background();
  const { gui, view } = await stand.show("a", rect(0, 0, 1, 1));
  const own = gui.view();
  own.buffer(filled(1, 1, "_"));
  own.place(rect(0, 0, 2, 1));
  own.background();
  own.front();
  view.back();
  assert.equal(stand.lines()[0], "abbb");
  stand.input("m(0,0) +BTN_LEFT -BTN_LEFT");
  assert.equal(stand.lines()[0], "a_bb");
});

Deno.test("alpha shows, recolours or hides what lies behind, and the mask lets clicks by", async () => {
  using stand = await startStand(ONE_DOMAIN);
  await stand.show("u", rect(0, 0, 3, 1), filled(3, 1, "u", { fg: rgb(255, 255, 255) }));
  const veil = Object.assign(filled(3, 1, "v"), {
    alpha: Uint8Array.of(0, 51, 255),
    mask: Uint8Array.of(1, 0, 1),
  });
  await stand.show("v", rect(0, 0, 3, 1), veil);
  assert.equal(stand.lines()[0], "uuv");
  assert.equal(stand.cell(0, 0).fg, rgb(255, 255, 255));
  assert.deepEqual(stand.cell(1, 0), { fg: rgb(204, 204, 204), bg: 0, attrs: 0 });
  assert.match(stand.input("m(0,0)"), /^v:/);
  assert.match(stand.input("m(1,0)"), /^v:leave u:/);
});

Deno.test("a shadow dims default colours until the terminal has told them", async () => {
  using stand = await startStand(ONE_DOMAIN);
  await stand.show("u", rect(0, 0, 3, 1));
  await stand.show("s", rect(0, 0, 3, 1), Object.assign(new Grid(1, 1), { alpha: 51 }));
  assert.deepEqual(stand.cell(2, 0), { fg: 0, bg: 0, attrs: DIM });
  await stand.bench.setRom(HOST, { ...HOST.empty, foreground: 0x0a0a0a, background: 0xffffff });
  assert.deepEqual(stand.cell(2, 0), { fg: rgb(8, 8, 8), bg: rgb(204, 204, 204), attrs: 0 });
});

Deno.test("a cut wide character is blank in the frame and whole again afterwards", async () => {
  using stand = await startStand(ONE_DOMAIN);
  const [lower, upper] = [new Grid(10, 3), new Grid(4, 1)];
  lower.text(0, 0, "日本語です");
  upper.text(0, 0, "│  │");
  const { gui } = await stand.show("lower", rect(0, 0, 10, 3), lower);
  const { view } = await stand.show("upper", rect(3, 0, 4, 1), upper);
  assert.equal(stand.lines()[0], "日 │  │ す");
  gui.refresh(0, 1);
  assert.equal(stand.lines()[0], "日 │  │ す");
  view.place(rect(30, 9, 4, 1));
  assert.equal(stand.lines()[0], "日本語です");
});

Deno.test("the frame has the focused session's cursor unless something covers it", async () => {
  using stand = await startStand(ONE_DOMAIN);
  const buffer = Object.assign(new Grid(10, 5), { cursor: { x: 2, y: 1, shape: 5 } });
  const { gui } = await stand.show("a", rect(10, 5, 10, 5), buffer);
  assert.equal(stand.frame().cursor, undefined);
  stand.input("m(10,5) +BTN_LEFT -BTN_LEFT");
  assert.deepEqual(stand.frame().cursor, { x: 12, y: 6, shape: 5 });

  const [versions, damages] = [stand.frame().rowVersions.slice(), stand.damages()];
  buffer.cursor = { x: 3, y: 1, shape: 5 };
  gui.refresh(0, 0);
  assert.equal(stand.damages(), damages + 1);
  assert.equal(stand.frame().cursor?.x, 13);
  assert.deepEqual(stand.frame().rowVersions, versions);

  const shadow = Object.assign(new Grid(1, 1), { alpha: 100 });
  const cover = await stand.show("b", rect(13, 6, 1, 1), shadow);
  assert.equal(stand.frame().cursor?.x, 13);
  cover.gui.buffer(new Grid(1, 1));
  assert.equal(stand.frame().cursor, undefined);
});

Deno.test("a covered view costs nothing, and a refresh repaints only its rows", async () => {
  using stand = await startStand(ONE_DOMAIN);
  let prepared = 0;
  const buffer = Object.assign(new Grid(10, 5), { prepare: () => void prepared++ });
  const lower = await stand.show("lower", rect(0, 0, 10, 5), buffer);
  const upper = await stand.show("upper", rect(0, 0, 10, 5));
  const [before, damages] = [stand.frame().rowVersions.slice(), stand.damages()];
  lower.gui.refresh();
  assert.equal(stand.damages(), damages);
  upper.gui.refresh(1, 3);
  upper.gui.refresh(2, 3);
  assert.equal(stand.damages(), damages + 1);
  const after = stand.frame().rowVersions;
  assert.deepEqual([...after.keys()].filter((y) => after[y] !== before[y]), [1, 2]);
  assert.equal(prepared, 0);
  upper.view.back();
  stand.frame();
  assert.equal(prepared, 1);
});

Deno.test("a buffer that throws leaves the other views alone and is reported once", async () => {
  using stand = await startStand(ONE_DOMAIN);
  await stand.show("a", rect(0, 0, 2, 2));
  await stand.show("bad", rect(2, 0, 2, 2), {
    width: 2,
    height: 2,
    copyRow: () => assert.fail("no cells"),
  });
  assert.deepEqual(stand.lines().slice(0, 2), ["aa", "aa"]);
  assert.deepEqual(stand.bench.warnings, ['cannot draw "bad": no cells']);
});

Deno.test("monitors lie side by side, and a view may span them", async () => {
  using stand = await startStand(`${ONE_DOMAIN} <report panorama="yes"/>`);
  let modes = 0;
  const buffer = new Grid(6, 1);
  buffer.text(0, 0, "a日本b");
  const { gui } = await stand.show("a", rect(78, 0, 6, 1), buffer, { onMode: () => modes++ });
  const size = { width: 40, height: 30 };
  const second = await stand.bench.env("user").open("Capture", { name: "two", size });
  await stand.bench.settled();
  assert.deepEqual([modes, gui.mode.width, gui.mode.height], [1, 120, 30]);
  assert.equal(stand.lines()[0].trim(), "a");
  assert.equal(surfaceLines(second.frame())[0], " 本b");
  assert.match(
    writeXml(PANORAMA.toXml(stand.bench.report("nitpicker/panorama", PANORAMA))),
    /<panorama width="120" height="30">\s*<capture name="tty" width="80" height="24"\/>\s*<capture name="two" xpos="80" /,
  );

  stand.capture[Symbol.dispose]();
  assert.deepEqual(second.rect, rect(0, 0, 40, 30));
  second[Symbol.dispose]();
  assert.equal(gui.mode.width, 40, "the last monitor's size stays");
});
