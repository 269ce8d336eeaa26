import assert from "node:assert/strict";
import { eventually, exists, scratchFolder, SHARED, startDesktop } from "../support/script.ts";

type Desktop = Awaited<ReturnType<typeof startDesktop>>;

const CORPUS = `${SHARED}corpus/genode/`;
const ROWS = `<rules>
  <screen name="screen_1"><column><row name="up"/><row name="down"/></column></screen>
  <assign label="a" target="down"/> <assign label="b" target="up"/>
</rules>`;
const IN_ROWS = ["a 1,13,78x10", "b 1,1,78x10 focused"];

const open = (...labels: string[]) =>
  labels.map((label) => `open --name ${label} -- cat`).join("\n");

/** Runs `script`, and describes the visible windows in the order of their labels. */
async function after(desktop: Desktop, script = ""): Promise<string[]> {
  await desktop.run(script);
  return (await desktop.windows()).filter(({ visible }) => visible)
    .map(({ label, x, y, width, height, focused }) =>
      `${label} ${x},${y},${width}x${height}${focused ? " focused" : ""}`
    ).sort();
}

Deno.test("a program starts at the size of its tile", async () => {
  await using desktop = await startDesktop();
  await desktop.run(`${open("a")}\nopen --name b --hold -- stty size\nwait --in b "22 38"`);
});

Deno.test("the prefix keys focus, move, resize, maximize and float", async () => {
  await using desktop = await startDesktop();
  await desktop.run(open("a", "b"));
  assert.deepEqual(await after(desktop, "key ctrl+b h"), ["a 1,1,38x22 focused", "b 41,1,38x22"]);
  assert.deepEqual(await after(desktop, "key ctrl+b L"), ["a 41,1,38x22 focused", "b 1,1,38x22"]);
  assert.deepEqual(await after(desktop, "key ctrl+b ctrl+left ctrl+left\nsleep 700ms"), [
    "a 37,1,42x22 focused",
    "b 1,1,34x22",
  ]);
  assert.deepEqual(await after(desktop, "key ctrl+b z"), ["a 1,1,78x22 focused", "b 1,1,34x22"]);
  assert.deepEqual(await after(desktop, "key ctrl+b f"), ["a 16,5,48x14 focused", "b 1,1,78x22"]);
  assert.deepEqual(await after(desktop, "key ctrl+b m 2"), ["b 1,1,78x22 focused"]);
  assert.deepEqual(await after(desktop, "key ctrl+b n"), ["a 16,5,48x14 focused"]);
  assert.deepEqual(await after(desktop, "key ctrl+b c"), ["shell 1 1,1,78x22 focused"]);
});

Deno.test("Super and Tab move the focus, and raise only on Super's release", async () => {
  await using desktop = await startDesktop();
  await desktop.run(open("a --float", "b --float", "c --float"));
  const state = async (script: string) => {
    await desktop.run(script);
    return (await desktop.windows()).map(({ label, focused }) => focused ? `[${label}]` : label)
      .join("");
  };
  const tab = "press KEY_TAB\nrelease KEY_TAB";
  assert.equal(await state(`press KEY_LEFTMETA\n${tab}\n${tab}`), "cb[a]");
  assert.equal(await state("release KEY_LEFTMETA"), "[a]cb");
});

Deno.test("the mouse focuses, drags borders, swaps and splits", async () => {
  await using desktop = await startDesktop();
  await desktop.run(open("a", "b"));
  assert.deepEqual(await after(desktop, "mouse click 10 10"), [
    "a 1,1,38x22 focused",
    "b 41,1,38x22",
  ]);
  assert.deepEqual(await after(desktop, "mouse drag 39 10 29 10"), [
    "a 1,1,28x22 focused",
    "b 31,1,48x22",
  ]);
  assert.deepEqual(await after(desktop, "mouse drag 10 0 55 12"), [
    "a 31,1,48x22 focused",
    "b 1,1,28x22",
  ]);
  assert.deepEqual(await after(desktop, "mouse drag 40 0 15 22"), [
    "a 1,13,78x10 focused",
    "b 1,1,78x10",
  ]);
});

Deno.test("the mouse moves and resizes a float, whose program follows", async () => {
  await using desktop = await startDesktop();
  await desktop.run("open --name f --float --at 10,5,40x10");
  assert.deepEqual(await after(desktop, "mouse drag 20 4 25 6"), ["f 15,7,40x10 focused"]);
  assert.deepEqual(await after(desktop, "mouse drag 14 10 9 10"), ["f 10,7,45x10 focused"]);
  assert.deepEqual(await after(desktop, "mouse drag 55 17 50 20"), ["f 10,7,40x13 focused"]);
  await desktop.run('type "stty size\\r"\nwait "13 40"');
});

Deno.test("the buttons maximize and close, the closer only if released on it", async () => {
  await using desktop = await startDesktop();
  await desktop.run(open("a", "b"));
  assert.deepEqual(await after(desktop, "mouse click 34 0"), [
    "a 1,1,78x22 focused",
    "b 41,1,38x22",
  ]);
  assert.equal((await after(desktop, "mouse drag 77 0 60 10")).length, 2);
  assert.deepEqual(await after(desktop, "mouse click 77 0"), ["b 1,1,78x22 focused"]);
});

for (
  const name of [
    "layouter-18.11",
    "layouter-25.04",
    "layouter-floating-18.08",
    "layouter-minimal-19.02",
    "rules-25.04",
  ]
) {
  const configFile = `${CORPUS}${name}.xml`;
  Deno.test(`Genode's ${name} runs as the config`, { ignore: !exists(configFile) }, async () => {
    await using desktop = await startDesktop({ configFile });
    await desktop.run(`open --hold -- echo hello\nwait hello
      key ctrl+b 5\nexpect --not hello\nkey ctrl+b 1\nexpect hello`);
    assert.deepEqual(desktop.warnings, []);
  });
}

Deno.test("Genode's bindings carry a window, and drag it from anywhere", {
  ignore: !exists(CORPUS),
}, async () => {
  await using desktop = await startDesktop({ configFile: `${CORPUS}layouter-25.04.xml` });
  assert.deepEqual(await after(desktop, open("a")), ["a 5,3,48x14 focused"]);
  await desktop.run("key super+shift+7");
  assert.equal((await desktop.windows())[0].screen, "screen_7");
  const drag = "mouse move 28 10\npress KEY_LEFTMETA\nmouse drag 28 10 31 12\nrelease KEY_LEFTMETA";
  assert.deepEqual(await after(desktop, drag), ["a 8,5,48x14 focused"]);
});

Deno.test("a layout outlasts its script, whatever order the windows open in next", async () => {
  using state = scratchFolder();
  let saved;
  {
    await using desktop = await startDesktop({ state: state.path });
    saved = await after(
      desktop,
      `${open("a", "b", "c --down", "d --float")}\nmouse drag 39 1 29 1\nfocus a`,
    );
  }
  await using desktop = await startDesktop({ state: state.path });
  assert.deepEqual(await after(desktop, open("d", "c", "b", "a")), saved);
});

Deno.test("saving the rules file rearranges the screen, and it stays as written", async () => {
  using state = scratchFolder();
  await using desktop = await startDesktop({ state: state.path });
  await desktop.run(`${open("a", "b")}\nwait --idle`);
  state.write("rules.xml", ROWS);
  await eventually(async () => `${await after(desktop)}` === `${IN_ROWS}`);
  assert.match(await desktop.run("wait --idle\nreport rules"), /<row name="up"\/>/);
  assert.equal(state.read("rules.xml"), ROWS);
  assert.equal((await after(desktop, open("c"))).length, 3);
});

Deno.test("a damaged rules file is kept aside and reported", async () => {
  const damaged = "<rules>\n<screen name=";
  using state = scratchFolder({ "rules.xml": damaged });
  await using desktop = await startDesktop({ state: state.path, config: ROWS });
  assert.deepEqual(await after(desktop, `${open("a", "b")}\nwait --idle`), IN_ROWS);
  assert.equal(state.read("rules.damaged.xml"), damaged);
  assert.match(desktop.warnings.join(), /rules\.xml:\d+: .*rules\.damaged\.xml/);
});

Deno.test("every window is usable again after a screen of one cell", async () => {
  await using desktop = await startDesktop();
  const before = await after(desktop, open("a", "b", "c --float"));
  assert.deepEqual(await after(desktop, "resize 2x2\nresize 1x1\nresize 80x25"), before);
});

for (const name of ["layouter", "wm"]) {
  Deno.test(`layout, focus and history outlast a fault in ${name}`, async () => {
    await using desktop = await startDesktop();
    const before = await after(desktop, `${open("a", "b", "c", "d --float")}\nfocus b\nfocus a`);
    const instance = (name: string) =>
      desktop.desktop.init.children.find((child) => child.name === name)!.instance;
    const old = instance("layouter");
    instance(name)!.guard(() => assert.fail("a fault"))();
    await eventually(() => instance("layouter") && instance("layouter") !== old);
    await eventually(async () => `${await after(desktop, "wait --idle")}` === `${before}`);
    await desktop.run("action last_window");
    assert.equal((await desktop.windows()).find(({ focused }) => focused).label, "b");
  });
}

Deno.test("without frames, tiles fill the screen and a click still focuses", async () => {
  await using desktop = await startDesktop();
  assert.deepEqual(await after(desktop, `${open("a", "b")}\nframes off\nmouse click 5 5`), [
    "a 0,0,40x24 focused",
    "b 40,0,40x24",
  ]);
});

Deno.test("a split to a named side halves the focused tile, however narrow", async () => {
  await using desktop = await startDesktop();
  assert.deepEqual(await after(desktop, open("a", "b --right", "c --right", "d --right")), [
    "a 1,1,38x22",
    "b 41,1,18x22",
    "c 61,1,8x22",
    "d 71,1,8x22 focused",
  ]);
});

Deno.test("of the automatic tiles, the one opened or raised last is listed first", async () => {
  await using desktop = await startDesktop();
  const order = async (script: string) => {
    await desktop.run(script);
    return (await desktop.windows()).map(({ label }) => label).join("");
  };
  assert.equal(await order(`${open("a", "b", "c")}\nfocus a`), "acb");
  assert.equal(await order(open("d")), "dacb");
  assert.equal(await order("key ctrl+b tab tab"), "dacb");
  assert.equal(await order("sleep 600ms"), "cdab");
});

Deno.test("the first next_layout changes tiles that are columns already", async () => {
  await using desktop = await startDesktop();
  assert.deepEqual(await after(desktop, `${open("a", "b")}\nkey ctrl+b =`), [
    "a 1,1,78x10",
    "b 1,13,78x10 focused",
  ]);
});

Deno.test("a float that hangs over the left edge shows its label", async () => {
  await using desktop = await startDesktop();
  await desktop.run(open("overhang --at -15,3,40x4"));
  assert.match((await desktop.frame()).split("\n")[2], /^━ overhang ━+ □ {2}× ╮$/);
});

Deno.test("a narrow frame shows the program's title before its label and buttons", async () => {
  await using desktop = await startDesktop();
  await desktop.run(
    String.raw`open --name window --at 1,1,12x2 -- sh -c 'printf "\033]2;building\007ok"; cat'
    wait ok`,
  );
  assert.match(await desktop.frame(), /^╭━ building ━╮\n/);
});

Deno.test("a narrow frame shows the exit status before its buttons", async () => {
  await using desktop = await startDesktop();
  await desktop.run("open --name b --hold --at 1,1,16x2 -- sh -c 'exit 127'\nwait --exit b");
  assert.match(await desktop.frame(), /^╭ b ━+ exit 127 ╮\n/);
});

Deno.test("a float opened on a tiny screen is usable once that grows", async () => {
  await using desktop = await startDesktop({ size: "1x1" });
  assert.deepEqual(await after(desktop, `${open("a --float")}\nresize 80x25`), [
    "a 1,1,20x5 focused",
  ]);
});

Deno.test("more rules than the limit are refused, in a config and in the saved file", async () => {
  const rules = (count: number) => `<rules>${"<screen/>\n".repeat(count)}</rules>`;
  await assert.rejects(startDesktop({ config: rules(2001) }), /config.xml:2001: .*limit of 2000/);
  using state = scratchFolder({ "rules.xml": rules(8001) });
  await using desktop = await startDesktop({ state: state.path });
  assert.deepEqual(await after(desktop, open("a")), ["a 1,1,78x22 focused"]);
  assert.match(desktop.warnings.join(), /rules.xml:8001: .*limit of 8000.*rules.damaged.xml/);
});
