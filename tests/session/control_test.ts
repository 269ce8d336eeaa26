import assert from "node:assert/strict";
import { OS } from "../../terminal/os/platform.ts";
import { kill } from "../../terminal/os/process.ts";
import { BROKEN_PIPE_STATUS } from "../../components/base/standard_streams.ts";
import { encodeFrame } from "../../components/core/session/channel.ts";
import { fuzzControlSocket } from "../fuzz/control_socket.ts";
import { startDesktop } from "../support/script.ts";
import { alive, Home } from "./support.ts";

Deno.test("start, ls, ctl and kill, which leaves no process but other sessions", async () => {
  await using home = new Home();
  await home.start("-s", "work", "--size", "100x20");
  const [listed] = JSON.parse((await home.nitwm("ls", "--json")).stdout);
  assert.deepEqual({ ...listed, pid: 0 }, { name: "work", pid: 0, windows: 1, attached: false });
  assert.equal(Deno.statSync(home.sockets).mode! & 0o777, 0o700);
  const script = "trap '' HUP TERM; (env -i setsid sleep 100 & echo $! >daemon); " +
    'nitwm start -s child; printf %s "[$1] $NITWM_SESSION"; sleep 100';
  await home.nitwm("ctl", "-s", "work", "open", "--", "sh", "-c", script, "sh", "a '$b\\n");
  await home.run(`wait "[a '$b\\\\n] work"`, "work");
  const failed = await home.nitwm("ctl", "-s", "work", "expect", "absent");
  assert.equal(failed.code, 1);
  const daemon = Number(Deno.readTextFileSync(`${home.folder}/daemon`));
  const pids = [listed.pid, daemon, ...(await home.windows("work")).map(({ pid }) => pid)];
  assert.equal((await home.nitwm("kill", "-s", "work")).code, 0);
  assert.deepEqual(pids.filter(alive), []);
  assert.equal((await home.nitwm("ctl", "-s", "child", "quit")).code, 0);
  await home.until(() => home.base.processes().length === 0);
  assert.deepEqual([...Deno.readDirSync(home.sockets)], []);
  assert.match((await home.nitwm("ctl", "windows")).stderr, /no session "main"/);
});

Deno.test("starts that race give one session, in a deep folder and over a stale socket", async () => {
  await using outer = new Home();
  const deep = `${outer.folder}/${"d".repeat(150)}`;
  Deno.mkdirSync(`${deep}/nitwm`, { recursive: true, mode: 0o755 });
  await using home = new Home({ env: { XDG_RUNTIME_DIR: deep } });
  await home.start();
  await home.until(() =>
    home.base.processes().map((pid) => kill(pid, OS.signal.KILL)).length === 0
  );
  const starts = await Promise.all([1, 2, 3].map(() => home.nitwm("start")));
  assert.deepEqual(starts.map(({ code }) => code), [0, 0, 0]);
  assert.equal(starts.filter(({ stderr }) => stderr === "").length, 1);
  await home.until(() => home.base.processes().length === 3);
  assert.equal([...Deno.readDirSync(home.sockets)].length, 2);
  assert.equal(Deno.statSync(home.sockets).mode! & 0o777, 0o700);
});

Deno.test("a name cannot leave the socket folder, which must be the user's own", async () => {
  await using home = new Home();
  for (const name of ["../up", "..", "", "x".repeat(65)]) {
    const { code, stderr } = await home.nitwm("start", "-s", name);
    assert.equal(code, 2);
    assert.match(stderr, /Cannot name a session/);
  }
  Deno.symlinkSync(home.folder, home.sockets);
  assert.match((await home.nitwm("start")).stderr, /it is a link/);
  if (Deno.uid() !== 0) return;
  Deno.removeSync(home.sockets);
  Deno.mkdirSync(home.sockets, { mode: 0o700 });
  Deno.chownSync(home.sockets, 65534, 65534);
  assert.match((await home.nitwm("start")).stderr, /another user owns it/);
});

Deno.test("ctl - runs lines as they come, streams output, and goes on after a restart", async () => {
  await using home = new Home();
  await home.start();
  const child = home.spawn("ctl", "-");
  const writer = child.stdin.getWriter();
  const reader = child.stdout.pipeThrough(new TextDecoderStream()).getReader();
  await writer.write(new TextEncoder().encode("open --print-id --name a\n"));
  assert.match((await reader.read()).value!, /2\n/);
  const { pid } = await home.info();
  await writer.write(new TextEncoder().encode("restart\nopen --name b\nfrobnicate\n"));
  assert.match(await new Response(child.stderr).text(), /^<stdin>:4: .*frobnicate/);
  assert.equal((await child.status).code, 2);
  await Promise.allSettled([writer.close(), reader.cancel()]);
  assert.notEqual((await home.info()).pid, pid);
  assert.deepEqual((await home.windows()).map(({ label }) => label), ["shell 1", "a", "b"]);
});

Deno.test("paste - takes standard input, and report --follow streams until its client goes", async () => {
  await using home = new Home();
  await home.start("--", "sh", "-c", "stty raw -echo; echo go; head -c 700000 | wc -c; sleep 100");
  await home.run("wait go");
  assert.equal((await home.piped("x".repeat(700_000), "ctl", "paste", "-")).code, 0);
  await home.run("wait 700000");

  const follower = home.spawn("ctl", "report", "window_list", "--follow");
  const reader = follower.stdout.pipeThrough(new TextDecoderStream()).getReader();
  let seen = (await reader.read()).value!;
  await home.run("open --name late");
  while (!seen.includes('label="late"')) seen += (await reader.read()).value!;
  await reader.cancel();
  await home.run("close late");
  assert.equal((await follower.status).code, BROKEN_PIPE_STATUS);
  await Promise.all([follower.stdin.close(), follower.stderr.cancel()]);
});

Deno.test("a script is cancelled when its client goes, and fails when the session does", async () => {
  await using home = new Home();
  await home.start();
  const begin = async (label: string) => {
    const child = home.spawn("ctl", "-");
    const script = `open --name ${label}\nwait --timeout none 42x\nopen --name never\n`;
    await new Blob([script]).stream().pipeTo(child.stdin);
    await home.until(async () => (await home.windows()).some((window) => window.label === label));
    return child;
  };
  const killed = await begin("a");
  killed.kill("SIGKILL");
  await killed.output();
  await home.run(`type "echo $((6*7))x\\r"\nwait 42x\nwait --idle\nclose a`);
  assert.equal((await home.windows()).length, 1);
  const orphaned = await begin("b");
  await home.nitwm("kill");
  assert.equal((await orphaned.output()).code, 1);
});

Deno.test("after a rename, old windows still reach their session and the state has moved", async () => {
  await using home = new Home();
  await home.start();
  await home.run("rename-session work");
  await home.start("--", "sleep", "100");
  assert.match((await home.tryRun("rename-session main", "work"))!.message!, /already/);
  assert.match((await home.tryRun("rename-session a/b", "work"))!.message!, /Cannot name/);
  await home.run(
    `type "nitwm ctl open --name new -- sh -c 'echo in $NITWM_SESSION.; cat'\\r"\nwait "in work."`,
    "work",
  );
  assert.equal((await home.windows()).length, 1);
  const rules = (name: string) => Deno.readTextFile(`${home.folder}/state/nitwm/${name}/rules.xml`);
  await home.until(async () => (await rules("work")).includes('"new"'));
  assert.ok(!(await rules("main")).includes('"new"'));
});

Deno.test("another protocol version and rubbish are refused, and restart still works", async () => {
  await using home = new Home();
  await home.start();
  const request = { type: "run", version: 9999, cwd: "/" } as const;
  const refused = await home.ask({ ...request, words: ["quit"] });
  assert.match(refused!.message!, /version 9999.*nitwm ctl restart/);
  const huge = encodeFrame({ type: "info" }).fill(0xff, 2, 6);
  for (const bytes of [huge, new TextEncoder().encode("GET / HTTP/1.0\r\n\r\n")]) {
    const socket = await Deno.connect({ transport: "unix", path: `${home.sockets}/main.sock` });
    await socket.write(bytes);
    await new Response(socket.readable).arrayBuffer();
  }
  assert.equal((await home.ask({ ...request, words: ["restart"] }))!.after, "restart");
  assert.equal((await home.windows()).length, 1);
});

Deno.test("no frame gets a malformed request past the door", async () => {
  assert.ok(await fuzzControlSocket(7, 1500) > 100);
});

Deno.test("in a script, session commands say what they need, and detach ends it", async () => {
  await using desktop = await startDesktop();
  for (const line of ["restart", "switch a", "pick-session", "rename-session a", "environment"]) {
    await assert.rejects(desktop.run(line), /needs a session/);
  }
  assert.equal(await desktop.run("detach\nframe"), "");
});

Deno.test("a program under a script drives that desktop with ctl", async () => {
  await using desktop = await startDesktop();
  const output = await desktop.run(`
    open --hold --name a -- sh -c 'nitwm ctl open --name "$NITWM_SESSION" --print-id -- cat && nitwm kill'
    wait --exit a --status --timeout 60s
    expect --in a @2
    expect --in a "belongs to a script"`);
  assert.equal(output, "2\n");
  assert.deepEqual((await desktop.windows()).map(({ label }) => label), ["script", "a"]);
});
