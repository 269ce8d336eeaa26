import assert from "node:assert/strict";
import * as fc from "fast-check";
import { Judge, type Message } from "../../components/autopilot/judge.ts";
import { logLine, overview } from "../../components/autopilot/overview.ts";
import { TestLog } from "../../components/autopilot/test_log.ts";
import { LogPattern } from "../../components/base/log/pattern.ts";

const LOG = [
  { label: "init -> sh", text: "a<b \x1b[32mok\x1b[0m" },
  { label: "init -> wm", text: "2*3" },
  { label: "init -> sh", text: "done" },
];

/** The line at which a pattern fires, or 0. */
function firesAt(pattern: string, prefix?: string, log: Message[] = LOG) {
  const judge = new Judge([{ succeeds: true, pattern, prefix }]);
  return log.findIndex((message) => judge.hear(message)) + 1;
}

Deno.test("patterns fire as in the worked example", () => {
  assert.equal(firesAt("a&lt;b ok"), 1);
  assert.equal(firesAt("ok\n\t[init -> wm] 2&#42;3"), 2);
  assert.equal(firesAt("ok\n  [init -> wm]"), 0);
  assert.equal(firesAt("ok*done"), 3);
  assert.equal(firesAt("done*ok"), 0);
  assert.equal(firesAt("ok[init -> sh] done"), 0);
  assert.equal(firesAt("ok[init -> sh] done", "[init -> sh]"), 3);
  assert.equal(firesAt("-&gt; wm"), 0);
  assert.equal(firesAt(""), 1);
});

Deno.test("a pattern agrees with a regular expression over the joined log", async () => {
  const text = (...units: string[]) => fc.string({ unit: fc.constantFrom(...units), maxLength: 8 });
  await fc.assert(
    fc.property(text("a", "b", "*"), fc.array(text("a", "b"), { minLength: 1 }), (raw, lines) => {
      const pattern = new LogPattern(raw);
      const found = lines.map((line) => pattern.feed(line)).at(-1);
      return found === new RegExp(raw.replaceAll("*", ".*")).test(lines.join(""));
    }),
    { seed: 8, numRuns: 500 },
  );
});

Deno.test("matching reads at most four characters for each of the log, whatever the pattern", () => {
  const original = String.prototype.charCodeAt;
  for (const raw of [`${"a".repeat(500)}b`, `${"a*".repeat(200)}b`]) {
    for (const lines of [100, 1000]) {
      const pattern = new LogPattern(raw);
      let reads = 0;
      String.prototype.charCodeAt = function (at) {
        reads++;
        return original.call(this, at);
      };
      try {
        for (let line = 0; line < lines; line++) pattern.feed("a".repeat(100));
      } finally {
        String.prototype.charCodeAt = original;
      }
      assert.ok(reads >= lines * 100 && reads <= lines * 400, `${reads} reads`);
      assert.ok(pattern.feed("b"));
    }
  }
});

Deno.test("output is cut into the same log wherever it pauses", () => {
  const bytes = new TextEncoder().encode("\x1b[31mé\x1b[0m one\r\ntwo\r\n");
  for (let cut = 0; cut <= bytes.length; cut++) {
    const messages: Message[] = [];
    using log = new TestLog((message) => messages.push(message));
    log.write("init", bytes.subarray(0, cut));
    log.flush();
    log.write("init", bytes.subarray(cut));
    assert.ok(firesAt("[init] é one[init] two", "[init]", messages), `cut at ${cut}`);
  }
});

Deno.test("a forwarded line keeps tabs and colours, and no other control", () => {
  const text = "a\t\x1b[2J\x1b[31mb\x07";
  assert.equal(logLine({ label: "init", text }, 42.9), "0.042 [init] a\t\x1b[31mb\x1b[0m\n");
});

Deno.test("the overview is that of the worked example", () => {
  const hang = " hang                            failed    40.000  reboot";
  const text = overview({ ms: 40_000, ok: 0, failed: 1, skipped: 0, text: hang }, [
    { name: "boot", outcome: "ok", ms: 1234.9, cause: "log" },
    { name: "mouse", outcome: "skipped", ms: 0, cause: "" },
    { name: "slow", outcome: "failed", ms: 12_000, cause: "timeout 12 sec" },
  ], 13_300);
  assert.equal(
    text,
    `
--- Finished after 53.300 sec ---

${hang}
 boot                            ok         1.234  log
 mouse                           skipped
 slow                            failed    12.000  timeout 12 sec

succeeded: 1 failed: 2 skipped: 1

`,
  );
});
