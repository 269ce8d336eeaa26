import assert from "node:assert/strict";
import { encodeText } from "../../components/base/bytes.ts";
import { OutputLines } from "../../components/base/log/output_lines.ts";
import { LineRing } from "../../components/base/log/ring.ts";

const READERS = {
  "a log"(text: string) {
    const ring = new LineRing();
    ring.add("label", text);
    return Array.from({ length: ring.end }, (_, number) => ring.line(number).text);
  },
  "a program's output"(text: string) {
    const lines: string[] = [];
    new OutputLines((line) => lines.push(line)).write(encodeText(`${text}\n`));
    return lines;
  },
};

for (const [name, linesOf] of Object.entries(READERS)) {
  Deno.test(`a long line of ${name} is never cut inside a colour or a character`, () => {
    for (const whole of ["\x1b[31m", "😀"]) {
      for (let room = 0; room <= whole.length; room++) {
        const start = "x".repeat(4096 - room);
        const expected = room < whole.length ? [start, `${whole}end`] : [start + whole, "end"];
        assert.deepEqual(linesOf(`${start}${whole}end`), expected);
      }
    }
    assert.deepEqual(linesOf(`\x1b[${"1;".repeat(3000)}mend`), ["", "end"]);
  });
}
