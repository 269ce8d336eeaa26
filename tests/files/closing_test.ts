import assert from "node:assert/strict";
import { eventually } from "../support/script.ts";
import { ANYONE, server, startServers } from "./support.ts";

Deno.test("a watch that is set after its session has closed holds on to nothing", async () => {
  using bench = await startServers(server("fs", "ram_fs", ANYONE));
  const [closed, open] = [await bench.open("a"), await bench.open("b")];
  closed[Symbol.dispose]();
  const heard = new Set<string>();
  closed.watch("/f", () => heard.add("closed"));
  open.watch("/f", () => heard.add("open"));
  await open.create("/f", "file");
  await eventually(() => heard.has("open"));
  assert.deepEqual([...heard], ["open"]);
});
