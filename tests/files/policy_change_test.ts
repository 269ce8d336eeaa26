import assert from "node:assert/strict";
import type { Env, Request, Root } from "../../components/base/env.ts";
import { MemoryTree } from "../../components/base/files/memory_tree.ts";
import { serveFiles } from "../../components/base/files/server.ts";
import { Cell } from "../../components/base/report.ts";
import { element } from "../../config/xml.ts";

Deno.test("a policy that is withdrawn while a session opens does not grant it", async () => {
  const config = new Cell(element("config", {}, [element("default-policy", { root: "/" })]));
  let open: Root<"File_system">;
  const provide = (_service: string, root: typeof open) => open = root;
  serveFiles({ name: "fs", config, provide } as unknown as Env, () => new MemoryTree());
  const opening = open!({ label: "ed" } as Request<"File_system">);
  config.set(element("config"));
  await assert.rejects(Promise.resolve(opening), /no policy matches/);
});
