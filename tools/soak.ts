/**
 * Storms twenty busy windows with seeded random input: `deno task soak [--minutes 10] [--seed 1]`.
 * Bytes go through the real decoder, programs run on real ptys in real time, and every frame is
 * rendered. The desktop is a sandbox, so nothing that is typed can run or write outside its folder.
 */
import assert from "node:assert/strict";
import { parseArgs } from "node:util";
import { REAL_CLOCK } from "../components/base/clock.ts";
import { delay } from "../components/control/delay.ts";
import { Programs } from "../components/core/programs.ts";
import { element } from "../config/xml.ts";
import { HostTerminal } from "../terminal/host/host_terminal.ts";
import { hasVariable } from "../terminal/os/process_table.ts";
import { orProblem } from "../tests/fuzz/mutation.ts";
import { type Sandbox, startSandbox } from "../tests/fuzz/sandbox.ts";
import { anyLine } from "../tests/fuzz/script.ts";
import { scratchFolder } from "../tests/support/script.ts";
import { Random } from "../tests/vt/workloads.ts";
import { Hands } from "./soak/hands.ts";
import { assertReleased, assertSound } from "./soak/invariants.ts";
import { PROBE, standIns } from "./soak/stand_ins.ts";
import { assertSteady, measure, type Usage } from "./soak/usage.ts";

const WINDOWS = 20;
const STEPS_A_ROUND = 1500;
const WARM_UP_ROUNDS = 3;
const SIZE = { width: 160, height: 50 };
/** A round takes some seconds. */
const HANG_MS = 120_000;
/** These would hold keys down behind the hands' back, or ask for a screen of millions of cells. */
const LEFT_TO_THE_HANDS = /^(press|release|input|resize|mouse)\b/;

class Soak {
  readonly #hands: Hands;
  #host: HostTerminal;
  /** The latest steps, for the report of a failure. */
  readonly trail: string[] = [];
  #size = SIZE;

  constructor(private readonly sandbox: Sandbox, private readonly random: Random) {
    this.#hands = new Hands(random);
    this.#host = this.#attach();
  }

  /** Every other round attaches a terminal that reports releases. */
  async storm(): Promise<void> {
    const { random, sandbox } = this;
    this.#hands.kitty = !this.#hands.kitty;
    this.#host.stop();
    this.#host = this.#attach();
    this.#feed(`${this.#hands.kitty ? "\x1b[?31u" : ""}\x1b[?62c`);
    for (let step = 0; step < STEPS_A_ROUND; step++) {
      const kind = random.between(0, 99);
      if (kind < 4) await this.#command(anyLine(random));
      else if (kind < 5) this.#resize(random.pick([8, 200, 200, 200]));
      else this.#feed(this.#hands.next(this.#size));
      if (random.between(0, 3)) continue;
      await delay(random.pick([0, 0, 1, 5]));
      await this.#settled();
      this.#host.draw(sandbox.desktop.monitor.frame()!);
      assert.deepEqual(sandbox.faults, []);
      assertSound(sandbox.desktop);
    }
  }

  /** Lets go of everything, and shows that typing still reaches a new window. */
  async calm(): Promise<void> {
    this.#feed(this.#hands.release());
    await delay(700);
    await this.#settled();
    await this.sandbox.run("lock off\nsync off\nxray off\nmouse on\nplay --stop");
    // Each ends one prefix, dialog or mode.
    await this.sandbox.run("key esc esc esc esc esc esc esc esc");
    assertReleased(this.sandbox.desktop);
    this.#resize();
    await this.sandbox.run(`open --name ${PROBE} --float`);
    this.#feed("alive\r");
    await this.sandbox.run(`wait --in ${PROBE} alive\nclose ${PROBE}`);
  }

  /** Closes all but twenty terminals, or opens as many as are missing. */
  async restore(): Promise<void> {
    const { windows, init } = this.sandbox.desktop;
    const kept = windows.all().filter(({ port }) => port.terminal && port.info().pid)
      .slice(0, WINDOWS).map(({ label }) => label);
    // An editor would ask about its text.
    for (const child of init.children.filter(({ launched }) => launched)) {
      if (!kept.includes(child.name)) init.exited(child, 0);
    }
    await this.sandbox.run("open\n".repeat(WINDOWS - kept.length));
    await delay(500);
    assert.deepEqual(this.sandbox.faults, []);
  }

  [Symbol.dispose](): void {
    this.#host.stop();
  }

  #attach(): HostTerminal {
    const { sandbox } = this;
    const host = new HostTerminal({
      env: { TERM: "xterm-256color", LANG: "C.UTF-8" },
      size: this.#size,
      write() {},
      after: REAL_CLOCK.after,
      onEvent: (event) => sandbox.desktop.input(event),
      onInfo: (info) => sandbox.desktop.roms.host.set(info),
    });
    host.start();
    return host;
  }

  #note(step: string): void {
    if (this.trail.push(step) > 40) this.trail.shift();
  }

  #feed(bytes: string): void {
    if (!bytes) return;
    this.#note(JSON.stringify(bytes.slice(0, 40)));
    this.#host.feed(new TextEncoder().encode(bytes));
  }

  async #command(line: string): Promise<void> {
    if (LEFT_TO_THE_HANDS.test(line)) return;
    this.#note(line);
    await orProblem(() => this.sandbox.run(line, 20));
  }

  #resize(most?: number): void {
    const side = (most: number): number => this.random.between(1, most);
    this.#size = most ? { width: side(most), height: side(Math.min(most, 60)) } : SIZE;
    this.#note(`resize ${this.#size.width}x${this.#size.height}`);
    this.#host.resize(this.#size);
    this.sandbox.desktop.monitor.resize(this.#size);
  }

  async #settled(): Promise<void> {
    const { pump, activity, scheduler } = this.sandbox.desktop;
    do {
      await pump.pending;
      await activity.idle();
      await scheduler.settled();
    } while (pump.pending || activity.busy);
  }
}

async function soak(seed: number, minutes: number): Promise<void> {
  using home = scratchFolder();
  for (const name of ["CONFIG_HOME", "STATE_HOME", "RUNTIME_DIR"]) {
    Deno.env.set(`XDG_${name}`, home.path);
  }
  const programs = new Programs({ cwd: home.path });
  await using _programs = { [Symbol.asyncDispose]: () => programs.stop() };
  await using sandbox = await startSandbox({
    programs: standIns(programs),
    clock: REAL_CLOCK,
    state: true,
    // Histories that are full after the warm-up cannot hide a leak.
    config: element("config", {}, [element("terminal", { history: 200 })]),
  });
  using soak = new Soak(sandbox, new Random(seed));
  const usages: Usage[] = [];
  const round = async (): Promise<void> => {
    await soak.storm();
    await soak.calm();
    await soak.restore();
    const usage = measure((pid) => hasVariable(pid, `XDG_STATE_HOME=${home.path}`));
    const figures = Object.entries(usage).map((entry) => entry.join(" ")).join(", ");
    console.log(`round ${usages.push(usage)}: ${figures}`);
    assertSteady(usages.slice(0, WARM_UP_ROUNDS), usage);
  };
  await soak.restore();
  for (const end = performance.now() + minutes * 60_000; performance.now() < end;) {
    const { promise: hung, reject } = Promise.withResolvers<void>();
    using _watchdog = REAL_CLOCK.after(HANG_MS, () => reject(new Error("the desktop hangs")));
    await Promise.race([round(), hung]).catch((cause) => {
      const where = `The soak failed in round ${usages.length + 1} of seed ${seed}, after:`;
      throw new Error([where, ...soak.trail].join("\n  "), { cause });
    });
  }
  console.log(`seed ${seed}: ${usages.length * STEPS_A_ROUND} steps in ${minutes} minutes passed`);
}

const { values } = parseArgs({
  options: { minutes: { type: "string", default: "10" }, seed: { type: "string", default: "1" } },
});
const [seed, minutes] = [Number(values.seed), Number(values.minutes)];
if (!Number.isInteger(seed) || !(minutes > 0)) {
  console.error("use: deno task soak [--minutes N] [--seed N]");
  Deno.exit(2);
}
await soak(seed, minutes);
// This timer does not keep the process alive, so it fires only if something else does.
Deno.unrefTimer(setTimeout(() => {
  throw new Error("The desktop has ended, but a watch, descriptor or timer of it has not");
}, HANG_MS));
