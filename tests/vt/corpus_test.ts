import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { surfaceLines, trimSpaces } from "../../terminal/cells/text.ts";
import { Emulator } from "../../terminal/vt/emulator.ts";

const CORPUS = new URL("../../../shared/corpus/vt/", import.meta.url);

/** Cases whose screen differs from xterm's, with the reason. */
const MISSES: Readonly<Record<string, string>> = {};

Deno.test("the recorded xterm screens are matched", { ignore: !existsSync(CORPUS) }, async (t) => {
  const names = [...Deno.readDirSync(CORPUS)].map(({ name }) => name)
    .filter((name) => name.endsWith(".in")).map((name) => name.slice(0, -3)).sort();
  assert.equal(names.length, 72);
  for (const name of names) {
    await t.step(name, () => {
      const emulator = new Emulator({ width: 80, height: 25 });
      // The recordings went through a pty that turns LF into CR LF.
      const input = [...Deno.readFileSync(new URL(`${name}.in`, CORPUS))];
      emulator.write(Uint8Array.from(input.flatMap((byte) => byte === 10 ? [13, 10] : byte)));
      const lines = Deno.readTextFileSync(new URL(`${name}.text`, CORPUS)).split("\n");
      const expected = Array.from({ length: 25 }, (_, y) => trimSpaces(lines[y] ?? ""));
      if (name in MISSES) assert.notDeepEqual(surfaceLines(emulator), expected);
      else assert.deepEqual(surfaceLines(emulator), expected);
    });
  }
});
