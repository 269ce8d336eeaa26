import assert from "node:assert/strict";
import { installed, ROOT } from "../support/script.ts";
import { project } from "../testing/support.ts";

async function pass(path: string) {
  using p = project();
  const { status, stdout, stderr } = await p.nitwm("test", ROOT + path);
  assert.equal(status, 0, stdout + stderr);
  assert.doesNotMatch(stdout, /unused snapshot/);
}

// After a change of the looks: nitwm test tests/frames --update
Deno.test("the desktop's own frames are as stored", () => pass("tests/frames"));

Deno.test(
  "the examples pass",
  { ignore: !installed("vim") || !installed("less") },
  () => pass("examples/testing"),
);
