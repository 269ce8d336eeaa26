import assert from "node:assert/strict";
import type { Component, Env } from "../../components/base/env.ts";
import { stateReport } from "../../components/init/state_report.ts";
import { writeXml } from "../../config/write_xml.ts";
import { startBench } from "../support/bench_env.ts";
import { eventually } from "../support/script.ts";

/** Components that note their starts: `fs` serves `ed`, which serves `view`. */
function cast() {
  const started: string[] = [];
  const configs: string[] = [];
  const session = () => ({ [Symbol.dispose]() {} }) as never;
  const note = (env: Env) => void started.push(env.name);
  const binaries: Record<string, Component> = {
    fs(env) {
      note(env);
      env.config.watch(({ attrs }) => configs.push(attrs.mode ?? ""));
      env.provide("File_system", session);
    },
    async ed(env) {
      note(env);
      await env.open("File_system", { label: "home" });
      env.provide("Block", session);
    },
    async view(env) {
      note(env);
      await env.open("Block", {});
    },
    clock: note,
    vi: note,
  };
  return { binaries, configs, restarted: () => started.splice(0).sort() };
}

const fs = (attributes = "", config = "<config/>") =>
  `<start name="fs" ${attributes}><provides><service name="File_system"/></provides>${config}</start>`;
const ED = `<start name="ed"><provides><service name="Block"/></provides></start>`;
const CLIENTS = `<start name="view"/> ${ED} <start name="clock"/>`;
const ids = (bench: { init: { children: readonly { name: string; id: number }[] } }) =>
  Object.fromEntries(bench.init.children.map(({ name, id }) => [name, id]));

Deno.test("only what changed restarts, with its dependents (init example 2)", async () => {
  const { binaries, configs, restarted } = cast();
  using bench = await startBench(CLIENTS + fs(), binaries);
  assert.deepEqual(restarted(), ["clock", "ed", "fs", "view"]);
  const before = ids(bench);

  await bench.configure(CLIENTS + fs("", '<config mode="new"/>'));
  assert.deepEqual([restarted(), configs], [[], ["", "new"]]);

  await bench.configure(fs('version="2"') + CLIENTS);
  assert.deepEqual(restarted(), ["ed", "fs", "view"]);
  assert.equal(ids(bench).clock, before.clock);
  for (const name of ["fs", "ed", "view"]) assert.ok(ids(bench)[name] > 4, name);

  const rules =
    `<service name="Block"><child name="ed"/></service><any-service><parent/></any-service>`;
  await bench.configure(
    `${
      fs('version="2"')
    } <start name="view"/> ${ED} <start name="clock"><route>${rules}</route></start>`,
  );
  assert.deepEqual(restarted(), []);
});

Deno.test("a client whose server goes is stuck, not killed, and restarts when it is back", async () => {
  const { binaries, restarted } = cast();
  using bench = await startBench(CLIENTS + fs(), binaries);
  restarted();
  const running = bench.env("ed");
  await bench.configure(CLIENTS);
  assert.equal(bench.env("ed"), running);
  assert.match(writeXml(stateReport(bench.init)), /name="ed" binary="ed" state="incomplete"/);
  await bench.configure(CLIENTS + fs());
  assert.deepEqual(restarted(), ["ed", "fs", "view"]);
  assert.doesNotMatch(writeXml(stateReport(bench.init)), /incomplete/);
});

Deno.test("a changed label of an open session restarts its client", async () => {
  const { binaries, restarted } = cast();
  using bench = await startBench(ED + fs(), binaries);
  restarted();
  const route = `<route><service name="File_system"><child name="fs" label="x"/></service>
    <any-service><parent/></any-service></route>`;
  await bench.configure(ED.replace("</start>", `${route}</start>`) + fs());
  assert.deepEqual(restarted(), ["ed"]);
});

Deno.test("the state report lists children newest first (init example 4)", async () => {
  using bench = await startBench("", cast().binaries);
  await bench.configure(
    `<report ids="yes"/> <alias name="disk" child="fs"/> ${fs()}
     <start name="ed" version="2"><binary name="vi"/></start>
     <start name="x"><route/></start>`,
    'version="7"',
  );
  bench.env("ed").exit(3);
  assert.equal(
    writeXml(stateReport(bench.init)),
    `<state version="7">
  <child name="x" binary="x" id="3" state="incomplete"/>
  <child name="ed" binary="vi" version="2" id="2" exited="3"/>
  <child name="fs" binary="fs" id="1"/>
  <alias name="disk" child="fs"/>
</state>
`,
  );
  assert.ok(bench.log.includes('[init] child "ed" exited with exit value 3'));
  assert.deepEqual(bench.exits, []);
});

Deno.test("the state report shows sessions, and respects a stated buffer", async () => {
  using bench = await startBench(
    `<report requested="yes" provided="yes"/> ${ED}${fs()}`,
    cast().binaries,
  );
  const session = '<session service="File_system" label="ed -> home" state="CAP_HANDED_OUT"/>';
  assert.equal(writeXml(stateReport(bench.init)).split(session).length, 3);
  await bench.configure(`<report buffer="64"/> ${ED}${fs()}`);
  assert.equal(writeXml(stateReport(bench.init)), '<state error="report buffer exceeded"/>\n');
});

Deno.test("an exit propagates only where the start says so, and nothing restarts by itself", async () => {
  const { binaries, restarted } = cast();
  const starts = '<start name="clock"/> <start name="vi"><exit propagate="yes"/></start>';
  using bench = await startBench(starts, binaries);
  restarted();
  bench.env("clock").exit(1);
  bench.env("vi").exit(5);
  await bench.configure(starts);
  assert.deepEqual([bench.exits, restarted()], [[5], []]);
});

Deno.test("no misconfiguration disturbs what runs", async () => {
  const { binaries, restarted } = cast();
  using bench = await startBench('<start name="clock"/>', binaries);
  restarted();
  await bench.configure(
    `<start/> <start name="missing"/> <start name="view"/> <start name="vi" after="nobody"/>
     <start name="clock"/> <start name="clock" priority="-9"/> <alias/> <service/>`,
  );
  assert.deepEqual(restarted(), ["view"]);
  assert.match(bench.warnings.join("\n"), /bench.xml:1: missing: there is no program "missing"/);
  assert.match(bench.warnings.join("\n"), /view: no route to service "Block"/);
  await bench.configure(CLIENTS + fs());
  assert.deepEqual(restarted(), ["ed", "fs", "view"]);
});

Deno.test("a lazy start runs from the first request", async () => {
  const { binaries, restarted } = cast();
  using bench = await startBench(fs('lazy="yes"'), binaries);
  assert.deepEqual(restarted(), []);
  await bench.configure(fs('lazy="yes"') + ED);
  assert.deepEqual(restarted(), ["ed", "fs"]);
});

Deno.test("a component that throws restarts with its dependents, then with a back-off", async () => {
  const { binaries, restarted } = cast();
  using bench = await startBench(CLIENTS + fs(), binaries);
  restarted();
  const crash = () => {
    bench.env("ed").post(() => {
      throw new Error("boom");
    });
    return bench.settled();
  };
  await crash();
  assert.deepEqual(restarted(), ["ed", "view"]);
  assert.deepEqual(bench.warnings, ["ed failed and was restarted: boom"]);
  await crash();
  assert.equal(bench.env("ed"), undefined);
  await eventually(() => bench.env("ed"));
});

Deno.test("a nested init forwards a service, prefixes labels and propagates an exit", async () => {
  const { binaries, restarted } = cast();
  using bench = await startBench(
    `${ED}
     <start name="sub"> <binary name="init"/> <exit propagate="yes"/>
       <provides> <service name="File_system"/> </provides>
       <config>
         <parent-provides> <service name="LOG"/> </parent-provides>
         <default-route> <any-service> <parent/> </any-service> </default-route>
         <service name="File_system"> <default-policy> <child name="fs"/> </default-policy> </service>
         ${fs()} <start name="last"> <exit propagate="yes"/> </start>
       </config>
     </start>`,
    { ...binaries, last: (env) => void env.clock.after(10, () => (env.log("bye"), env.exit(4))) },
  );
  assert.deepEqual(restarted(), ["ed", "fs"]);
  assert.equal(bench.init.children[0].instance!.roots.size, 1);
  await bench.advance(10);
  assert.ok(bench.log.includes("[sub -> last] bye"));
  assert.deepEqual(bench.exits, [4]);
});
