import assert from "node:assert/strict";
import { formatTime, untilNextTick } from "../../components/panel/clock.ts";
import { eventually, startDesktop } from "../support/script.ts";

type Desktop = Awaited<ReturnType<typeof startDesktop>>;

const rows = async (desktop: Desktop) => (await desktop.frame()).split("\n").slice(0, -1);
const panel = async (desktop: Desktop) => (await rows(desktop)).at(-1)!;
const TWO_SCREENS = "open --name one -- cat\nopen --name two --screen screen_3 -- cat";

Deno.test("the panel shows the screens in use, the focused title and the key for help", async () => {
  await using desktop = await startDesktop({ config: '<config prefix="Ctrl+A"/>' });
  await desktop.run(`${TWO_SCREENS}\nname-screen logs\nrename tail`);
  assert.match(await panel(desktop), /^ {2}1 \[3 logs\] {2}two tail +ctrl\+a \? help$/);
});

Deno.test("a click on a screen goes there, and the wheel goes on", async () => {
  await using desktop = await startDesktop();
  await desktop.run(`${TWO_SCREENS}\nmouse click 2 24`);
  assert.match(await panel(desktop), /^ \[1\] 3 +one /);
  await desktop.run("mouse wheel 40 24 down");
  assert.doesNotMatch(await panel(desktop), /\[1\]/);
});

Deno.test("output and bells on another screen are marked until it is visited", async () => {
  await using desktop = await startDesktop();
  await desktop.run(TWO_SCREENS);
  // What a program prints right after a resize does not count.
  await eventually(async () => (await desktop.run('send one "x\\n"\nframe')).includes(" 1•[3]"));
  await desktop.run('send one "\\x07\\n"\nwait 1!\nfocus one');
  await eventually(async () => /^ \[1\] 3 /.test(await panel(desktop)));
});

Deno.test("hints show at once while the global key is down, and follow the chord", async () => {
  await using desktop = await startDesktop();
  await desktop.run("open -- cat\nkey ctrl+b");
  assert.match(await panel(desktop), /ctrl\+b +t new {2}←↓↑→ focus {2}x close .*\? help$/);
  await desktop.run("key m");
  assert.match(await panel(desktop), /ctrl\+b m +1-9 move to screen$/);
  await desktop.run("key esc");
  assert.match(await panel(desktop), /ctrl\+b \? help$/);
});

Deno.test("modes have badges, and a click on one ends it", async () => {
  await using desktop = await startDesktop();
  await desktop.run("open -- cat\nsync on\nlock on");
  const shown = await panel(desktop);
  assert.match(shown, /LOCK +SYNC +ctrl\+g unlock$/);
  await desktop.run(`mouse click ${shown.indexOf("LOCK")} 24`);
  assert.doesNotMatch(await panel(desktop), /LOCK/);
});

Deno.test("a notice takes the title's place for a few seconds", async () => {
  await using desktop = await startDesktop();
  await desktop.run('open --name one -- cat\nnotify "built it"');
  assert.match(await panel(desktop), /\[1\] +built it /);
  await desktop.run("sleep 3300ms");
  assert.match(await panel(desktop), /\[1\] +one /);
});

Deno.test("on a narrow screen a notice takes the whole panel, and covers no window", async () => {
  await using desktop = await startDesktop({ size: "20x6" });
  await desktop.run("open --name one -- cat");
  const windows = (await rows(desktop)).slice(0, 5);
  await desktop.run('notify "the build is done"');
  assert.equal(await panel(desktop), " the build is done");
  await desktop.run('notify "the build is done, and so are the tests"');
  assert.equal(await panel(desktop), "the build is done, …");
  assert.deepEqual((await rows(desktop)).slice(0, 5), windows);
});

Deno.test("a click on a message's box reaches the window under it", async () => {
  await using desktop = await startDesktop();
  await desktop.run(
    `open --name left -- cat\nopen --name right -- cat\nnotify "${"long ".repeat(30)}"`,
  );
  assert.match((await rows(desktop))[21], /long long/);
  await desktop.run("mouse click 10 21");
  assert.equal((await desktop.windows()).find(({ focused }) => focused).label, "left");
});

Deno.test("a typo in the config is readable in full on a narrow screen, and the rest applies", async () => {
  await using desktop = await startDesktop({
    size: "40x16",
    config:
      `<config>\n<theme frames="ascii"/>\n<press key="alt+f" action="togle_float"/>\n</config>`,
  });
  const words = (await desktop.frame()).replace(/[|\s]/g, "");
  assert.match(desktop.warnings[0], /config\.xml:3: .*"togle_float".*"toggle_float"/);
  assert.ok(words.includes(desktop.warnings[0].replace(/\s/g, "")), words);
  await desktop.run("key ctrl+b esc\nexpect --not togle");
});

Deno.test("the panel can go to the top, with other items, or go altogether", async () => {
  await using desktop = await startDesktop({
    config: `<config><start name="panel"><config position="top">
      <left><text>staging</text><clock/></left><right><session/><screens/></right>
    </config></start></config>`,
  });
  await desktop.run("open -- cat");
  assert.match((await rows(desktop))[0], /^ staging +\[1\]$/);
  assert.equal((await desktop.windows())[0].y, 2);
  await desktop.run("panel off");
  const [{ y, height }] = await desktop.windows();
  assert.deepEqual([y, height], [1, 23]);
});

Deno.test("the current screen stays in the panel however narrow that is", async () => {
  await using desktop = await startDesktop();
  for (let n = 1; n <= 9; n++) await desktop.run(`action screen screen_${n}\nname-screen name${n}`);
  await desktop.run("action screen screen_5");
  for (const width of [60, 30, 20, 12, 9]) {
    await desktop.run(`resize ${width}x5`);
    assert.match(await panel(desktop), /\[5 name5\]/, `${width}`);
  }
  await desktop.run("resize 1x1\nkey ctrl+b\nframe\nkey esc\nresize 80x25");
  assert.deepEqual(desktop.warnings, []);
});

Deno.test("the clock fills in its format, and sleeps until that reads differently", () => {
  const date = new Date(2031, 0, 5, 9, 7, 20, 250);
  assert.equal(
    formatTime(date, "%a %d %b %Y-%m %H:%M:%S 100%% %q"),
    "Sun 05 Jan 2031-01 09:07:20 100% %q",
  );
  assert.deepEqual([untilNextTick(date), untilNextTick(date, "%S")], [39_750, 750]);
});
