import assert from "node:assert/strict";
import { eventually, runScript, startDesktop } from "../support/script.ts";

/** Opens a window whose program saves the bytes that it receives. */
const recorder = (name: string, flags = "") =>
  `open --name ${name} ${flags} -- sh -c 'stty raw -echo; : > ${name}; echo ready; exec cat > ${name}'
   wait --in ${name} ready`;

type Desktop = Awaited<ReturnType<typeof startDesktop>>;
async function received(desktop: Desktop, name: string, wanted: string) {
  await eventually(() => desktop.folder.read(name).length >= wanted.length);
  assert.equal(desktop.folder.read(name), wanted);
}

Deno.test("one window at 80x25 has the content 1,1,78x22, and its program knows from the start", async () => {
  await using desktop = await startDesktop();
  const id = await desktop.run(
    "open --print-id --hold --env K=v -- sh -c 'stty size; echo $K $NITWM_WINDOW; exit 3'",
  );
  assert.equal(await desktop.run(`wait --status --exit ${id}`), "3\n");
  assert.equal(await desktop.run('capture "shell 1"'), `22 78\nv shell 1\n${"\n".repeat(20)}`);
  const [{ pid: _, command, ...window }] = await desktop.windows();
  assert.match(command, /^sh -c /);
  assert.deepEqual(window, {
    id: 1,
    label: "shell 1",
    title: "",
    screen: "screen_1",
    x: 1,
    y: 1,
    width: 78,
    height: 22,
    focused: true,
    floating: false,
    maximized: false,
    visible: true,
    cwd: desktop.folder.path,
    exit_status: 3,
  });
  assert.match(
    await desktop.run("windows"),
    /^@1 +shell 1 +screen_1 +1,1,78x22 +focused exit 3\n$/,
  );
});

Deno.test("the default label takes the lowest free number, and ids are never reused", async () => {
  await using desktop = await startDesktop();
  await desktop.run('open -- cat\nopen -- cat\nclose "shell 1"\nopen -- cat');
  const windows = (await desktop.windows()).map(({ id, label }) => `${id} ${label}`);
  assert.deepEqual(windows.sort(), ["2 shell 2", "3 shell 1"]);
});

Deno.test("a window may have the name of a component", async () => {
  await using desktop = await startDesktop({
    config: '<config><start name="panel" command="cat"/></config>',
  });
  for (const name of ["wm", "layouter", "decorator", "dialog", "lx_fs"]) {
    await desktop.run(`open --name ${name} -- cat\ntype ${name}.\nwait --in ${name} ${name}.`);
  }
  assert.equal((await desktop.windows()).length, 6);
  assert.deepEqual(desktop.warnings, []);
});

Deno.test("a late send to the id of a closed window does not reach the label's next owner", async () => {
  await using desktop = await startDesktop();
  await desktop.run(`open --name job -- cat\nclose job\n${recorder("job")}`);
  await assert.rejects(desktop.run("send @1 late"), /"@1" is not open/);
  await desktop.run("send @2 timely");
  await received(desktop, "job", "timely");
});

Deno.test("a build runs with --no-focus while typing in another window loses no key", async () => {
  await using desktop = await startDesktop();
  await desktop.run(recorder("person"));
  const build = desktop.run(
    `open --no-focus --hold --name build -- sh -c 'read x; seq 3000; echo "error: $x"; exit 2'
     type --to build "no rule"\nkey --to build enter\nwait --exit build --status\ncapture build --history`,
  );
  const text = "the quick brown fox ".repeat(10);
  for (const char of text) await desktop.run(`type "${char}"\nsleep 0`);
  assert.match(await build, /^2\nno rule\n1\n2\n[^]*\n3000\nerror: no rule\n/);
  await received(desktop, "person", text);
});

Deno.test("type, key, paste, press, input and send reach the program as its bytes", async () => {
  await using desktop = await startDesktop();
  await desktop.run(String.raw`${recorder("w")}
    type "aÉ\t\r\n\x03"
    key % enter shift+tab alt+left f5 ctrl+b ctrl+b
    paste "\x02d"
    paste --to w "--x"
    press KEY_LEFTSHIFT
    press key_a
    release KEY_A
    release KEY_LEFTSHIFT
    input "\e["
    input "A\e"
    send w "\u{1F600}"`);
  await received(desktop, "w", "aÉ\t\r\n\x03%\r\x1b[Z\x1b[1;3D\x1b[15~\x02\x02d--xA\x1b[A\x1b😀");
});

Deno.test("keys typed right after the chord for a new window go to that window", async () => {
  await runScript(String.raw`open --name old -- cat
    input "\x02vecho $((6*7))x\r"
    wait --in "shell 1" 42x
    expect --not --in old echo`);
});

Deno.test("wait --new ignores text that is already there", async () => {
  await using desktop = await startDesktop();
  await desktop.run(
    `open --name w -- sh -c 'stty -echo; while echo done; do read x; done'\nwait done`,
  );
  for (const place of ["", "--in w"]) {
    await assert.rejects(desktop.run(`wait --new ${place} done --timeout 50ms`), /did not appear/);
    await desktop.run(`key enter\nwait --new ${place} --regex "d.ne"`);
  }
});

Deno.test("wait sees the last words of a program, and its status after the window has gone", async () => {
  const printed = await runScript(`open --name w -- sh -c 'echo farewell; exit 5'\nwait farewell
    sleep 50ms\nwait --exit w --status\nwait --exit @1 --status\nwindows --json`);
  assert.equal(printed, "5\n5\n[]\n");
});

Deno.test("wait --exit knows a closed window, whether it began before or after the closing", async () => {
  await using desktop = await startDesktop();
  await desktop.run("open --name w -- cat");
  const waiting = desktop.run("wait --exit w --status");
  assert.equal(await desktop.run("sleep 10ms\nclose w\nwait --exit w --status"), "129\n");
  assert.equal(await waiting, "129\n");
});

Deno.test("wait --prompt gives the status of the command before the prompt", async () => {
  await using desktop = await startDesktop({
    files: {
      "shell.sh": String
        .raw`s=0; while printf '\033]133;D;%s\007\033]133;A\007> ' $s; read l; do sh -c "$l"; s=$?; done`,
    },
  });
  await desktop.run("open -- sh shell.sh\nwait --prompt");
  assert.equal(await desktop.run('type "exit 9\\r"\nwait --prompt --status'), "9\n");
  await desktop.run(
    'type "seq 50000\\r"\nwait --prompt\nwait --idle\nexpect --regex "49999.*\\n.50000"',
  );
});

Deno.test("wait --idle ends 100 ms after the last output, and not before", async () => {
  await using desktop = await startDesktop();
  await desktop.run("open -- cat\ntype x\nwait x");
  const began = performance.now();
  await desktop.run("wait --idle");
  assert.ok(performance.now() - began >= 100);
});

Deno.test("run waits for a program and fails with its status", async () => {
  await runScript("run -- true");
  await assert.rejects(runScript("run -- sh -c 'exit 42'"), { status: 42 });
});

Deno.test("shell prints a line's output and opens no window", async () => {
  assert.equal(await runScript("shell 'echo a; echo b'\nwindows"), "a\nb\n");
  await assert.rejects(runScript("shell 'exit 3'"), /status 3/);
});

Deno.test("frame gives one line a row as text, and styles as ansi and json", async () => {
  await using desktop = await startDesktop({ size: "30x6" });
  await desktop.run(String.raw`open --name w -- sh -c 'printf "\033[1;31m日本\033[m x"; cat'
    wait "日本 x"
    frame --out shot.txt`);
  assert.equal(desktop.folder.read("shot.txt"), await desktop.frame());
  assert.equal((await desktop.frame()).split("\n").length, 7);
  assert.match(await desktop.run("capture w --format ansi"), /\x1b\[[\d;]*31[\d;]*m日本/);
  const { width, height, cursor, lines, runs } = JSON.parse(
    await desktop.run("frame --format json"),
  );
  assert.deepEqual([width, height, cursor.x, cursor.y], [30, 6, 7, 1]);
  assert.equal(lines[1], `│日本 x${" ".repeat(22)}│`);
  assert.deepEqual(runs[1][1], { x: 1, width: 4, text: "日本", fg: 1, bold: true });
});

Deno.test("resize reaches the program, down to 1x1 and back", async () => {
  await runScript(`open\nresize 1x1\nresize 100x31\ntype "stty size\\r"\nwait "28 98"`);
});

Deno.test("reports print as XML and JSON, and a title stays text in them", async () => {
  await using desktop = await startDesktop();
  await desktop.run(String.raw`open --name 'a"<b>' -- sh -c 'printf "\033]2;&<x/>\007ok"; cat'
    wait ok`);
  assert.match(
    await desktop.run("report window_list"),
    /label="a&quot;&lt;b&gt;" title="&amp;&lt;x\/&gt;"/,
  );
  const { type, attrs } = JSON.parse(await desktop.run("report nitpicker/focus --json"));
  assert.deepEqual([type, attrs.label], ["focus", 'wm -> a"<b>']);
  assert.match(await desktop.run("report"), /^layouter\/rules$/m);
});

Deno.test("sync types into every terminal of the screen, and is plain to see", async () => {
  await using desktop = await startDesktop();
  await desktop.run(`${recorder("far", "--screen 2 --no-focus")}\n${recorder("a")}\n${recorder("b")}
    sync on\nexpect SYNC\ntype both\nsync off\nexpect --not SYNC\ntype .\nsend a !\nsend far !`);
  await received(desktop, "a", "both!");
  await received(desktop, "b", "both.");
  await received(desktop, "far", "!");
});

Deno.test("the frames, the panel and the mouse can be switched off", async () => {
  await using desktop = await startDesktop();
  await desktop.run("open --name a -- cat\npanel off\nframes off");
  const [{ x, y, width, height }] = await desktop.windows();
  assert.deepEqual([x, y, width, height], [0, 0, 80, 25]);
  const focused = async () => (await desktop.windows()).find((window) => window.focused).label;
  await desktop.run("frames\npanel\nopen --name b -- cat\nmouse off\nmouse click 5 5");
  assert.equal(await focused(), "b");
  await desktop.run("mouse on\nmouse click 5 5");
  assert.equal(await focused(), "a");
});

Deno.test("the scratch shell floats, hides and comes back as it was", async () => {
  await using desktop = await startDesktop();
  await desktop.run(
    'open -- cat\nkey ctrl+b `\ntype "echo $((6*7))x\\r"\nwait 42x\nkey ctrl+b `\nexpect --not 42x',
  );
  await desktop.run("key ctrl+b 2\nscratch\nexpect 42x");
  const [{ label, floating, focused }] = await desktop.windows();
  assert.deepEqual([label, floating, focused], ["scratch", true, true]);
});

Deno.test("notify shows its text, and quit asks first when a key runs it", async () => {
  await using desktop = await startDesktop();
  await desktop.run('open -- cat\nnotify build is done\nexpect "build is done"');
  await desktop.run('key ctrl+b Q\nexpect "Quit and close 1 window?"\nkey n\nexpect --not Quit');
  assert.equal(desktop.end.status, undefined);
  assert.equal(await desktop.run("key ctrl+b Q y\nframe"), "");
  assert.equal(desktop.end.status, 0);
});

Deno.test("a binding that presses its own key is stopped", async () => {
  await using desktop = await startDesktop({
    config: '<config><press key="alt+r" command="key alt+r"/></config>',
  });
  await desktop.run("open -- cat\nkey alt+r\ntype alive\nwait alive");
  assert.match(desktop.warnings.join(), /presses its own key/);
});

Deno.test("the end of a script leaves no program, even one that ignores a hang-up", async () => {
  const printed = await runScript(
    `open --name w -- sh -c 'trap "" HUP TERM; sleep 600 & echo pid $!.; wait'
    wait --regex "pid [0-9]+[.]"\ncapture w`,
  );
  const status = `/proc/${/pid (\d+)/.exec(printed)![1]}/status`;
  assert.match(await Deno.readTextFile(status).catch(() => "State: Z"), /State:\s+Z/);
});

Deno.test("the keys of one type command reach the program in one piece", async () => {
  await runScript(
    `open --name w -- sh -c 'stty raw -echo; echo ready; dd bs=100 count=1 2>/dev/null | wc -c; cat'
    wait ready\ntype "twenty-four keys at once"\nwait --in w 24`,
  );
});
