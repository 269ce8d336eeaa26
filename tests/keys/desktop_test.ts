import assert from "node:assert/strict";
import { OuterTerminal } from "../support/outer_terminal.ts";
import {
  eventually,
  exists,
  installed,
  ROOT,
  scratchFolder,
  SHARED,
  startDesktop,
} from "../support/script.ts";

type Desktop = Awaited<ReturnType<typeof startDesktop>>;

/** Each window shows what it gets, control characters included. */
const ECHO = `sh -c 'stty raw -echo; printf "ready:"; exec cat -v'`;
const opening = (label: string, flags = ""): string =>
  `open --name ${label} ${flags} -- ${ECHO}\nwait --in ${label} ready:\n`;
const THREE = ["a", "b", "c"].map((label, i) => opening(label, `--float --at ${i + 2},3,40x8`))
  .join("");
const SUPER_DOWN = String.raw`input "\e[57444;9u"`;
const SUPER_UP = String.raw`input "\e[57444;1:3u"`;
const SUPER_TAB = String.raw`input "\e[9;9u\e[9;9:3u"`;

/** Runs a script, and returns the labels, front first, with the focused one in capitals. */
async function stackAfter(desktop: Desktop, script: string): Promise<string> {
  await desktop.run(script);
  const windows = await desktop.windows();
  return windows.map(({ label, focused }) => focused ? label.toUpperCase() : label).join("");
}

Deno.test("Super+Tab Tab moves the focus twice, and raises only on Super's release", async () => {
  await using desktop = await startDesktop();
  assert.equal(await stackAfter(desktop, `${THREE}${SUPER_DOWN}\n${SUPER_TAB}`), "cBa");
  assert.equal(await stackAfter(desktop, SUPER_TAB), "cbA");
  assert.equal(await stackAfter(desktop, SUPER_UP), "Acb");
});

Deno.test("Ctrl+B Tab Tab does the same from legacy bytes", async () => {
  await using desktop = await startDesktop();
  assert.equal(await stackAfter(desktop, THREE + String.raw`input "\x02\t\t"`), "cbA");
  assert.equal(await stackAfter(desktop, "sleep 600ms"), "Acb");
  assert.equal(await stackAfter(desktop, String.raw`input "\x02\thi\t"`), "Cab");
  await desktop.run("wait --in c ready:hi");
});

Deno.test("a release lost to a focus change leaves no key stuck", async () => {
  await using desktop = await startDesktop();
  await desktop.run(`${opening("a")}${SUPER_DOWN}`);
  assert.match(await desktop.run("report nitpicker/keystate"), /KEY_SCREEN/);
  await desktop.run(String.raw`input "\e[O\e[I"`);
  assert.doesNotMatch(await desktop.run("report nitpicker/keystate"), /KEY_/);
  assert.equal(await stackAfter(desktop, "type tx\nwait --in a ready:tx"), "A");
});

Deno.test("a script holds the global key under either name", async () => {
  await using desktop = await startDesktop();
  await desktop.run(THREE);
  assert.equal(await stackAfter(desktop, "press KEY_SCREEN\nkey tab tab"), "cbA");
  assert.equal(await stackAfter(desktop, "release KEY_SCREEN"), "Acb");
  const back = "press KEY_LEFTMETA\npress KEY_LEFTSHIFT\nkey tab\nrelease KEY_LEFTSHIFT";
  assert.equal(await stackAfter(desktop, `${back}\nrelease KEY_LEFTMETA`), "Bac");
});

Deno.test("the program gets the prefix typed twice, and all of a paste", async () => {
  await using desktop = await startDesktop();
  await desktop.run(
    opening("a") + String.raw`key ctrl+b ctrl+b ctrl+b q 1
    input "\e[200~\x02t\e[201~"
    type 2
    wait --in a 2`,
  );
  assert.match(await desktop.run("capture a"), /ready:\^B1\^Bt2/);
  assert.equal((await desktop.windows()).length, 1);
});

Deno.test("lock mode gives the prefix to the program until Ctrl+G", async () => {
  await using desktop = await startDesktop({ config: `<config prefix="ctrl+a"/>` });
  await desktop.run(
    opening("a") + String.raw`input "\x01\x07\x01t\x07\x02\x01f"
    wait --in a ready:^At^B`,
  );
  assert.deepEqual((await desktop.windows()).map(({ floating }) => floating), [true]);
});

Deno.test("direct shortcuts run actions and commands without the prefix", async () => {
  await using desktop = await startDesktop({
    config: `<config><press key="alt+h" action="focus_left"/>
      <press key="f5" command="open --name c -- cat"/></config>`,
  });
  await desktop.run(opening("a") + opening("b", "--right"));
  assert.match(await stackAfter(desktop, String.raw`input "\ehx\ey"`), /A/);
  await desktop.run("wait --in a ready:x^[y");
  assert.match(await stackAfter(desktop, "key f5"), /C/);
});

Deno.test("a global key switches X-ray from a legacy terminal", async () => {
  await using desktop = await startDesktop({
    config: `<config><global-key name="KEY_F8" label="global_keys_handler -> input"/>
      <bool name="pin"/> <press name="KEY_F8" bool="pin" change="toggle"/>
      <report name="xray"><bool name="pin"/></report></config>`,
  });
  const before = await desktop.run(`${opening("a")}frame --format ansi`);
  assert.notEqual(await desktop.run(`input "\\e[19~"\nframe --format ansi`), before);
  assert.match(await desktop.run("report global_keys_handler/xray"), /enabled="yes"/);
});

const LAYOUTER_25_04 = `${SHARED}corpus/genode/layouter-25.04.xml`;

Deno.test("Genode's keys carry a window to another screen, beside the built-in keys", {
  ignore: !exists(LAYOUTER_25_04),
}, async () => {
  await using desktop = await startDesktop({ configFile: LAYOUTER_25_04 });
  const screens = async (script: string): Promise<string[]> => {
    await desktop.run(script);
    return (await desktop.windows()).filter(({ visible }) => visible).map(({ screen }) => screen);
  };
  assert.deepEqual(await screens(`${opening("a")}key super+shift+2`), ["screen_2"]);
  assert.deepEqual(await screens(String.raw`input "\x02#"`), ["screen_3"]);
  assert.deepEqual(await screens("key ctrl+b 1"), []);
  assert.deepEqual(await screens(`key ctrl+b '"'`), ["screen_1"]);
});

Deno.test("with Genode's keys, Super and the left button drag a window by its content", {
  ignore: !exists(LAYOUTER_25_04),
}, async () => {
  await using desktop = await startDesktop({ configFile: LAYOUTER_25_04 });
  await desktop.run(`${opening("a", "--float --at 10,5,40x10")}press KEY_SCREEN
    mouse drag 30 10 35 12
    release KEY_SCREEN`);
  assert.deepEqual((await desktop.windows()).map(({ x, y }) => [x, y]), [[15, 7]]);
});

Deno.test("the example's Alt keys go through Vim's splits first", {
  ignore: !installed("vim"),
}, async () => {
  const config = Deno.readTextFileSync(`${ROOT}config/examples/alt-keys.xml`);
  using folder = scratchFolder({ vimrc: /set title[^]*endfor/.exec(config)![0] });
  // Vim calls `nitwm ctl`, which needs a real session.
  await using terminal = new OuterTerminal({ config, size: { width: 120, height: 25 } });
  const focusOn = (label: string): Promise<unknown> =>
    eventually(async () => {
      const { stdout } = await terminal.nitwm("ctl", "windows", "--json");
      return JSON.parse(stdout)
        .some((window: Record<string, unknown>) => window.focused && window.label === label);
    });
  await terminal.waitFor("$");
  const vim = `vim -N -n -i NONE -u ${folder.path}/vimrc -O one two`.split(" ");
  await terminal.nitwm("ctl", "open", "--name", "vim", "--right", "--", ...vim);
  await terminal.waitFor("one - VIM");
  terminal.send("\x1bl");
  await terminal.waitFor("two - VIM");
  terminal.send("\x1bh");
  await terminal.waitFor("one - VIM");
  await focusOn("vim");
  terminal.send("\x1bh");
  await focusOn("shell 1");
  terminal.send("\x1bl");
  await focusOn("vim");
});

Deno.test("a loss of focus releases the keys of the press command too", async () => {
  await using desktop = await startDesktop();
  await desktop.run(String.raw`${opening("a")}press KEY_SCREEN
    input "\e[O"
    type t
    wait ready:t`);
  assert.equal((await desktop.windows()).length, 1);
});

const PIN = `<bool name="pin"/> <press name="KEY_F8" bool="pin" change="toggle"/>
  <report name="pinned" delay_ms="50"> <bool name="pin"/> </report>`;

Deno.test("a config that is only the global keys handler's gets its keys", async () => {
  await using desktop = await startDesktop({ config: `<config>${PIN}</config>` });
  const report = "report global_keys_handler/pinned";
  assert.equal(await desktop.run(report), "<empty/>\n");
  await desktop.run(`${opening("a")}key f8 x\nwait ready:x\nsleep 50ms`);
  assert.equal(await desktop.run(report), '<pinned enabled="yes"/>\n');
  assert.deepEqual(desktop.warnings, []);
});

Deno.test("a config that routes keys to the handler itself gets no others", async () => {
  const route = '<global-key name="KEY_F7" label="global_keys_handler -> input"/>';
  await using desktop = await startDesktop({ config: `<config>${route}${PIN}</config>` });
  await desktop.run(`${opening("a")}key f8\nwait "ready:^[[19~"`);
});

Deno.test("unlock names the key that ends lock mode", async () => {
  const config = '<config><start name="event_filter"><config unlock="f12"/></start></config>';
  await using desktop = await startDesktop({ config });
  await desktop.run(`${opening("a")}lock on\nkey ctrl+b t ctrl+g\nwait ready:^Bt^G`);
  assert.match(await desktop.frame(), /LOCK +f12 unlock/);
  await desktop.run("key f12 ctrl+b t");
  assert.equal((await desktop.windows()).length, 2);
});

Deno.test("a quoted word in the palette is no flag", async () => {
  await using desktop = await startDesktop();
  await desktop.run(String.raw`${opening("a")}palette
    type "send a '--word'\r"
    wait ready:--word`);
});
