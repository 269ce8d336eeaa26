import assert from "node:assert/strict";
import { VirtualClock } from "../../components/base/clock.ts";
import { delay } from "../../components/control/delay.ts";
import { Scheduler } from "../../components/init/scheduler.ts";

function scheduling() {
  const clock = new VirtualClock();
  const log: string[] = [];
  const scheduler = new Scheduler((text) => log.push(text), clock);
  return {
    scheduler,
    log,
    /** Tracks work that never ends. */
    hang(name: string, urgent: boolean) {
      const worker = { name, parked: false };
      scheduler.track(new Promise(() => {}), { urgent, worker });
      return worker;
    },
    /** Lets the waits reach their timers first. */
    pass: (ms: number) => delay(0).then(() => clock.advance(ms)),
  };
}

Deno.test("a wait that runs out names the work that held it up, and forgets no other", async () => {
  const { scheduler, log, hang, pass } = scheduling();
  hang("stuck", true);
  hang("saving", false);
  const client = hang("client", true);
  client.parked = true;
  await Promise.all([scheduler.inputFree(), pass(10_000)]);
  assert.deepEqual(log, ["gave up waiting for stuck after 10 s"]);
  assert.deepEqual([scheduler.holdsInput, scheduler.busy], [false, true]);
  client.parked = false;
  assert.equal(scheduler.holdsInput, true);
});

Deno.test("work that began just before a wait ran out still counts for the next", async () => {
  const { scheduler, hang, pass } = scheduling();
  hang("stuck", false);
  const settled = scheduler.settled();
  await pass(9_900);
  const fresh = hang("fresh", false);
  await Promise.all([settled, pass(100)]);
  assert.equal(scheduler.busy, true);
  fresh.parked = true;
  assert.equal(scheduler.busy, false);
});

Deno.test("components that keep waking each other are stopped, with one line in the log", () => {
  const { scheduler, log } = scheduling();
  const ping = () => scheduler.post(pong);
  const pong = () => scheduler.post(ping);
  for (let storm = 0; storm < 2; storm++) {
    ping();
    scheduler.drain();
  }
  assert.equal(log.length, 1);
  assert.match(log[0], /keep waking each other/);
});
