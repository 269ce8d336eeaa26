/** Starting a process under limits that are in force before its first instruction. */
import { bind, check, close, write } from "./libc.ts";
import { OS } from "./platform.ts";
import { type Spawn, spawn } from "./spawn.ts";

const c = bind({
  pipe2: { parameters: ["buffer", "i32"], result: "i32" },
  prlimit: { parameters: ["i32", "i32", "buffer", "buffer"], result: "i32" },
  getpriority: { parameters: ["i32", "i32"], result: "i32" },
  setpriority: { parameters: ["i32", "i32", "i32"], result: "i32" },
  sched_getaffinity: { parameters: ["i32", "usize", "buffer"], result: "i32" },
  sched_setaffinity: { parameters: ["i32", "usize", "buffer"], result: "i32" },
});

/** What a process and its children may use. */
export interface Limits {
  /** Writable private memory. Address space is not limited, since runtimes reserve a lot of it. */
  readonly ramBytes?: number;
  /** Added to this process's niceness. */
  readonly nice?: number;
  /** Places in the list of the processors that this process may use; they wrap around. */
  readonly cpus?: readonly number[];
}

/** posix_spawn cannot set limits, so a shell waits at this gate while they are set from outside. */
const GATE = 'read -r _ <&3 && exec "$@" 3<&-';

function limitMemory(pid: number, bytes: number): void {
  const inherited = new BigUint64Array(2);
  c.prlimit(pid, OS.limit.DATA, null, inherited);
  const wanted = BigInt(Math.floor(bytes));
  c.prlimit(pid, OS.limit.DATA, inherited.map((old) => old < wanted ? old : wanted), null);
}

function limitProcessors(pid: number, cpus: readonly number[]): void {
  const set = new Uint8Array(OS.limit.cpuSetSize);
  c.sched_getaffinity(pid, BigInt(set.length), set);
  const usable: number[] = [];
  for (let cpu = 0; cpu < set.length * 8; cpu++) {
    if (set[cpu >> 3] >> (cpu & 7) & 1) usable.push(cpu);
  }
  set.fill(0);
  for (const cpu of cpus.map((place) => usable[place % usable.length])) {
    set[cpu >> 3] |= 1 << (cpu & 7);
  }
  c.sched_setaffinity(pid, BigInt(set.length), set);
}

/** Starts a process as `spawn` does, under `limits`. */
export function spawnLimited(process: Omit<Spawn, "pass">, limits: Limits): number {
  const { ramBytes, nice, cpus } = limits;
  if (ramBytes === undefined && !nice && !cpus?.length) return spawn(process);
  const gate = new Int32Array(2);
  check(c.pipe2(gate, OS.open.CLOEXEC));
  try {
    const argv = ["sh", "-c", GATE, "sh", process.path, ...process.argv.slice(1)];
    const pid = spawn({ ...process, path: "/bin/sh", argv, pass: [gate[0]] });
    const { PRIO_PROCESS } = OS.limit;
    if (nice) c.setpriority(PRIO_PROCESS, pid, c.getpriority(PRIO_PROCESS, pid) + nice);
    if (cpus?.length) limitProcessors(pid, cpus);
    if (ramBytes !== undefined) limitMemory(pid, ramBytes);
    write(gate[1], Uint8Array.of(10));
    return pid;
  } finally {
    gate.forEach(close);
  }
}
