import { processInfo } from "../../terminal/os/process_table.ts";
import { Home, pause } from "./support.ts";

const CLIENTS = 5;

Deno.test("1,000 windows leave no descriptor, process or steady growth", async () => {
  await using home = new Home();
  await home.start();
  const { pid } = await home.info();
  const pids = [pid, processInfo(pid)!.parent];
  const descriptors = () => `${pids.map((one) => [...Deno.readDirSync(`/proc/${one}/fd`)].length)}`;
  const children = () =>
    pids.flatMap((one) => Deno.readTextFileSync(`/proc/${one}/task/${one}/children`).match(/\d+/g));
  const megabytes = () =>
    Number(/RssAnon:\s*(\d+)/.exec(Deno.readTextFileSync(`/proc/${pid}/status`))![1]) / 1024;
  const churn = async (rounds: number) => {
    // Each command waits for the rules to reach the disk, and clients side by side share that wait.
    await Promise.all(Array.from({ length: CLIENTS }, (_, n) => {
      const pair =
        `open --name a${n} -- cat\nclose a${n}\nopen --name b${n} -- true\nwait --exit b${n}\n`;
      return home.run(pair.repeat(rounds));
    }));
    // This has the runtime collect its garbage.
    Deno.kill(pid, "SIGUSR2");
    await pause(300);
    return megabytes();
  };
  const first = await churn(150 / CLIENTS);
  // An ended program's descriptors are held a little longer, in case of a crash.
  await pause(3000);
  const before = descriptors();
  await churn(350 / CLIENTS);
  await home.until(() => descriptors() === before && children().length === 2);
  await home.until(async () => await churn(1) < first + 6);
});
