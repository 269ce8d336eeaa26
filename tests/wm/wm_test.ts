import assert from "node:assert/strict";
import type { Rect } from "../../components/base/geometry.ts";
import { TITLES } from "../../components/base/reports/desktop.ts";
import { FOCUS_ROM } from "../../components/base/reports/nitpicker.ts";
import { MODAL } from "../../components/base/reports/shell.ts";
import {
  FOCUS_REQUEST,
  POINTER,
  RESIZE_REQUEST,
  WINDOW_FOCUS,
  WINDOW_LIST,
} from "../../components/base/reports/window_stack.ts";
import { ServiceDenied } from "../../components/base/services.ts";
import { contentTitle, frameTitle } from "../../components/base/sessions/gui.ts";
import { Grid } from "../../terminal/cells/grid.ts";
import { filled, ONE_DOMAIN, PLAIN, rect, startStand } from "../nitpicker/stand.ts";
import { eventually } from "../support/script.ts";

const WM = `<start name="wm">
  <provides><service name="Gui"/></provides>
  <config>
    <policy label="decorator -> frames" role="decorator"/>
    <policy label="layouter -> input" role="layouter"/>
  </config>
  <route>
    <service name="Gui"><child name="nitpicker"/></service> <any-service><parent/></any-service>
  </route>
</start>`;
const LAYOUTER = "layouter -> input";

/** wm on nitpicker, with the test as layouter, decorator and clients. */
async function start(domains = "") {
  const stand = await startStand(
    `${domains} ${ONE_DOMAIN} <global-key name="KEY_SCREEN" label="wm -> decorator"/>`,
    { starts: WM, server: "wm", attributes: 'focus="rom"' },
  );
  const { bench } = stand;
  const layouter = await stand.connect(LAYOUTER);
  const decorator = await stand.connect("decorator -> frames");
  decorator.buffer(filled(1, 1, "#"));
  return Object.assign(stand, {
    layouter,
    /** Frames window `id` in front of the others. */
    decorate(id: number, { x, y, width, height }: Rect) {
      const [frame, content] = [decorator.view(), decorator.view()];
      frame.title(frameTitle(id));
      frame.place(rect(x - 1, y - 1, width + 2, height + 2));
      frame.front();
      content.title(contentTitle(id));
      content.place({ x, y, width, height });
      content.front();
      return { frame, content };
    },
    list: () => (bench.drain(), bench.report("wm/window_list", WINDOW_LIST)),
    pointer: () => bench.report("wm/pointer", POINTER),
  });
}

Deno.test("a top-level view with an area is a window, and ids are never reused", async () => {
  using stand = await start();
  const a = await stand.show("a", rect(7, 7, 40, 10), undefined, { onMode() {}, anySize: true });
  const b = await stand.show("b -> main", rect(0, 0, 5, 0));
  a.view.title("ti\x1btle\n");
  a.gui.status({ note: "exit 3", failed: true });
  assert.deepEqual(stand.list(), [{
    ...{ id: 1, label: "a", title: "title", width: 40, height: 10 },
    ...{ resizeable: true, hasAlpha: false, anySize: true, note: "exit 3", failed: true },
  }]);
  b.view.place(rect(0, 0, 5, 5));
  b.gui.buffer(Object.assign(new Grid(1, 1), { alpha: 9 }));
  const { id, label, resizeable, hasAlpha } = stand.list()[1];
  assert.deepEqual([id, label, resizeable, hasAlpha], [2, "b -> main", false, true]);

  b.view[Symbol.dispose]();
  await stand.remove("a");
  await stand.show("a", rect(0, 0, 5, 5));
  assert.deepEqual(stand.list().map(({ id }) => id), [3]);
});

Deno.test("the user's title replaces the client's", async () => {
  using stand = await start();
  const { view } = await stand.show("a", rect(0, 0, 5, 5));
  await stand.bench.setRom(TITLES, { 1: "mine" });
  view.title("theirs");
  assert.equal(stand.list()[0].title, "mine");
  await stand.bench.setRom(TITLES, {});
  assert.equal(stand.list()[0].title, "theirs");
});

Deno.test("a flood of titles makes few reports, and the last title arrives", async () => {
  using stand = await start();
  const { view } = await stand.show("a", rect(0, 0, 5, 5));
  for (let n = 1; n <= 5000; n++) {
    view.title(`${n}`);
    stand.bench.drain();
  }
  await eventually(() => stand.list()[0].title === "5000");
  assert.ok(stand.bench.reported("wm/window_list", WINDOW_LIST).length < 500);
});

Deno.test("a window shows only at its placeholder, cut as that is, with its children", async () => {
  using stand = await start();
  const buffer = new Grid(6, 1);
  buffer.text(0, 0, "abcdef");
  const { gui, view } = await stand.show("a", rect(30, 9, 6, 1), buffer);
  const child = gui.view(view);
  child.buffer(filled(1, 1, "+"));
  child.place(rect(3, 0, 1, 1));
  child.front();
  assert.equal(stand.lines().join(""), "");

  const { content } = stand.decorate(1, rect(1, 1, 6, 1));
  assert.equal(stand.lines()[1], "#abc+ef#");
  content.place(rect(3, 1, 4, 1));
  content.offset({ x: -2, y: 0 });
  assert.equal(stand.lines()[1], "###c+ef#");
  content[Symbol.dispose]();
  assert.equal(stand.lines()[1], "########");
});

Deno.test("windows stack as the decorator says, not as clients wish", async () => {
  using stand = await start();
  const a = await stand.show("a", rect(0, 0, 4, 1));
  await stand.show("b", rect(0, 0, 4, 1));
  const first = stand.decorate(1, rect(1, 1, 4, 1));
  stand.decorate(2, rect(4, 1, 4, 1));
  a.view.front();
  assert.equal(stand.lines()[1], "#aa#bbbb#");
  first.frame.front();
  first.content.front();
  assert.equal(stand.lines()[1], "#aaaa#bb#");

  a.gui.toFront();
  assert.deepEqual(stand.bench.report("wm/focus_request", FOCUS_REQUEST), { id: 1, label: "a" });
});

Deno.test("a frame stays in the layer of its window", async () => {
  using stand = await start(
    `<domain name="top" layer="1" ${PLAIN}/><policy label="a" domain="top"/>`,
  );
  await stand.show("a", rect(0, 0, 4, 1));
  await stand.show("b", rect(0, 0, 4, 1));
  stand.decorate(1, rect(1, 1, 4, 1));
  stand.decorate(2, rect(4, 1, 4, 1));
  assert.equal(stand.lines()[1], "#aaaa#bb#");
  stand.input("m(5,1)");
  assert.deepEqual(stand.pointer(), { x: 5, y: 1, window: 1 });
});

Deno.test("a click in a client reaches it in its own coordinates, and the layouter whole", async () => {
  using stand = await start();
  await stand.show("a", rect(100, 50, 40, 10));
  await stand.show("b", rect(0, 0, 10, 10));
  stand.decorate(1, rect(10, 5, 40, 10));
  stand.decorate(2, rect(60, 5, 10, 10));
  await stand.bench.setRom(FOCUS_ROM, "wm -> a");
  assert.equal(stand.input("m(12,6)"), "a:focus_enter a:m(102,51)");
  assert.equal(
    stand.input("+BTN_LEFT").replaceAll(LAYOUTER, "L"),
    "L:m(12,6) L:+BTN_LEFT L:-BTN_LEFT a:+BTN_LEFT",
  );
  assert.equal(stand.input("m(62,2) m(62,6)"), "a:m(152,47) a:m(152,51)");
  assert.equal(stand.input("-BTN_LEFT"), "a:-BTN_LEFT a:leave b:m(2,1)");
});

Deno.test("input on frames and after the global key goes to the layouter", async () => {
  using stand = await start();
  await stand.show("a", rect(0, 0, 40, 10));
  stand.decorate(1, rect(10, 5, 40, 10));
  assert.deepEqual(stand.layouter.mode.displays, [{ name: "tty", ...rect(0, 0, 80, 24) }]);
  stand.input("m(9,8)");
  assert.deepEqual(stand.pointer(), { x: 9, y: 8, window: 1 });
  assert.equal(
    stand.input("+BTN_LEFT m(4,8) -BTN_LEFT").replaceAll(`${LAYOUTER}:`, ""),
    "m(9,8) m(9,8) +BTN_LEFT m(4,8) -BTN_LEFT leave leave",
  );
  assert.equal(stand.pointer(), undefined);

  const delivered = stand.input("+LEFTMETA m(20,8) +BTN_LEFT m(21,8)");
  assert.equal(
    delivered.replaceAll(`${LAYOUTER}:`, ""),
    "m(4,8) +LEFTMETA m(20,8) +BTN_LEFT m(21,8)",
  );
  assert.deepEqual(stand.pointer(), { x: 21, y: 8, window: 1 });
});

Deno.test("a client is asked for a size, may pick another, and may be asked to close again", async () => {
  using stand = await start();
  const modes: string[] = [];
  const { gui, view } = await stand.show("a", rect(0, 0, 40, 10), undefined, {
    onMode: () => modes.push(gui.mode.closed ? "close" : `${gui.mode.width}x${gui.mode.height}`),
  });
  const request = (width: number, height: number) =>
    stand.bench.setRom(RESIZE_REQUEST, [{ id: 1, width, height }]);
  await request(45, 10);
  assert.equal(stand.list()[0].width, 40);
  view.place(rect(0, 0, 44, 10));
  assert.equal(stand.list()[0].width, 44);
  await request(0, 0);
  await request(0, 0);
  await request(50, 10);
  assert.deepEqual(modes, ["45x10", "close", "close", "50x10"]);
  assert.equal(stand.list().length, 1);
});

Deno.test("the focus ROM names the focused window, or the dialog while one is open", async () => {
  using stand = await start();
  const focus = () => stand.bench.report("wm/focus", FOCUS_ROM);
  await stand.show("a", rect(0, 0, 5, 5));
  await stand.bench.setRom(WINDOW_FOCUS, 1);
  assert.equal(focus(), "wm -> a");
  await stand.bench.setRom(MODAL, "dialog");
  assert.equal(focus(), "dialog");
  await stand.bench.setRom(MODAL, undefined);
  assert.equal(focus(), "wm -> a");
});

Deno.test("each role is granted once at a time", async () => {
  using stand = await start();
  await assert.rejects(stand.connect(LAYOUTER), ServiceDenied);
  await assert.rejects(stand.connect("decorator -> frames"), ServiceDenied);
  stand.layouter[Symbol.dispose]();
  await stand.connect(LAYOUTER);
});

Deno.test("a window keeps its id and wanted size when its client comes back", async () => {
  using stand = await start();
  const first = await stand.show("a", rect(0, 0, 5, 5));
  await stand.bench.setRom(RESIZE_REQUEST, [{ id: 1, width: 9, height: 3 }]);
  first.gui[Symbol.dispose]();
  assert.equal(stand.list().length, 1);
  const { gui } = await stand.show("a", rect(0, 0, 6, 5));
  assert.deepEqual(stand.list().map(({ id, width }) => [id, width]), [[1, 6]]);
  assert.equal(gui.mode.width, 9);
});

Deno.test("ids survive a restart of wm, whatever order the clients return in", async () => {
  using stand = await start();
  const { bench } = stand;
  for (const label of "abc") await stand.show(label, rect(0, 0, 5, 5));
  await stand.remove("c");
  const old = bench.env("wm");
  old.guard(() => assert.fail("a fault in wm"))();
  const running = (name: string): boolean => bench.env(name) && bench.env(name) !== old;
  await eventually(() => ["wm", "a", "b"].every(running));
  for (const label of "dba") await stand.show(label, rect(0, 0, 5, 5));
  assert.deepEqual(stand.list().map(({ id, label }) => label + id), ["a1", "b2", "d4"]);
});
