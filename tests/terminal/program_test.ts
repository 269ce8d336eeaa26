import assert from "node:assert/strict";
import { eventually, runScript, scratchFolder, startDesktop } from "../support/script.ts";
import { assertFails, captured, desktopFor, numbered, openProbe, shown } from "./support.ts";

Deno.test("a program starts with its final size, its label and its variables, and follows resizes", async () => {
  await using desktop = await startDesktop({ files: { "sub/x": "" } });
  await desktop.run(`open
    open --name b --cwd sub --env K=V -- sh -c 'echo $(stty size) $NITWM_WINDOW $K *; exec sh'
    wait '22 38 b V x'
    resize 1x1
    resize 100x31
    type "stty size\\r"
    wait '28 48'`);
});

Deno.test("a window goes with its program unless it is held, and Enter runs that again", async () => {
  await using desktop = await desktopFor(30, 3);
  await desktop.run("open --name gone -- false\nwait --exit gone");
  assert.deepEqual(await desktop.windows(), []);
  await desktop.run(`open --name a --hold -- sh -c 'echo >>runs; wc -l <runs; exit 3'
    wait --exit a
    expect 'exit 3'`);
  assert.deepEqual(await shown(desktop), ["1", "", ""]);
  await desktop.run("type x\nkey enter\nwait --exit a");
  assert.deepEqual(await shown(desktop), ["1", "2", ""]);
  assert.equal((await desktop.windows())[0].exit_status, 3);
});

Deno.test("a program that cannot start fails the command, or says why in its start's window", async () => {
  const config = '<config><start name="a" command="true" cwd="/no/such/folder"/></config>';
  await using desktop = await startDesktop({ config });
  await desktop.run("expect --in a /no/such/folder\nexpect 'exit 127'");
  await assertFails(desktop.run("open -- no-such-program"), /Cannot run "no-such-program"/);
  assert.equal((await desktop.windows()).length, 1);
});

Deno.test("a start's window stays after a failure, and through restarts", async () => {
  await using desktop = await startDesktop({
    config: `<config>
      <start name="fine" command="true"/>
      <start name="failed" command="echo oops; exit 4"/>
      <start name="flaky" restart="on-failure" command="[ -e once ] &amp;&amp; exec sh; touch once; echo first; exit 1"/>
    </config>`,
  });
  await desktop.run(
    "wait --exit fine\nwait 'exit 4'\nwait --in flaky '$'\nexpect --in flaky first",
  );
  assert.deepEqual((await desktop.windows()).map(({ label }) => label).sort(), ["failed", "flaky"]);
});

Deno.test("respawn ends the program, and gives the new one fresh modes", async () => {
  await using desktop = await desktopFor(30, 5);
  await desktop.run(String.raw`open --name a
    type "printf 'old\\n\\033[?1049h\\033[>1u\\033[?1000h%s' $((6*7)); cat\r"
    wait 42`);
  const [{ pid }] = await desktop.windows();
  await desktop.run(String.raw`respawn a
    wait --in a --regex '^old\n\$$'
    mouse click 2 2
    type "echo $((5*7))\r"
    wait --in a --regex '^35$'`);
  assert.notEqual((await desktop.windows())[0].pid, pid);
});

Deno.test("ready waits for its pattern, whatever the colours, and log takes the lines", async () => {
  await using desktop = await startDesktop({
    files: {
      "server.sh": String
        .raw`echo booting; read x; printf '\033]0;title\007\033[1;35mlisten\033[ming\n'
        printf '10%%\r100%%\033[K\non port'; read x`,
    },
    config: `<config>
      <start name="server" command="sh server.sh" ready="listening*on port" log="yes" window="no"/>
      <start name="client" command="echo running; cat" after="server"/>
    </config>`,
  });
  await desktop.run("wait --in server booting");
  assert.deepEqual(await desktop.windows(), []);
  await desktop.run('send server "\\r"\nwait running\nsend server "\\r"\nwait --exit server');
  using log = desktop.desktop.log.openReader({ label: "test" } as never);
  const lines = Array.from({ length: log.end }, (_, number) => log.line(number));
  assert.deepEqual(lines.filter(({ label }) => label === "server").map(({ text }) => text), [
    "booting",
    "",
    "\x1b[1;35mlisten\x1b[ming",
    "100%",
    "on port",
  ]);
});

Deno.test("closing asks if a job runs", async () => {
  await using desktop = await startDesktop();
  await desktop.run(`open --name a\ntype "sh -c 'echo $((6*7)); exec sleep 100'\\r"\nwait 42`);
  await desktop.run("key ctrl+b x\nexpect 'It is running'\nkey n");
  assert.equal((await desktop.windows()).length, 1);
  await openProbe(desktop, "editor", "\x1b[?1049h");
  await desktop.run("key ctrl+b x\nexpect 'It is running'\nkey y");
  await desktop.run("key ctrl+b x\nkey y\nopen\nwait '$'\nkey ctrl+b x");
  assert.deepEqual(await desktop.windows(), []);
});

Deno.test("the title, the folder, the bell and notifications reach the desktop", async () => {
  await using desktop = await startDesktop();
  const probe = await openProbe(
    desktop,
    "a",
    "\x1b]2;my title\x07\x1b]7;file://localhost/my%20place\x07",
  );
  await probe.print("\x1b]7;file://elsewhere.invalid/remote\x07");
  const [{ title, cwd }] = await desktop.windows();
  assert.match(title, /my title$/);
  assert.equal(cwd, "/my place");
  await desktop.run("open");
  await probe.print("\x1b]9;build done\x07");
  await desktop.run("expect 'a: build done'\nexpect --regex 'my title.* ! '\nfocus a");
  await desktop.run("expect --not --regex 'my title.* ! '");
});

Deno.test("output on another screen marks it until the user has looked", async () => {
  await using desktop = await startDesktop();
  await desktop.run(`open
    open --name a --screen screen_2 --no-focus -- sh -c 'read x; echo news; cat'
    expect --not •
    send a "\\r"
    wait •
    wait --in a news
    action screen screen_2
    action screen screen_1
    expect --not •`);
});

Deno.test("sync types into every terminal of the screen, each by its own modes", async () => {
  await using desktop = await startDesktop();
  const away = await openProbe(desktop, "away", "", "--screen screen_2 --no-focus");
  const a = await openProbe(desktop, "a", "\x1b[?1;2004h");
  const b = await openProbe(desktop, "b", "text");
  const script = "sync on\nkey up\npaste p\ncopy-mode\ntype 0Y\npaste-clipboard\nsync off\ntype x";
  assert.equal(await b.received(script), "\x1b[Aptextx");
  assert.equal(await a.received(), "\x1bOA\x1b[200~p\x1b[201~\x1b[200~text\x1b[201~");
  assert.equal(await away.received(), "");
});

Deno.test("a mark sees new text only, wherever that ends up", async () => {
  await using desktop = await desktopFor(20, 4);
  const probe = await openProbe(desktop, "a");
  const sees = async (pattern: RegExp, before: string, after: string) => {
    await probe.print(`\x1bc${before}`);
    using mark = desktop.desktop.windows.terminal("a").terminal.mark(pattern);
    await probe.print(after);
    return mark.found();
  };
  assert.equal(await sees(/done/, "done", " and more"), false);
  assert.equal(await sees(/done/, "done", `\r\n${numbered(50)}`), false);
  assert.equal(await sees(/done/, "done", "\x1b[H\x1b[L"), false);
  assert.equal(await sees(/done/, "done\x1b[?1049h", "\x1b[?1049l"), false);
  assert.equal(await sees(/done/, "done", "\rdone"), true);
  assert.equal(await sees(/done/, "", `done\r\n${numbered(9000)}`), true);
  assert.equal(await sees(/done/, "", "done\x1b[H\x1b[2J\x1b[3J"), true);
  assert.equal(await sees(/done/, "\x1b[?1049h", `\r\n\ndone\r\n${numbered(50)}`), true);
  assert.equal(await sees(/\$ /, "$ ", "\r\n$ "), true);
  assert.equal(await sees(/count 11/, "\x1b[?1049hcount 10", "\b1"), true);
  assert.equal(await sees(/^x+wrapped\nnext$/m, "", `${"x".repeat(17)}wrapped\r\nnext`), true);
});

Deno.test("pipe appends raw output to a file until it is off", async () => {
  await using desktop = await startDesktop({ files: { out: "earlier " } });
  const probe = await openProbe(desktop, "a", "before");
  await desktop.run("pipe a out");
  await probe.print("\x1b[1mduring");
  await desktop.run("pipe a off");
  await probe.print("after");
  assert.equal(desktop.folder.read("out"), "earlier \x1b[1mduring\x1b[5n");
  await assertFails(desktop.run("pipe a no/folder"), /cannot pipe to .*no\/folder/);
});

Deno.test("a piped file is whole when the desktop ends", async () => {
  using folder = scratchFolder();
  await runScript(String.raw`open --name a --hold -- sh -c 'read go; head -c 3000000 /dev/zero'
    pipe a ${folder.path}/out
    send a "\r"
    wait --timeout 60s --exit a`);
  assert.equal(folder.read("out").length, "\r\n".length + 3_000_000);
});

Deno.test("a pipe that nobody reads holds up nothing", async () => {
  await using desktop = await startDesktop();
  await desktop.run(String.raw`open --name a
    type "mkfifo fifo; echo $((6*7))\r"
    wait 42
    pipe a fifo
    type "head -c 9000000 /dev/zero; echo $((5*7))\r"
    wait --timeout 60s 35
    type "head -c 200000 fifo | wc -c | tr 0 o\r"
    wait 2ooooo
    pipe a off`);
  assert.match(desktop.warnings.join(), /nobody reads .*fifo" fast enough/);
});

Deno.test("settings come from <terminal>, and a start's own config wins", async () => {
  await using desktop = await startDesktop({
    config: `<config>
      <terminal history="5" scroll_lines="2" shell="env MINE=yes sh"/>
      <start name="own" command="printf '\\033[31m'; seq 99; cat">
        <config history="10" copy="no"><palette><color index="1" value="#123456"/></palette></config>
      </start>
    </config>`,
  });
  await desktop.run(`wait 99\nopen --name a\ntype "seq 99; echo $MINE.\\r"\nwait yes.`);
  await eventually(async () => (await captured(desktop, "a --history")).length === 22 + 5);
  assert.equal((await captured(desktop, "own --history")).length, 22 + 10);
  assert.match(await desktop.run("frame --format ansi"), /38;2;18;52;86/);
  await desktop.run("mouse wheel 50 5 up\nexpect ' 2/5 '\nmouse drag 1 1 2 2");
  await assertFails(desktop.run("paste-clipboard"), /empty/);
  assert.deepEqual(desktop.warnings, []);
});
