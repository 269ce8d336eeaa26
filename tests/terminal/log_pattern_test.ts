import assert from "node:assert/strict";
import * as fc from "fast-check";
import { LogPattern } from "../../components/base/log/pattern.ts";

/** The number of the line at which the pattern fires, or 0. */
function firing(pattern: string, lines: string[]): number {
  const matcher = new LogPattern(pattern);
  return lines.findIndex((line) => matcher.feed(line)) + 1;
}

Deno.test("patterns fire where the autopilot's example says", () => {
  const log = ["[init -> sh] a<b \x1b[32mok\x1b[0m", "[init -> wm] 2*3", "[init -> sh] done"];
  const expected = {
    "a&lt;b ok": 1,
    "ok\n\t[init -> wm] 2&#42;3": 2,
    "ok\n  [init -> wm]": 0,
    "ok*done": 3,
    "done*ok": 0,
    "ok[init -> sh] done": 0,
    "-&gt; wm": 0,
    "": 1,
  };
  for (const [pattern, line] of Object.entries(expected)) {
    assert.equal(firing(pattern, log), line, pattern);
  }
});

Deno.test("a pattern matches a log however that is cut into lines", async () => {
  const text = (...letters: string[]) =>
    fc.string({ unit: fc.constantFrom(...letters), maxLength: 8 });
  await fc.assert(
    fc.property(
      text("a", "b", "*"),
      fc.array(text("a", "b"), { minLength: 1 }),
      (pattern, lines) => {
        const whole = new RegExp(pattern.replaceAll("*", ".*"));
        const line = lines.findIndex((_, i) => whole.test(lines.slice(0, i + 1).join(""))) + 1;
        assert.equal(firing(pattern, lines), line);
      },
    ),
    { seed: 1, numRuns: 500 },
  );
});
