import assert from "node:assert/strict";
import { startDesktop } from "../support/script.ts";

Deno.test("a decorator without its role is refused, and does not frame its own frames", async () => {
  const starts = [
    '<start name="wm"><config><default-policy role="direct"/></config></start>',
    '<start name="second"><binary name="decorator"/></start>',
  ];
  for (const start of starts) {
    await using desktop = await startDesktop({ config: `<config>${start}</config>` });
    await desktop.run("open -- cat");
    assert.match(desktop.warnings.join(), /would frame the frames/);
  }
});
