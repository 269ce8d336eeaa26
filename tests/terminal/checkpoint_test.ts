import assert from "node:assert/strict";
import type { Request } from "../../components/base/env.ts";
import type { CheckpointSession, Lifetime } from "../../components/base/sessions/checkpoint.ts";
import { Desktop } from "../../components/core/desktop.ts";
import { Programs } from "../../components/core/programs.ts";
import { exists, scratchFolder } from "../support/script.ts";

/** A machine whose window manager can be restarted (`live`) or rebooted (`lasting`). */
async function machine(config: string) {
  const folder = scratchFolder({ "config.xml": config, "sub/file": "" });
  const newPrograms = () =>
    new Programs({ cwd: folder.path, overrides: { SHELL: "/bin/sh", PS1: "$ " } });
  const savers = new Map<string, Request<"Checkpoint">["save"]>();
  const kept = new Map<string, CheckpointSession["restored"]>();
  const open = ({ owner, label, save }: Request<"Checkpoint">): CheckpointSession => {
    savers.set(owner.key + label, save);
    return { restored: kept.get(owner.key + label), changed() {}, [Symbol.dispose]() {} };
  };
  let programs = newPrograms();
  const start = () =>
    Desktop.start({
      config: { file: "config.xml" },
      cwd: folder.path,
      size: { width: 160, height: 25 },
      programs,
      checkpoints: { open },
      onQuit() {},
    });
  let desktop = await start();
  return {
    folder,
    run: (script: string) => desktop.runScript(script, { print() {}, cwd: folder.path }),
    history: (label: string) => desktop.windows.terminal(label).terminal.text({ history: true }),
    async again(lifetime: Lifetime) {
      for (const [key, save] of savers) {
        const saved = structuredClone(save(lifetime));
        kept.set(key, saved && { ...saved, lifetime });
      }
      await desktop.stop();
      if (lifetime === "lasting") {
        await programs.stop();
        programs = newPrograms();
      }
      desktop = await start();
    },
    async [Symbol.asyncDispose]() {
      await desktop.stop();
      await programs.stop();
      folder[Symbol.dispose]();
    },
  };
}

Deno.test("a restart keeps history, titles, exit statuses and readiness", async () => {
  await using it = await machine(`<config>
    <start name="server" command="seq 99; printf '\\033]2;my title\\007up'; cat" ready="up"/>
    <start name="client" command="echo connected; cat" after="server"/>
  </config>`);
  await it.run(
    "wait connected\nopen --name held --hold -- sh -c 'echo last words; exit 3'\nwait 'exit 3'",
  );
  const history = it.history("server");
  await it.again("live");
  assert.equal(it.history("server"), history);
  await it.run(
    "expect 'my title'\nexpect 'exit 3'\nexpect 'last words'\nexpect --in client connected",
  );
});

Deno.test("after a reboot commands are only offered, and no history comes back", async () => {
  await using it = await machine("<config/>");
  await it.run(String.raw`open --name shell
    type "cd sub; sh -c 'echo secret$((6*7)); exec sleep 99'\r"
    wait secret42
    open --name once -- sh -c 'touch ran; echo $((5*7)); cat'
    wait 35`);
  await it.again("lasting");
  Deno.removeSync(`${it.folder.path}/ran`);
  await it.again("live");
  await it.run("expect --not secret42\nexpect --in once 'Press Enter to run: sh -c'\nwait --idle");
  assert.ok(!exists(`${it.folder.path}/ran`));
  await it.run(String.raw`key --to once enter
    wait 35
    focus shell
    expect 'the command: sleep 99'
    key enter
    wait '$ sleep 99'
    key ctrl+u
    type "ls\r"
    wait --in shell file`);
});

Deno.test("with save_history the history comes back above the prompt", async () => {
  await using it = await machine('<config><terminal save_history="yes"/></config>');
  await it.run(String.raw`open --name a
    wait '$'
    type "seq 50; printf '\\033[?1049h%s' $((6*70))\r"
    wait 420`);
  await it.again("lasting");
  await it.run("wait --in a --regex '^50\\n\\$$'");
  assert.match(it.history("a"), /^1\n2\n/m);
});
