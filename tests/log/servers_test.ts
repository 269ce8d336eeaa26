import assert from "node:assert/strict";
import { LogRing } from "../../components/core/log_ring.ts";
import { ANYONE, routeTo, server, startServers, textOf } from "../files/support.ts";
import { eventually, scratchFolder, startDesktop } from "../support/script.ts";

const TO_LOG = (name: string) => `<service name="LOG"><child name="${name}"/></service>`;
const TO_PARENT = "<route><any-service><parent/></any-service></route>";

async function startLog(config: string) {
  const bench = await startServers(
    `${server("fs", "ram_fs", ANYONE).replace("</start>", `${TO_PARENT}</start>`)}
    <start name="fs_log"><provides><service name="LOG"/></provides>${routeTo("fs")}${config}</start>
    <start name="run"><binary name="peer"/>${routeTo("fs", TO_LOG("fs_log"))}</start>`,
  );
  const log = async (label: string, ...messages: string[]) => {
    using session = await bench.env("run").open("LOG", { label });
    for (const message of messages) session.write(message);
    await bench.settled();
  };
  return Object.assign(bench, { say: log, files: await bench.open() });
}

for (
  const [policy, path, text] of [
    ["", "/run/a/b.log", "hi\n"],
    ['<policy label_prefix="run -> " merge="yes"/>', "/run/a.log", "[b] hi\n"],
    ['<policy label_prefix="ru" merge="yes"/>', "/run.log", "[a -> b] hi\n"],
    ["<default-policy/>", "/log", "[run -> a -> b] hi\n"],
  ]
) {
  Deno.test(`example 3: fs_log writes ${path}`, async () => {
    using bench = await startLog(`<config>${policy}</config>`);
    await bench.say("a -> b", "hi\n");
    assert.equal(await textOf(bench.files, path), text);
  });
}

Deno.test("fs_log truncates for a new session, and no label leads elsewhere", async () => {
  using bench = await startLog('<config><policy label="run -> a" truncate="yes"/></config>');
  await bench.say("a", "old");
  await bench.say("a", "new\x1b[2J");
  await bench.say(".. -> x/y", "hi");
  assert.equal(await textOf(bench.files, "/run/a.log"), "new\n");
  assert.equal(await textOf(bench.files, "/run/_/x_y.log"), "hi\n");
});

Deno.test("fs_log rotates at whole lines, within its size", async () => {
  using bench = await startLog('<config size="12" keep="2"/>');
  await bench.say("a", ...Array.from({ length: 9 }, (_, n) => `no ${n}`));
  const texts = await Promise.all(
    [".2", ".1", ""].map((age) => textOf(bench.files, `/run/a.log${age}`)),
  );
  assert.deepEqual(texts, ["no 4\nno 5\n", "no 6\nno 7\n", "no 8\n"]);
  assert.equal((await bench.files.list("/run")).length, 3);
});

Deno.test("example 3: terminal_log shows the lines of the starts routed to it", async () => {
  await using desktop = await startDesktop({
    config: `<config><start name="terminal_log"/>
      <start name="run" command="echo hi" log="yes" window="no"><route>
        <service name="LOG"><child name="terminal_log" label="run -> a -> b"/></service>
      </route></start></config>`,
  });
  await desktop.run(
    'logger other\nwait --in terminal_log "[run -> a -> b] hi"\nexpect --not other',
  );
});

Deno.test("one attribute has either server follow the desktop's log", async () => {
  using state = scratchFolder();
  await using desktop = await startDesktop({
    state: state.path,
    config: `<config><start name="terminal_log"><config follow="yes"/></start>
      <start name="fs_log"><config follow="yes"/></start></config>`,
  });
  await desktop.run('logger hello\nexpect "[logger] hello"');
  assert.equal(state.read("logger.log"), "hello\n");
});

Deno.test("fs_log does not write into the host's root folder", async () => {
  await using desktop = await startDesktop({
    config: '<config><start name="logs"><binary name="fs_log"/></start></config>',
  });
  await eventually(() => /add folder=/.test(desktop.warnings.join()));
});

Deno.test("the log keeps a bounded number of lines and of characters", () => {
  const ring = new LogRing();
  const reader = ring.openReader({ label: "", owner: undefined! });
  for (let n = 0; n < 100_010; n++) ring.write("a", `${n}`);
  assert.deepEqual([reader.first, reader.line(10).text, reader.line(9).text], [10, "10", ""]);
  ring.write("a", "x".repeat(9_000_000));
  assert(reader.end - reader.first < 2000);
});
