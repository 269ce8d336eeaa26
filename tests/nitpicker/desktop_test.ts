/** Nitpicker's features as a user meets them, on whole desktops. */
import assert from "node:assert/strict";
import { eventually, exists, ROOT, SHARED, startDesktop } from "../support/script.ts";

type Desktop = Awaited<ReturnType<typeof startDesktop>>;

const PROD = `<domain name="prod" layer="2" color="#ff0000"/>
  <policy label_prefix="prod" domain="prod"/>`;
/** The tint of a red domain on a black background, as SGR parameters. */
const RED_TINT = "48;2;63;0;0";

async function focused(desktop: Desktop): Promise<string> {
  return (await desktop.windows()).find((window) => window.focused).label;
}

/** Checks that windows are seen, framed, focused by a click and typed into, and dialogs on top. */
async function assertUsable(desktop: Desktop): Promise<void> {
  await desktop.run("open --name one -- sleep 99\nopen --name two -- sleep 99\ntype 'for two'");
  const { x, y, height } = (await desktop.windows()).find(({ label }) => label === "one");
  await desktop.run(`mouse click ${x + 1} ${y + height - 1}
    type "\\r\\rfor one"
    wait --in one "for one"
    wait --in two "for two"
    wait "for one"`);
  assert.equal(await focused(desktop), "one");
  const lines = (await desktop.frame()).split("\n");
  assert.match(lines[y - 1], /one.*two/);
  assert.match(lines[y + height - 1], /^\s*[│┃]/);

  await desktop.run("key ctrl+b z\nkey ctrl+b ,\ntype 'my name'\nexpect 'my name'\nkey enter");
  const [front] = await desktop.windows();
  assert.ok(front.maximized);
  assert.match(front.title, /my name/);
}

for (const year of ["17.05", "18.11", "25.04"]) {
  const configFile = `${SHARED}corpus/genode/nitpicker-${year}.xml`;
  Deno.test({
    name: `Genode's nitpicker config of ${year} gives a usable desktop`,
    ignore: !exists(configFile),
    async fn() {
      await using desktop = await startDesktop({ configFile });
      await assertUsable(desktop);
      assert.deepEqual(desktop.warnings, []);
    },
  });
}

const CONFIGS = {
  "a bare catch-all domain": `<domain name="all" layer="0"/><default-policy domain="all"/>`,
  "the older format": `<domain name="" layer="3" xray="frame"/><policy label="" domain=""/>
    <global-key name="KEY_SCREEN" label="wm -> decorator"/>`,
  "sizes in pixels":
    `<domain name="d" layer="7" ypos="32" height="-32"/><default-policy domain="d"/>`,
  "windows far behind the frames": `<domain name="d" layer="9"/><policy label="one" domain="d"/>`,
  "a policy for no domain": `<default-policy domain="missing"/>`,
  "a broken built-in domain": `<domain name="desktop"/><domain name="overlay"/>`,
};
for (const [name, config] of Object.entries(CONFIGS)) {
  Deno.test(`the desktop stays usable under ${name}`, async () => {
    await using desktop = await startDesktop({ config: `<config>${config}</config>` });
    await assertUsable(desktop);
  });
}

Deno.test("the desktop keeps to the area of the default domain", async () => {
  await using desktop = await startDesktop({
    config: `<config>
      <domain name="d" layer="2" xpos="10" width="-10"/> <default-policy domain="d"/>
    </config>`,
  });
  await assertUsable(desktop);
  const [{ x, width }] = await desktop.windows();
  assert.deepEqual([x, width], [11, 68]);
});

Deno.test("a window in a domain of its own is labelled, and tinted until it is clicked", async () => {
  await using desktop = await startDesktop({ config: `<config>${PROD}</config>` });
  await desktop.run("open --name prod1 -- cat\nopen --name other -- cat\nexpect 'wm -> prod1'");
  await desktop.run("expect --not 'wm -> other'");
  assert.ok((await desktop.run("frame --format ansi")).includes(RED_TINT));
  await desktop.run("mouse click 5 9\ntype typed\nwait --in prod1 typed");
  assert.ok(!(await desktop.run("frame --format ansi")).includes(RED_TINT));
  assert.match(
    await desktop.run("report nitpicker/focus"),
    /label="wm -> prod1" color="#ff0000" domain="prod"/,
  );
});

Deno.test("the example tints the windows labelled prod red", async () => {
  await using desktop = await startDesktop({ configFile: `${ROOT}config/examples/prod-red.xml` });
  assert.deepEqual(desktop.warnings, []);
  assert.ok((await desktop.run("frame --format ansi")).includes(RED_TINT));
  await desktop.run("close 'prod shell'");
  assert.ok(!(await desktop.run("frame --format ansi")).includes(RED_TINT));
});

Deno.test("a window in a lower layer stays in front with its frame, and takes the clicks", async () => {
  await using desktop = await startDesktop({
    config: `<config>
      <domain name="top" layer="1" content="client" label="no"/> <policy label="pin" domain="top"/>
    </config>`,
  });
  await desktop.run(`open --name pin --float --at 10,5,20x5 -- cat
    open --name big --float --at 5,2,60x15 -- cat`);
  assert.match((await desktop.frame()).split("\n")[4], /pin/);
  await desktop.run("mouse click 12 7");
  assert.equal(await focused(desktop), "pin");
});

for (const focus of ["transient", "none"]) {
  Deno.test(`a click in a window of a domain with focus="${focus}" leaves the focus`, async () => {
    await using desktop = await startDesktop({
      config: `<config>
        <domain name="d" layer="2" focus="${focus}"/> <policy label="side" domain="d"/>
      </config>`,
    });
    await desktop.run("open --name side -- cat\nopen --name main -- cat\nmouse click 5 9");
    assert.equal(await focused(desktop), "main");
    await desktop.run("type still\nwait --in main still");
  });
}

Deno.test("X-ray labels every window where it can be seen, and leaves no trace", async () => {
  await using desktop = await startDesktop();
  await desktop.run("open --name under -- cat\nopen --name over --float --at 20,1,40x4 -- cat");
  const windows = async () => (await desktop.frame()).split("\n").slice(0, 24);
  const before = await windows();
  await desktop.run("key ctrl+b X");
  const lines = await windows();
  assert.match(lines[1], /wm -> under.*[│┃].*wm -> over/);
  await desktop.run("key ctrl+b X");
  assert.deepEqual(await windows(), before);
});

Deno.test("the global keys handler's report switches X-ray", async () => {
  await using desktop = await startDesktop({
    config: `<config>
      <global-key name="KEY_F7" label="global_keys_handler -> input"/>
      <bool name="peek"/> <report name="xray"><bool name="peek"/></report>
      <press name="KEY_F7" bool="peek" change="on"/> <release name="KEY_F7" bool="peek" change="off"/>
    </config>`,
  });
  await desktop.run("open --name w -- cat\npress KEY_F7\nexpect 'wm -> w'\nrelease KEY_F7");
  assert.doesNotMatch(await desktop.frame(), /wm -> w/);
});

Deno.test("kill mode ends the program that is clicked, by content or frame", async () => {
  await using desktop = await startDesktop({
    config: `<config><global-key name="KEY_F9" operation="kill"/></config>`,
  });
  await desktop.run(`open --name held --hold -- sh -c 'trap "" HUP TERM; echo deaf; exec sleep 99'
    wait deaf
    open --name spared -- cat
    open --name framed --float --at 50,5,20x5 -- cat`);
  const { pid } = (await desktop.windows()).find(({ label }) => label === "held");
  await desktop.run("key f9\nmouse click 5 24\nkey f9\nmouse click 49 7\nkey f9\nmouse click 5 9");
  await eventually(async () => (await desktop.windows()).length === 1);
  await eventually(() => !exists(`/proc/${pid}`));
  await desktop.run("type alive\nwait --in spared alive");
});

Deno.test("a window's frame cuts wide characters cleanly, also when they are printed again", async () => {
  await using desktop = await startDesktop();
  await desktop.run(`open --name low --float --at 1,2,10x3 -- sh -c 'stty raw -echo; echo ok; cat'
    wait --in low ok
    send low "\\e[H日本語です"
    wait 日本語です
    open --name up --float --at 5,1,2x6 -- cat
    send low "\\e[H日本語です\\e[3Hx"
    wait --in low x`);
  assert.match((await desktop.frame()).split("\n")[2], /^.日 [│┃] {2}[│┃] す/);
  await desktop.run("close up\nwait 日本語です");
});

Deno.test("a program gets press, drag and release in its own coordinates", async () => {
  await using desktop = await startDesktop();
  const program = String.raw`stty raw -echo; printf "\033[?1002;1006hready"; exec cat -v`;
  await desktop.run(String.raw`open --name m --float --at 10,5,60x10 -- sh -c '${program}'
    wait ready
    open --name other --float --at 10,18,20x3 -- cat
    input "\e[<0;13;7M\e[<32;14;7M\e[<0;14;7m\e[<35;15;7M."
    wait --in m .`);
  assert.equal((await desktop.run("capture m")).trim(), "ready^[[<0;3;2M^[[<32;4;2M^[[<0;4;2m.");
});

Deno.test("windows take input again after the screen was one cell", async () => {
  await using desktop = await startDesktop({ size: "1x1" });
  for (const n of [1, 2, 3]) await desktop.run(`open --name w${n} --float -- cat`);
  await desktop.run(
    "key ctrl+b X\nresize 80x24\nresize 2x2\nframe\nresize 1x1\nframe\nresize 80x24",
  );
  for (const n of [1, 2, 3]) await desktop.run(`focus w${n}\ntype ${n}\nwait --in w${n} ${n}`);
  assert.deepEqual(desktop.warnings, []);
});

Deno.test("a program's copy works in any domain without a key press, and outlives it", async () => {
  await using desktop = await startDesktop({ config: `<config>${PROD}</config>` });
  const program = String.raw`printf "\033]52;c;${btoa("souvenir")}\007done"; exec cat`;
  await desktop.run(`open --name reader -- cat
    open --name prod -- sh -c '${program}'
    wait Copied
    close prod
    key ctrl+b ]
    wait --in reader souvenir`);
});
