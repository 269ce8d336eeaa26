import assert from "node:assert/strict";
import { linksInText, targetText } from "../../components/base/links/syntax.ts";
import { eventually, startDesktop } from "../support/script.ts";
import { assertFails, type Desktop, openProbe } from "./support.ts";

const SOURCE = Array.from({ length: 99 }, (_, i) => `statement ${i + 1};\n`).join("");

/** Types a mark into the text area that has just opened, saves, and returns the marked line. */
async function markedLine(desktop: Desktop, file: string): Promise<string | undefined> {
  await desktop.run("wait statement\ntype @\nkey ctrl+s\nwait --idle\nkey ctrl+q");
  return desktop.folder.read(file).split("\n").find((line) => line.includes("@"));
}

Deno.test("places and addresses are found as tools write them", () => {
  const expected = {
    "src/main.c:12:5: error: expected ';'": ["src/main.c:12:5"],
    "  --> src/lib.rs:3:14": ["src/lib.rs:3:14"],
    "src/a.ts(7,21): error TS2322": ["src/a.ts:7:21"],
    '  File "/my app/run", line 8, in <module>': ["/my app/run:8"],
    '  File "<stdin>", line 1': [],
    "    at f (file:///my%20app/a.js:10:3)": ["/my app/a.js:10:3"],
    "make: *** [Makefile:4: all] Error 1": ["Makefile:4"],
    "./run.sh: line 3: x: not found": ["./run.sh:3"],
    "in '../my notes/é.txt:2' and ~/b.go:9": ["../my notes/é.txt:2", "~/b.go:9"],
    "see (https://example.com/a_(b)?c=1:2), or http://localhost:8080/.": [
      "https://example.com/a_(b)?c=1:2",
      "http://localhost:8080/",
    ],
    "at 12:30:59 on 127.0.0.1:80, error:3, v1.2:3, math.max(1)": [],
  };
  for (const [text, targets] of Object.entries(expected)) {
    assert.deepEqual(linksInText(text).map(({ target }) => targetText(target)), targets, text);
  }
});

Deno.test("Ctrl+click opens a place from the program's folder, even across wrapped rows", async () => {
  await using desktop = await startDesktop({ files: { "sub/main.c": SOURCE } });
  await desktop.run(
    `open\ntype "cd sub; printf '\\\\033[H\\\\033[J日本%70s main.c:%s: error' . 42:3\\r"`,
  );
  await desktop.run("wait '42:3: error'\nmouse click 2 2 --with ctrl");
  assert.equal(await markedLine(desktop, "sub/main.c"), "st@atement 42;");
});

Deno.test("pick-link labels places, URLs and OSC 8 links", async () => {
  await using desktop = await startDesktop({ files: { "-a.c": SOURCE, script: SOURCE } });
  const probe = await openProbe(desktop, "a");
  await assertFails(desktop.run("pick-link"), /shows no URL/);
  await probe.print(
    "-a.c:7 http://example.com/x \x1b]8;;https://example.com/a;b\x07docs\x1b]8;;\x07 script:9 other:9",
  );
  await desktop.run("key ctrl+b u\nexpect 'aa.c:7 sttp://example.com/x docs fcript:9 other:9'");
  assert.equal(await probe.received("key z s\npaste-clipboard"), "http://example.com/x");
  assert.equal(
    await probe.received("pick-link\nkey d\npaste-clipboard"),
    "https://example.com/a;b",
  );
  assert.equal(await probe.received("pick-link\nkey F\npaste-clipboard"), "script:9");
  assert.equal(await probe.received("pick-link\nkey esc\ntype x"), "x");
  await desktop.run("pick-link\nkey a");
  assert.equal(await markedLine(desktop, "-a.c"), "@statement 7;");
});

Deno.test("edit-history opens the whole history at its end", async () => {
  await using desktop = await startDesktop();
  const probe = await openProbe(
    desktop,
    "a",
    `${"long ".repeat(20)}line\r\n${SOURCE.replaceAll("\n", "\r\n")}`,
  );
  await desktop.run("key ctrl+b E\nwait --in a.history 'statement 99;'");
  const text = await desktop.run("fs cat ram_fs:/a.history");
  assert.equal(text, `${"long ".repeat(20)}line\n${SOURCE}`);
  await probe.print("later");
  await desktop.run("edit-history a\nwait --in a.history later");
  assert.match(await desktop.run("fs ls ram_fs:/"), /a\.history/);
  await desktop.run("close a.history");
  await eventually(async () => !(await desktop.run("fs ls ram_fs:/")).includes("a.history"));
});
