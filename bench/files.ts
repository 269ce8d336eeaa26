/** Big folders, big files and a flooded log, with the event loop's longest stall: `deno run -A bench/files.ts`. */
import { startDesktop } from "../tests/support/script.ts";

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

/** How long this thread has run, which leaves out the waits on a busy machine. */
function threadMs(): number {
  return parseInt(Deno.readTextFileSync("/proc/thread-self/schedstat")) / 1e6;
}

/** Runs a script while the screen is composed at a terminal's pace. */
async function measure(name: string, script: string | (() => Promise<unknown>)): Promise<void> {
  const start = performance.now();
  let [last, drawn, stall] = [start, start, 0];
  const firstRun = threadMs();
  let [lastRun, longestRun] = [firstRun, 0];
  const tick = (): void => {
    const run = threadMs();
    [longestRun, lastRun] = [Math.max(longestRun, run - lastRun), run];
    const now = performance.now();
    [stall, last] = [Math.max(stall, now - last), now];
    if (now - drawn < FRAME_MS) return;
    drawn = now;
    desktop.desktop.monitor.frame();
  };
  const timer = setInterval(tick, 1);
  await (typeof script === "string" ? desktop.run(script) : script());
  clearInterval(timer);
  tick();
  const both = (real: number, cpu: number): string =>
    `${real.toFixed(0)} ms (CPU ${cpu.toFixed(0)})`;
  const whole = both(performance.now() - start, lastRun - firstRun);
  console.log(`${name}: ${whole}, longest stall ${both(stall, longestRun)}`);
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
