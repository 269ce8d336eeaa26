import { processInfo } from "../../terminal/os/process_table.ts";
import { Home, pause } from "./support.ts";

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
  const churn = async (pairs: number) => {
    const pair = "open --name a -- cat\nclose a\nopen --name b -- true\nwait --exit b\n";
    await home.run(pair.repeat(pairs));
    // This has the runtime collect its garbage.
    Deno.kill(pid, "SIGUSR2");
    await pause(300);
    return megabytes();
  };
  const first = await churn(150);
  // An ended program's descriptors are held a little longer, in case of a crash.
  await pause(3000);
  const before = descriptors();
  await churn(350);
  await home.until(() => descriptors() === before && children().length === 2);
  await home.until(async () => await churn(1) < first + 6);
});
