/** Big folders, big files and a flooded log, with the event loop's longest stall. */
import { startDesktop } from "../tests/support/script.ts";
import { Table } from "./support/table.ts";
import { milliseconds, stalls } from "./support/timing.ts";

const ENTRIES = 50_000;
const FILE_BYTES = 50 * 1024 ** 2;
const LINES_A_SECOND = 50_000;
const FLOOD_SECONDS = 4;
const BURSTS_A_SECOND = 50;
const FRAME_MS = 16;

/** Writes coloured lines at a steady rate. */
const FLOOD = `
  const lines = ${LINES_A_SECOND / BURSTS_A_SECOND}, start = Date.now();
  for (let burst = 0; burst < ${FLOOD_SECONDS * BURSTS_A_SECOND}; burst++) {
    await new Promise((go) => setTimeout(go, Math.max(0, start + burst * ${
  1000 / BURSTS_A_SECOND
} - Date.now())));
    console.log(Array.from({ length: lines }, (_, n) =>
      "\\x1b[32mGET\\x1b[0m /items/" + (burst * lines + n) + " 200 in 3 ms").join("\\n"));
  }
  console.log("the end");`;

await using desktop = await startDesktop({
  size: "160x50",
  files: { "flood.js": FLOOD, "big": new Uint8Array(FILE_BYTES).fill(97) },
  config: `<config><start name="fs_log"><config follow="yes"/></start></config>`,
});

const table = new Table("Files and the log, ms");

/** Runs a script while the screen is composed at a terminal's pace. */
async function measure(name: string, script: string | (() => Promise<unknown>)): Promise<void> {
  const timer = setInterval(() => desktop.desktop.monitor.frame(), FRAME_MS);
  const work = typeof script === "string" ? () => desktop.run(script) : script;
  const [stall] = await stalls(async () => table.add(name, "in all", await milliseconds(work)));
  clearInterval(timer);
  table.add(name, "longest stall", stall);
}

Deno.mkdirSync(`${desktop.folder.path}/many`);
for (let n = 0; n < ENTRIES; n++) {
  Deno.createSync(`${desktop.folder.path}/many/report-${n * 7919 % ENTRIES}.txt`).close();
}
await desktop.run("files ram_fs:/\ntype /a\nclose files\nlog\nframe\nclose log");

await measure(`open a folder of ${ENTRIES}`, `files many\nexpect "${ENTRIES} items"`);
await measure("page down 20 times", `key${" pagedown".repeat(20)}`);
await measure("filter it, first key", "type /r");
await measure("filter it, next key", "type 4");
await desktop.run("key esc");
await measure("follow a change in it", `fs write many/new x\nexpect "${ENTRIES + 1} items"`);
await measure("copy 50 MB on the host", "close files\nfs cp big copy");
await measure(`log ${LINES_A_SECOND} lines a second for ${FLOOD_SECONDS} s`, async () => {
  await desktop.run("log");
  desktop.folder.write(
    "config.xml",
    `<config><start name="fs_log"><config follow="yes"/></start>
      <start name="flood" command="${Deno.execPath()} run flood.js" log="yes" window="no"/></config>`,
  );
  await desktop.run('wait --timeout 60s --in log "the end"');
});
await measure("filter the full log, one key", "type /7");
table.print();
