import assert from "node:assert/strict";
import { concatBytes } from "../../components/base/bytes.ts";
import { decodeState, encodeState } from "../../components/core/session/saved_state.ts";
import { StateFile } from "../../components/core/session/state_file.ts";
import { kill } from "../../terminal/os/process.ts";
import { OS } from "../../terminal/os/platform.ts";
import { NITWM } from "../support/outer_terminal.ts";
import { installed, scratchFolder } from "../support/script.ts";
import { Home, pause } from "./support.ts";

/** Ends every process at one moment, as a power cut does. */
async function reboot(home: Home): Promise<void> {
  for (const pid of home.base.processes()) kill(pid, OS.signal.STOP);
  await home.until(() =>
    home.base.processes().filter((pid) => kill(pid, OS.signal.KILL)).length === 0
  );
}

function saved(home: Home): Promise<string> {
  return Deno.readTextFile(`${home.folder}/state/nitwm/main/session.state`).catch(() => "");
}

Deno.test("after a reboot the layout, folders and config's programs are back; commands are offered", async () => {
  await using home = new Home({
    config: `<config><start name="server" command="echo run >>server-runs; cat"/></config>`,
  });
  await home.start("--size", "160x40");
  await home.run(`
    open --name command -- sh -c 'echo run >>command-runs; cat'
    open --down --name shell
    type "echo top$((6*7))secret; cd /usr/share\\r"
    wait top42secret`);
  await home.until(async () => (await saved(home)).includes("/usr/share"));
  assert.ok(!(await saved(home)).includes("top42secret"));
  const folder = `${home.folder}/state/nitwm/main`;
  const modes = ["", "/session.state", "/rules.xml"].map((name) =>
    Deno.statSync(folder + name).mode
  );
  assert.deepEqual(modes.map((mode) => mode! & 0o777), [0o700, 0o600, 0o600]);
  const layout = async () =>
    JSON.parse(await home.run("windows --json"))
      .map((
        { label, x, y, width, height }: Record<string, unknown>,
      ) => [label, x, y, width, height])
      .sort();
  const before = await layout();

  await reboot(home);
  assert.equal((await home.nitwm("ls", "--json")).stdout.trim(), "[]");
  await home.start("--size", "160x40");
  assert.deepEqual(await layout(), before);
  await home.run(`send shell "echo at $PWD.\\r"\nwait "at /usr/share."\nexpect --not top42secret`);
  const runs = (name: string) => Deno.readTextFileSync(`${home.folder}/${name}-runs`);
  await home.until(() => runs("server") === "run\nrun\n");
  assert.equal(runs("command"), "run\n");

  await home.nitwm("kill");
  assert.deepEqual([...Deno.readDirSync(folder)].map(({ name }) => name), ["rules.xml"]);
  await home.start();
  assert.deepEqual((await home.windows()).map(({ label }) => label), ["server"]);
});

Deno.test("history that the user has chosen to save comes back above the prompt", async () => {
  await using home = new Home({ config: `<config><terminal save_history="yes"/></config>` });
  await home.start();
  await home.run(`type "echo $((6*7))x\\r"\nwait 42x`);
  await pause(2000);
  await reboot(home);
  await home.start();
  await home.run(`type "echo $((6*8))x\\r"\nwait 48x`);
  assert.match(await home.run(`capture "shell 1" --history`), /42x[^]*48x/);
});

Deno.test("SIGTERM to the server ends the session, and keeps its layout", async () => {
  await using home = new Home();
  const terminal = await home.attach();
  await home.run("open --name second");
  Deno.kill((await home.info()).pid, "SIGTERM");
  assert.equal(await terminal.exited(), 143);
  assert.deepEqual(terminal.modes, []);
  await home.until(() => home.base.processes().length === 0);
  await home.start();
  assert.equal((await home.windows()).length, 2);
});

/** Permissions do not bind root, so each fault is a real one, in a mount namespace if need be. */
const FAULTS = {
  "cannot be made": "touch state/nitwm",
  "is read-only": "mount -t tmpfs x state; mkdir -p state/nitwm/main; mount -o remount,ro state",
  "is full": "mount -t tmpfs -o size=4k x state; head -c 4096 /dev/zero >state/filler",
};
const CAN_MOUNT = installed("unshare") &&
  new Deno.Command("unshare", { args: ["-m", "mount", "-t", "tmpfs", "x", "/tmp"] }).outputSync()
    .success;

for (const [fault, spoil] of Object.entries(FAULTS)) {
  const mounts = spoil.includes("mount");
  const name = `a state folder that ${fault} gives one warning and a working desktop`;
  Deno.test(name, { ignore: mounts && !CAN_MOUNT }, async () => {
    await using home = new Home();
    const start = [...NITWM, "start", "--size", "400x40"];
    const shell = ["sh", "-ec", `${spoil}; exec "$@"`, "sh", ...start];
    const command = ["/usr/bin/env", ...mounts ? ["unshare", "-m"] : [], ...shell];
    assert.equal(await home.terminal({ command }).exited(), 0);
    for (const label of ["a", "b"]) {
      await home.run(`open --name ${label}\ntype "echo $((6*7))${label}\\r"\nwait 42${label}`);
      await pause(1200);
    }
    const log = await home.run("log --float --at 1,1,398x30 --name log\nwait --idle\ncapture log");
    assert.equal(log.match(/Cannot save/g)?.length, 1, log);
    await home.crash();
    assert.equal((await home.windows()).length, 4);
  });
}

Deno.test("a write that fails leaves the saved state whole", async () => {
  using folder = scratchFolder();
  const faults: string[] = [];
  const file = new StateFile(folder.path, (_, message) => faults.push(message));
  file.set("a", { json: 1 });
  await file.flush();
  const first = folder.read("session.state");
  file.folder = "/dev/full";
  file.set("a", { json: 2 });
  await file.flush();
  assert.equal(faults.length, 1);
  assert.equal(folder.read("session.state"), first);
  file.folder = folder.path;
  await file.flush();
  assert.equal(new StateFile(folder.path, assert.fail).get("a")?.json, 2);
});

Deno.test("state that is cut short or of another version is set aside, not used", async () => {
  const entries = new Map([["a", { json: { text: "x\ny" }, blobs: [Uint8Array.of(10, 0, 255)] }]]);
  const whole = concatBytes(encodeState(entries));
  assert.deepEqual(decodeState(whole), entries);
  for (let length = 0; length < whole.length; length++) {
    assert.throws(() => decodeState(whole.subarray(0, length)), /damaged|version/);
  }
  using folder = scratchFolder({ "session.state": "nitwm state 99\n[]\n" });
  const faults: string[] = [];
  await new StateFile(folder.path, (_, message) => faults.push(message)).flush();
  assert.match(faults.join(), /not in version 1/);
  assert.equal(folder.read("session.state.unread"), "nitwm state 99\n[]\n");
});
