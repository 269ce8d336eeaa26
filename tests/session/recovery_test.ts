import assert from "node:assert/strict";
import { PROTOCOL_VERSION } from "../../components/core/session/protocol.ts";
import { commandLineOf, processInfo } from "../../terminal/os/process_table.ts";
import { installed } from "../support/script.ts";
import { alive, assertAnswers, Home, pause, PREFIX } from "./support.ts";

/** What a crash may lose, by the promise that is made. */
const LOSS_MS = 2000;

Deno.test("no program dies in 30 kills of the server during output, typing and window changes", async () => {
  await using home = new Home();
  const terminal = await home.attach({ size: { width: 160, height: 50 } });
  await home.run(`
    open --name flood -- sh -c 'while :; do seq 300; sleep 0.01; done'
    open --name second
    open --name typed -- sh -c 'cat >/dev/null'`);
  const lasting = await home.windows();
  let state = 5;
  const random = (below: number) =>
    ((state = Math.imul(state, 1664525) + 1013904223) >>> 8) % below;
  for (let round = 0; round < 30; round++) {
    const { pid } = await home.info();
    const changes = [
      `open --no-focus --name w${round} -- sh -c 'echo $$ w${round} >>started; exec cat'`,
      ...["next_layout", "resize_left", "toggle_float", "toggle_float"].map((name) =>
        `action ${name}`
      ),
    ];
    const working = home.tryRun(changes.slice(round % 3 ? 1 : 0).join("\n"));
    terminal.send("some typing\r");
    await pause(random(40));
    await home.crash(pid);
    await working;
  }
  await home.run("wait --idle --in second");
  const windows = await home.windows();
  const pids = new Map(windows.map(({ label, pid }) => [label, pid]));
  for (const { label, pid } of lasting) assert.equal(pids.get(label), pid, label);
  for (const line of Deno.readTextFileSync(`${home.folder}/started`).trim().split("\n")) {
    const [pid, label] = line.split(" ");
    assert.equal(pids.get(label), Number(pid), `${label} was started once and has its window`);
  }
  assert.ok(windows.every(({ pid }) => alive(pid)));
  for (const label of ["shell 1", "second"]) {
    await home.run(`send "${label}" "echo $((6*7))x\\r"\nwait --in "${label}" 42x`);
  }
  await home.run("focus second\naction toggle_fullscreen");
  await assertAnswers(terminal);
  terminal.send(`${PREFIX}d`);
  assert.equal(await terminal.exited(), 0);
  assert.deepEqual(terminal.modes, []);
});

Deno.test("layout, screens, history, modes and ids are as before a crash", async () => {
  await using home = new Home();
  await home.start("--size", "120x30");
  await home.run(`
    type "seq 100; printf '\\\\033[?1h'; cat -v\\r"
    wait --regex "100 "
    open --name gone
    open --float --at 70,5,30x8 --name float
    close gone
    logger remember me
    wait --idle`);
  await pause(LOSS_MS);
  const state = () => home.run(`frame\nwindows --json\nreport rules\ncapture "shell 1" --history`);
  const before = await state();
  await home.crash();
  assert.equal(await state(), before);
  await home.run(`key --to "shell 1" up enter\nwait --in "shell 1" "^[OA"`);
  assert.match(await home.run("open --print-id"), /4/);
  await home.run(
    `log --float --at 1,1,100x9\nexpect --in log "remember me"\nexpect --in log "was restarted"`,
  );
});

Deno.test("a crash right after a command keeps its window, id and focus, and reuses no id", async () => {
  await using home = new Home();
  await home.start();
  const changes = [
    "open --name b\nopen --name c\nclose b",
    'focus "shell 1"',
    "open --name d\nclose d",
  ];
  for (const change of changes) {
    const { pid } = await home.info();
    const before = await home.run(`${change}\nwindows --json`);
    await home.crash(pid);
    assert.equal(await home.run("windows --json"), before);
  }
  assert.equal(await home.run("open --print-id"), "@5\n");
});

Deno.test({
  name: "restart loses nothing, redraws a full-screen program and survives a spoilt config",
  ignore: !installed("less"),
  async fn() {
    await using home = new Home({
      config:
        `<config><start name="pager" command="seq 500 | less"/><start name="sh" command="sh"/></config>`,
    });
    const terminal = await home.attach({ kitty: true });
    await assertAnswers(terminal);
    await home.run("wait --in pager :\nwait --idle");
    const state = () => home.run("wait --idle\nwindows --json\ncapture pager\ncapture sh");
    const before = await state();
    const { pid } = await home.info();
    Deno.writeTextFileSync(`${home.folder}/config/nitwm/config.xml`, "<config");
    assert.equal((await home.nitwm("ctl", "restart")).code, 0);
    assert.ok(!alive(pid));
    await home.until(async () => await state() === before);
    await assertAnswers(terminal);
    await home.nitwm("ctl", "quit", "3");
    assert.equal(await terminal.exited(), 3);
    assert.deepEqual(terminal.modes, []);
  },
});

Deno.test("a program that ends after a crash, or during one, still has its status", async () => {
  await using home = new Home();
  await home.start();
  await home.run(`
    open --hold --name during -- sh -c 'trap "echo last words; exit 7" USR1; echo go; while :; do sleep 0.01; done'
    open --hold --name after -- sh -c 'read x; exit 9'
    wait --in during go`);
  const [, during] = await home.windows();
  const { pid } = await home.info();
  Deno.kill(pid, "SIGSTOP");
  Deno.kill(during.pid, "SIGUSR1");
  await home.until(() => !alive(during.pid));
  await home.crash(pid);
  const statuses = await home.run(`
    send after "\\r"
    wait --exit during --status
    wait --exit after --status
    expect --in during "last words"`);
  assert.equal(statuses, "7\n9\n");
});

Deno.test("a program whose start left the config during a crash still gets a window", async () => {
  await using home = new Home({
    config: `<config><start name="old" command="exec cat"/></config>`,
  });
  await home.start();
  const [old] = await home.windows();
  const { pid } = await home.info();
  Deno.kill(pid, "SIGSTOP");
  Deno.writeTextFileSync(`${home.folder}/config/nitwm/config.xml`, "<config/>");
  await home.crash(pid);
  await home.run(`wait --idle\nsend "stray ${old.pid}" "heard\\r"\nwait heard`);
  await home.crash();
  assert.ok((await home.windows()).some((window) => window.pid === old.pid));
});

Deno.test("kill ends a session whose server hangs", async () => {
  await using home = new Home();
  await home.start();
  const { pid } = await home.info();
  Deno.kill(pid, "SIGSTOP");
  assert.equal((await home.nitwm("kill")).code, 0);
  await home.until(() => home.base.processes().length === 0);
});

Deno.test("a server that cannot start is given up on, and the programs wait", async () => {
  await using home = new Home();
  await home.start();
  const [shell] = await home.windows();
  const real = commandLineOf((await home.info()).pid);
  const server = ["/bin/sh", "-c", `[ -e "$0" ] && exec "$@"; echo broken >&2; exit 1`];
  server.push(`${home.folder}/mended`, ...real);
  await home.ask({ type: "run", version: PROTOCOL_VERSION, cwd: "/", words: ["restart"], server });
  const refused = await home.nitwm("ctl", "windows");
  assert.equal(refused.code, 1);
  assert.match(refused.stderr, /keeps failing: broken\nIts programs still run/);
  Deno.writeTextFileSync(`${home.folder}/mended`, "");
  await home.until(async () => (await home.tryRun("windows"))?.status === 0);
  assert.equal((await home.windows())[0].pid, shell.pid);
});

Deno.test("an uncaught error in the server costs not even the newest output", async () => {
  await using home = new Home();
  const terminal = await home.attach();
  const fault = `${home.folder}/fault.js`;
  Deno.writeTextFileSync(
    fault,
    `Deno.addSignalListener("SIGALRM", () => { throw Error("planted") })`,
  );
  const server = commandLineOf((await home.info()).pid).toSpliced(2, 0, "--preload", fault);
  await home.ask({ type: "run", version: PROTOCOL_VERSION, cwd: "/", words: ["restart"], server });
  const { pid } = await home.info();
  await home.run(`type "echo $((6*7))x\\r"\nwait 42x`);
  Deno.kill(pid, "SIGALRM");
  await home.until(() => !alive(pid));
  await home.run("expect 42x");
  await terminal.waitFor("was restarted");
  await assertAnswers(terminal);
});

Deno.test("a keeper that is killed is replaced", async () => {
  await using home = new Home();
  await home.start();
  const [shell] = await home.windows();
  const { pid } = await home.info();
  const keeper = processInfo(pid)!.parent;
  Deno.kill(keeper, "SIGKILL");
  const holdsPty = (other: number) =>
    [...Deno.readDirSync(`/proc/${other}/fd`)].some(({ name }) => {
      try {
        return Deno.readLinkSync(`/proc/${other}/fd/${name}`).endsWith("ptmx");
      } catch {
        return false;
      }
    });
  await home.until(() =>
    home.base.processes().some((other) => other !== pid && other !== keeper && holdsPty(other))
  );
  await home.crash(pid);
  assert.equal((await home.windows())[0].pid, shell.pid);
});
