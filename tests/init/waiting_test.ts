import assert from "node:assert/strict";
import { startBench } from "../support/bench_env.ts";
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
