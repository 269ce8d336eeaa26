/** Finding one's way: the hints, the switcher, the palette, help and renaming. */
import assert from "node:assert/strict";
import { COMMANDS } from "../../components/control/table.ts";
import { startDesktop } from "../support/script.ts";

type Desktop = Awaited<ReturnType<typeof startDesktop>>;

const THREE = ["alpha", "beta", "gamma"].map((name) => `open --name ${name} -- cat`).join("\n");
const OWN_KEYS = `<config>
  <press key="alt+i" command="open -- top"/>
  <press key="KEY_SCREEN"><press key="t" action="none"/><press key="N" command="open"/></press>
</config>`;

const focused = async (desktop: Desktop) =>
  (await desktop.windows()).find(({ focused }) => focused);

Deno.test("the box of keys comes after a pause, from the live tree, and goes with the key", async () => {
  await using desktop = await startDesktop({ config: OWN_KEYS, size: "80x24" });
  await desktop.run('open -- cat\nkey ctrl+b\nexpect --not "New shell"\nsleep 500ms');
  const shown = await desktop.frame();
  for (
    const hint of ["N New shell", "1-9 Go to screen", "m 1-9 Move to screen", "HJKL Move", "Q Quit"]
  ) {
    assert.ok(shown.includes(hint), `${hint}\n${shown}`);
  }
  await desktop.run('key esc\nexpect --not "New shell"');
});

Deno.test("the switcher follows Tab, and goes when the global key comes up", async () => {
  await using desktop = await startDesktop();
  await desktop.run(`${THREE}
    press KEY_LEFTMETA
    key tab
    expect "› beta"
    key tab
    expect "› alpha"
    release KEY_LEFTMETA
    expect --not ›
    key ctrl+b tab
    expect "› gamma"`);
});

Deno.test("the palette takes what is typed right after its key, and so does the window it opens", async () => {
  await using desktop = await startDesktop();
  await desktop.run(
    `${THREE}\ninput "\\x02 open --name 'my job' -- cat\\rhello\\r"\nwait --in "my job" hello`,
  );
  await desktop.run('expect --not --in gamma --regex "\\\\w"\ninput "\\x02:alph\\r"');
  assert.equal((await focused(desktop)).label, "alpha");
});

Deno.test("the palette finds an action by its words, and shows its key", async () => {
  await using desktop = await startDesktop();
  await desktop.run(`${THREE}\npalette\ntype "float"`);
  assert.match(await desktop.frame(), /› Float or tile .* ctrl\+b f /);
  await desktop.run("key enter");
  assert.equal((await focused(desktop)).floating, true);
});

Deno.test("the palette completes a command, shows its usage, and asks for what it lacks", async () => {
  await using desktop = await startDesktop();
  await desktop.run(`${THREE}
    palette
    type "captur\\t"
    expect "capture [--history]"
    key ctrl+u
    type "focus\\r"
    expect "focus LABEL"
    type "beta\\r"`);
  assert.equal((await focused(desktop)).label, "beta");
});

Deno.test("a line that fails in the palette says why", async () => {
  await using desktop = await startDesktop();
  await desktop.run(`${THREE}\npalette\ntype "focus btea\\r"\nexpect 'did you mean "beta"'`);
  await desktop.run(`palette\ntype "rename 'x\\r"\nexpect "never closed"`);
});

Deno.test("the window picker starts at the last window, and reaches other screens", async () => {
  await using desktop = await startDesktop();
  await desktop.run(`${THREE}\nkey ctrl+b w enter`);
  assert.equal((await focused(desktop)).label, "beta");
  await desktop.run('action screen screen_2\npick-window\ntype "alp\\r"');
  const { label, visible } = await focused(desktop);
  assert.deepEqual([label, visible], ["alpha", true]);
});

Deno.test("help shows the live keys, filters, and keeps the keys from the window", async () => {
  await using desktop = await startDesktop({ config: OWN_KEYS });
  await desktop.run(`open --name cat -- cat
    key ctrl+b ?
    expect --regex "alt\\\\+i +open -- top"
    expect --regex " N +New shell"
    type "/quit"
    expect --regex "Q +Quit"
    expect --not "New shell"
    key esc ctrl+b ? q
    expect --not Help
    expect --not --in cat q`);
});

Deno.test("help prints every command for a script", async () => {
  await using desktop = await startDesktop();
  const help = await desktop.run("help");
  for (const { summary } of COMMANDS) assert.ok(help.includes(summary), summary);
  assert.match(await desktop.run("help rename"), /^Usage\n {2}rename .*TITLE/);
  await assert.rejects(desktop.run("help renam"), /did you mean "rename"/);
});

Deno.test("renaming changes only the title, and an empty one restores the program's", async () => {
  await using desktop = await startDesktop();
  const titles = async () =>
    (await desktop.windows()).map(({ label, title }) => `${label}=${title}`).sort();
  await desktop.run(
    `open --name a -- sh -c 'printf "\\033]2;own\\007"; cat'\nwait own\nopen --name b -- cat`,
  );
  await desktop.run(`rename a "x\\e<y>"\nkey ctrl+b ,\ntype "new one\\r"`);
  assert.deepEqual(await titles(), ["a=x<y>", "b=new one"]);
  await desktop.run('rename --window a ""\nrename\ntype "z"\nkey esc');
  assert.deepEqual(await titles(), ["a=own", "b=new one"]);
});

Deno.test("a named theme colours the frames, and the config's own colour goes before it", async () => {
  for (
    const [attrs, sgr] of [['name="Nord"', "38;2;136;192;208"], [
      'name="nord" accent="#010203"',
      "38;2;1;2;3",
    ]]
  ) {
    await using desktop = await startDesktop({ config: `<config><theme ${attrs}/></config>` });
    assert.ok(
      (await desktop.run("open -- cat\nframe --format ansi")).split("╭")[0].includes(sgr),
      attrs,
    );
  }
  await using plain = await startDesktop({ config: '<config><theme name="mono"/></config>' });
  assert.doesNotMatch(
    await plain.run("open -- cat\npalette\nframe --format ansi"),
    /[[;][349]\d[;m]/,
  );
});
