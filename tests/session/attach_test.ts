import assert from "node:assert/strict";
import { shellQuote } from "../../components/base/shell_quote.ts";
import { close, open } from "../../terminal/os/libc.ts";
import { OS } from "../../terminal/os/platform.ts";
import { commandLineOf } from "../../terminal/os/process_table.ts";
import { NITWM } from "../support/outer_terminal.ts";
import { installed } from "../support/script.ts";
import { alive, assertAnswers, Home, PREFIX } from "./support.ts";

Deno.test("a session outlives a detach, and a new login's variables reach new windows", async () => {
  await using home = new Home();
  const first = await home.attach({
    env: { WAYLAND_DISPLAY: "one", SSH_AUTH_SOCK: "one", DISPLAY: "one" },
  });
  first.send(`kept=yes\r${PREFIX}d`);
  assert.equal(await first.exited(), 0);
  assert.deepEqual(first.modes, []);
  assert.match(first.screen, /Detached from session "main"/);
  assert.equal((await home.info()).attached, false);

  const second = await home.attach({ env: { WAYLAND_DISPLAY: "two", SSH_AUTH_SOCK: "two" } });
  const show = "echo $WAYLAND_DISPLAY $SSH_AUTH_SOCK ${DISPLAY-none} ${kept-new}\r";
  second.send(show);
  await second.waitFor("one one one yes");
  second.send(`eval "$(nitwm ctl environment)"; ${show}`);
  await second.waitFor("two two none yes");
  second.send(`${PREFIX}t${show}`);
  await second.waitFor("two two none new");
});

Deno.test("the last window's end ends the session, and leaves a job under nohup", async () => {
  await using home = new Home();
  const terminal = await home.attach();
  terminal.send("nohup sh -c 'echo up >up; exec sleep 100' >/dev/null 2>&1 &\r");
  terminal.send("until [ -s up ]; do sleep 0.01; done; exit\r");
  assert.equal(await terminal.exited(), 0);
  assert.deepEqual(terminal.modes, []);
  await home.until(() => `${home.base.processes().map(commandLineOf)}` === "sleep,100");
  assert.deepEqual([...Deno.readDirSync(home.sockets)], []);
});

Deno.test("a client that is signalled, killed or hung up leaves the session and the others", async () => {
  await using home = new Home();
  const steady = await home.attach();
  for (const [signal, status] of [["SIGTERM", 143], ["SIGHUP", 129], ["SIGKILL", 137]] as const) {
    const terminal = await home.attach({ kitty: true });
    terminal.kill(signal);
    assert.equal(await terminal.exited(), status);
    await terminal.until(() => terminal.modes.length === 0);
    await assertAnswers(steady);
  }
  // The outer window's pty is this client's terminal, and closing the window closes it.
  await home.start("-s", "outer");
  const inner = await home.run(
    `open --name inner -- nitwm -s main\nwait --in inner "shell 1"\nwindows --json\nclose inner`,
    "outer",
  );
  await home.until(() => !alive(JSON.parse(inner)[0].pid));
  await assertAnswers(steady);
});

Deno.test({
  name: "a stopped client gives the terminal to its shell, and takes it back with fg",
  ignore: !installed("bash"),
  async fn() {
    await using home = new Home();
    const steady = await home.attach();
    const shell = home.terminal({ command: ["/usr/bin/env", "PS1=outer> ", "bash", "--norc"] });
    shell.send(`PS1='$ ' ${NITWM.map(shellQuote).join(" ")}\r`);
    await shell.waitFor(/│\$ /);
    const client = home.base.processes().find((pid) =>
      pid !== steady.pid && commandLineOf(pid).at(-1) === NITWM.at(-1)
    )!;
    for (const signal of ["SIGTSTP", "SIGSTOP"] as const) {
      shell.clearOutput();
      Deno.kill(client, signal);
      await shell.until(() => shell.output.includes("Stopped"));
      await assertAnswers(steady);
      await shell.until(() => !shell.modes.includes("?1049"));
      // Ctrl+U clears a reply that a busy machine has made later than any client waits.
      shell.send(`\x15echo ${signal} $((6*7))\r`);
      await shell.waitFor(`${signal} 42`);
      assert.ok(!steady.screen.includes(signal));
      shell.send("fg\r");
      await shell.waitFor(/│\$ /);
      await assertAnswers(shell);
    }
  },
});

Deno.test("a terminal that takes no output holds up nobody, and catches up", async () => {
  await using home = new Home();
  const steady = await home.attach();
  const stalled = await home.attach();
  const libc = Deno.dlopen(OS.library, { tcflow: { parameters: ["i32", "i32"], result: "i32" } });
  const tty = open(`/proc/${stalled.pid}/fd/0`, OS.open.RDWR | OS.open.NOCTTY);
  assert.equal(libc.symbols.tcflow(tty, 0), 0);
  steady.send("seq 200000; echo $((6*7))done\r");
  await steady.waitFor("42done");
  assert.ok(!stalled.screen.includes("42done"));
  libc.symbols.tcflow(tty, 1);
  await stalled.until(() => stalled.screen === steady.screen);
  close(tty);
  libc.close();
});

for (const [how, through] of [["only as /dev/tty", ""], ["not at all", "setsid -w"]]) {
  const ignore = Deno.uid() !== 0 || !installed("setpriv");
  Deno.test(
    `a terminal that can be opened anew ${how}, as after su, works`,
    { ignore },
    async () => {
      await using home = new Home();
      const script = `chmod 0 $(tty); flags() { grep flags /proc/$$/fdinfo/0; }; before=$(flags)
      setpriv --bounding-set=-dac_override ${through} "$@" && [ "$before" = "$(flags)" ]`;
      const terminal = await home.attach({ command: ["/bin/sh", "-c", script, "sh", ...NITWM] });
      await assertAnswers(terminal);
      terminal.send("exit\r");
      assert.equal(await terminal.exited(), 0);
      assert.deepEqual(terminal.modes, []);
    },
  );
}

Deno.test("the terminal last used sets the size, and --detach-others takes over", async () => {
  await using home = new Home();
  const large = await home.attach({ size: { width: 100, height: 30 } });
  const small = await home.attach({ size: { width: 60, height: 20 } });
  assert.equal(await home.size(), "60x20");
  large.send("stty size\r");
  await small.waitFor("27 98");
  small.resize({ width: 50, height: 12 });
  await home.until(async () => await home.size() === "50x12");
  small.send(`${PREFIX}d`);
  await small.exited();
  assert.equal(await home.size(), "100x30");
  await home.attach({ args: ["--detach-others"] });
  assert.equal(await large.exited(), 0);
  assert.deepEqual(large.modes, []);
});

Deno.test("a read-only client changes nothing by key, mouse or resize, and can leave", async () => {
  await using home = new Home();
  assert.equal(await home.terminal({ args: ["--read-only"] }).exited(), 2);
  const owner = await home.attach();
  const watcher = await home.attach({
    args: ["--read-only"],
    size: { width: 100, height: 40 },
    env: { DISPLAY: "watcher" },
  });
  await assertAnswers(owner);
  await home.run("wait --idle");
  await watcher.until(() => watcher.lines[2] === owner.lines[2]);
  const state = () => home.run("frame\nwindows --json\nreport rules\nenvironment");
  const before = await state();
  watcher.resize({ width: 30, height: 10 });
  watcher.send(`exit\r${PREFIX}t${PREFIX}Qy\x1b[200~pasted\x1b[201~\x1b[<64;5;5M`);
  watcher.drag([5, 0], [20, 8]);
  watcher.send(`${PREFIX}d`);
  assert.equal(await watcher.exited(), 0);
  assert.deepEqual(watcher.modes, []);
  assert.equal(await state(), before);
  assert.ok(!before.includes("watcher"));
});

Deno.test("--own-view is a monitor with its own size, screen and focus", async () => {
  await using home = new Home();
  const main = await home.attach();
  const own = home.terminal({ args: ["--own-view"], size: { width: 60, height: 15 } });
  await own.waitFor("main");
  own.send(`${PREFIX}tstty size\r`);
  await own.waitFor("12 58");
  main.send("stty size\r");
  await main.waitFor("22 78");
  assert.ok(!main.screen.includes("12 58") && !own.screen.includes("22 78"));
  own.send(`${PREFIX}d`);
  await own.exited();
  assert.equal((await home.windows()).length, 2);
  await assertAnswers(main);
});

Deno.test("switch, switch --last and the picker move one terminal between sessions", async () => {
  await using home = new Home();
  await home.start("-s", "other", "--", "sh", "-c", "echo elsewhere; sleep 100");
  const terminal = await home.attach();
  assert.match((await home.tryRun("switch othre"))!.message!, /other/);
  assert.equal((await home.tryRun("switch --last"))!.status, 1);
  await home.run("switch other");
  await terminal.waitFor("elsewhere");
  assert.equal((await home.info()).attached, false);
  await home.run("rename-session first");
  await home.run("switch --last", "other");
  await terminal.waitFor(/│\$ [^]*first/);
  terminal.send(`${PREFIX}s`);
  await terminal.waitFor("other");
  terminal.send("zzz\r");
  await terminal.waitFor(/│\$ [^]*\n zzz/);
  terminal.send("exit\r");
  assert.equal(await terminal.exited(), 0);
  assert.deepEqual(terminal.modes, []);
});

Deno.test("attaching from inside the same session is refused with a hint", async () => {
  await using home = new Home();
  await home.start("--size", "200x30");
  await home.run(`
    type "nitwm; echo a$?; env -u NITWM_SESSION -u NITWM_DESKTOP nitwm; echo b$?\\r"
    wait b2
    expect a2
    expect "inside itself"`);
});

Deno.test("faults of the config reach standard error once the terminal is restored", async () => {
  await using home = new Home({ config: "<config>\n<start name='a'>\n</config>" });
  const refused = home.terminal({ replyDelayMs: 50 });
  assert.equal(await refused.exited(), 2);
  assert.match(refused.screen.replaceAll("\n", ""), /config\.xml:\d+: /);
  assert.deepEqual([refused.modes, await refused.unreadInput()], [[], ""]);
  await home.until(() => home.base.processes().length === 0);

  Deno.writeTextFileSync(`${home.folder}/typo.xml`, "<config>\n<strat name='a'/></config>");
  const warned = await home.attach({ args: ["-c", "typo.xml"] });
  warned.send("exit\r");
  assert.equal(await warned.exited(), 0);
  assert.match(warned.screen.replaceAll("\n", ""), /typo\.xml:2: .*strat/);

  const missing = await home.nitwm("start", "-c", "typo.xml", "--", "no-such-program");
  assert.equal(missing.code, 2);
  assert.match(missing.stderr, /no-such-program/);
});

Deno.test("the bell, the title and a copy reach the outer terminal", async () => {
  await using home = new Home();
  const terminal = await home.attach();
  let bells = 0;
  let title = "";
  terminal.xterm.onBell(() => bells++);
  terminal.xterm.onTitleChange((text: string) => title = text);
  terminal.send("printf '\\a\\033]2;built\\a\\033]52;c;aGk=\\a'\r");
  await terminal.until(() => bells > 0 && title === "built - nitwm main");
  await terminal.until(() => terminal.copied.includes("hi"));
});
