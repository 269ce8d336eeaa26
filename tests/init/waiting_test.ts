import assert from "node:assert/strict";
import { startBench } from "../support/bench_env.ts";
import { startDesktop } from "../support/script.ts";
import type { Instance } from "../../components/init/instance.ts";

Deno.test("nobody waits for a client whose server waits for a third", async () => {
  using bench = await startBench(
    `<start name="late" after="never">
      <binary name="peer"/> <provides><service name="Dialog"/></provides>
    </start>
    <start name="relay"> <provides><service name="Clipboard"/></provides> </start>
    <start name="client"/>`,
    {
      relay: (env) => env.provide("Clipboard", () => env.open("Dialog", {}) as never),
      client: async (env) => void await env.open("Clipboard", {}),
    },
  );
  assert.equal((bench.env("client") as Instance).parked, true);
});

for (const server of ["nitpicker", "wm", "report_rom", "state_fs"]) {
  Deno.test(`open fails with the cause while ${server} waits for a start that is not ready`, async () => {
    await using desktop = await startDesktop({
      config: `<config>
        <start name="gate" window="no" command="read x; echo now open; cat" ready="now open"/>
        <start name="${server}" after="gate"/>
      </config>`,
    });
    const message = new RegExp(`${server} does not run: it waits for gate`);
    await assert.rejects(desktop.run("open -- cat"), { status: 1, message });
    await desktop.run('send gate "\\r"\nwait --in gate "now open"\nopen --name a -- cat');
    assert.deepEqual((await desktop.windows()).map(({ label }) => label), ["a"]);
  });
}
