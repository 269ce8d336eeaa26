import assert from "node:assert/strict";
import { editing } from "./editing.ts";

const FILLER = `${"pin ".repeat(19)}\n`.repeat(200_000);

Deno.test("keys typed during a long search take effect after it, in order", async () => {
  await using desktop = await editing(`top\n${FILLER}pinned\n`);
  const saved = await desktop.saved(String.raw`
    input "\x06pinned\x1b[27uX\x1b[1;5H\x12top\tend\x1ba"`);
  assert.ok(saved === `end\n${FILLER}X\n`, `${saved.slice(0, 9)} … ${saved.slice(-9)}`);
});
