import assert from "node:assert/strict";
import * as fc from "fast-check";
import { concatBytes, decodeText, encodeText } from "../../components/base/bytes.ts";
import { Buffer } from "../../components/text_area/text/buffer.ts";
import { Rope } from "../../components/text_area/text/rope.ts";
import { startDesktop } from "../support/script.ts";

const SCRAPS = ["\n", "\r\n", "\r", "\0", "\t", "\ufeff", "a", "b c", "  ", "日", "😀", "e\u0301"];
const anyBytes = fc.array(
  fc.oneof(fc.constantFrom(...SCRAPS).map(encodeText), fc.uint8Array({ maxLength: 2 })),
  { maxLength: 30, size: "max" },
).map(concatBytes);

const KEYS =
  "left right up down home end shift+left shift+down shift+end ctrl+shift+right ctrl+a " +
  "enter tab shift+tab backspace delete ctrl+w ctrl+k ctrl+x ctrl+c ctrl+v ctrl+z ctrl+y ctrl+s";
const anyStep = fc.constantFrom(
  ...KEYS.split(" ").map((key) => `key ${key}`),
  "type 'é x'",
  String.raw`paste "p\r\n\xff"`,
  'key ctrl+r\ntype "a\\tzz"\nkey alt+a',
);

Deno.test("any edits, all undone, save the original bytes", async () => {
  await using desktop = await startDesktop();
  const steps = fc.array(anyStep, { maxLength: 25, size: "max" });
  await fc.assert(
    fc.asyncProperty(anyBytes, steps, async (bytes, steps) => {
      const path = desktop.folder.write("a", bytes);
      await desktop.run(`edit a\n${steps.join("\n")}\nkey ctrl+s`);
      const edited = Deno.readFileSync(path);
      const all = (key: string) => `key ${`${key} `.repeat(steps.length * 2)}ctrl+s`;
      await desktop.run(`key ctrl+a delete\n${all("ctrl+z")} ctrl+z ctrl+s`);
      assert.deepEqual(Deno.readFileSync(path), bytes);
      await desktop.run(`${all("ctrl+y")} ctrl+z ctrl+s ctrl+q`);
      if (encodeText(decodeText(edited).replace(/^\ufeff/, "")).length) {
        assert.deepEqual(Deno.readFileSync(path), edited);
      }
    }),
    { seed: 7, numRuns: 25 },
  );
  assert.deepEqual(desktop.warnings, []);
});

Deno.test("a text of many pieces behaves as one string does", async () => {
  const edit = fc.tuple(
    fc.nat(60_000),
    fc.constantFrom(0, 1, 50, 9000),
    anyBytes,
    fc.constantFrom(1, 400),
  );
  await fc.assert(
    fc.property(anyBytes, fc.array(edit), (seed, edits) => {
      const bytes = concatBytes(Array(1500).fill(seed));
      const base = Rope.decode(bytes);
      const buffer = new Buffer({ now: () => 0 });
      buffer.reset(base);
      let model = decodeText(bytes);
      const whole = (rope: Rope) => rope.slice(0, rope.length);
      for (const [at, length, scrap, times] of edits) {
        const [from, to] = [at, at + length].map((place) => buffer.text.clamp(place));
        const insert = decodeText(scrap).repeat(times);
        buffer.replace({ from, to }, insert);
        model = model.slice(0, from) + insert + model.slice(to);
        assert.equal(buffer.text.lineAt(from).number, model.slice(0, from).split("\n").length);
      }
      const { text } = buffer;
      assert.ok(whole(text) === model);
      assert.deepEqual(
        concatBytes(text.pieces.map((piece) => encodeText(piece.text))),
        encodeText(model),
      );
      assert.equal(text.equals(base), model === whole(base));
      assert.ok(whole(base.assemble(text.partsFrom(base))) === model);
      buffer.become(base);
      buffer.undo();
      assert.ok(whole(buffer.text) === model);
      while (buffer.undo());
      assert.ok(whole(buffer.text) === whole(base));
    }),
    { seed: 7, numRuns: 40 },
  );
});
