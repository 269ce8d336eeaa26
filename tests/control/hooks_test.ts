import assert from "node:assert/strict";
import { eventually, exists, startDesktop } from "../support/script.ts";

async function withHook(attributes: string, variables: string) {
  const line = `printf &quot;%s\\n&quot; &quot;${variables}&quot; >> seen`;
  const desktop = await startDesktop({
    config: `<config><on ${attributes} command="shell '${line}'"/></config>`,
  });
  const seen = async (count: number) => {
    const lines = () =>
      exists(`${desktop.folder.path}/seen`)
        ? desktop.folder.read("seen").split("\n").slice(0, -1)
        : [];
    await eventually(() => lines().length >= count);
    return lines();
  };
  return Object.assign(desktop, { seen });
}

Deno.test("a title full of quotes and $(…) reaches a hook as text", async () => {
  await using desktop = await withHook(
    'event="bell"',
    "$NITWM_EVENT $NITWM_LABEL $NITWM_ID $NITWM_TITLE",
  );
  const title = `"'; $(touch owned) \`touch owned\``;
  desktop.folder.write("out", `\x1b]2;${title}\x07\x07`);
  await desktop.run("open --name w -- sh -c 'cat out; cat'");
  assert.deepEqual(await desktop.seen(1), [`bell w @1 ${title}`]);
  assert.ok(!exists(`${desktop.folder.path}/owned`));
});

Deno.test("an exit hook gets the status, and only for its label", async () => {
  await using desktop = await withHook(
    'event="exit" label_prefix="build"',
    "$NITWM_LABEL=$NITWM_STATUS",
  );
  await desktop.run(
    "open --name other -- true\nwait --exit other\nopen --name build1 -- sh -c 'exit 4'",
  );
  assert.deepEqual(await desktop.seen(1), ["build1=4"]);
});

Deno.test("an output hook fires once for each matching line, finished or not", async () => {
  await using desktop = await withHook('event="output" pattern="err*42"', "$NITWM_LINE");
  await desktop.run(
    String.raw`open -- sh -c 'printf "ok 42\n\033[1;31merror\033[m 42\nerr 42?"; cat'`,
  );
  assert.deepEqual((await desktop.seen(2)).sort(), ["err 42?", "error 42"]);
});

Deno.test("a silence hook fires after each pause", async () => {
  await using desktop = await withHook('event="silence" seconds="0.05"', "$NITWM_LABEL");
  await desktop.run("open --name w -- cat\ntype a");
  assert.deepEqual(await desktop.seen(1), ["w"]);
  await desktop.run("type b");
  assert.deepEqual(await desktop.seen(2), ["w", "w"]);
});

Deno.test("a focus hook fires when the focus moves", async () => {
  await using desktop = await withHook('event="focus" label="a"', "$NITWM_LABEL");
  await desktop.run("open --name a -- cat\nopen --name b -- cat\nfocus a\nfocus a");
  assert.deepEqual(await desktop.seen(2), ["a", "a"]);
});

Deno.test("a hook that sets itself off is rate-limited", async () => {
  await using desktop = await startDesktop({
    config: `<config>\n<on event="focus" command="action next_window"/></config>`,
  });
  await desktop.run("open --name a -- cat\nopen --name b -- cat\ntype alive\nwait alive");
  assert.equal(desktop.warnings.length, 1);
  assert.match(desktop.warnings[0], /^config.xml:2: this focus hook fires too often/);
});
