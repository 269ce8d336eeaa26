/** Signalling processes, and learning how they ended. */
import { bind, check } from "./libc.ts";
import { OS } from "./platform.ts";

const c = bind({
  kill: { parameters: ["i32", "i32"], result: "i32" },
  waitid: { parameters: ["i32", "i32", "buffer", "i32"], result: "i32" },
  syscall: { parameters: ["i64", "i64", "i64"], result: "i32" },
  prctl: { parameters: ["i32", "u64", "u64", "u64", "u64"], result: "i32" },
});

/** The end of a process. One ended by signal n has the status 128 + n. */
export type Exit = Readonly<{ pid: number; status: number }>;

/** Signals a process, or with a negative id a process group. Returns whether there was one. */
export function kill(pid: number, signal: number): boolean {
  // 0 and -1 would mean this process's own group, and everyone.
  return Math.abs(pid) > 1 && c.kill(pid, signal) === 0;
}

/** Returns a descriptor that becomes readable when the process has ended. Needs Linux 5.3. */
export function openProcess(pid: number): number {
  return check(c.syscall(BigInt(OS.syscall.pidfdOpen), BigInt(pid), 0n));
}

function wait(kind: number, pid: number, flags: number): Exit | undefined {
  const info = new Int32Array(OS.siginfo.size / 4);
  const failed = c.waitid(kind, pid, info, OS.wait.EXITED | OS.wait.NOHANG | flags) < 0;
  if (failed || info[OS.siginfo.pid / 4] === 0) return undefined;
  const signalled = info[OS.siginfo.code / 4] !== OS.wait.CLD_EXITED;
  return {
    pid: info[OS.siginfo.pid / 4],
    status: info[OS.siginfo.status / 4] + (signalled ? 128 : 0),
  };
}

/** Returns the status of a child that has ended, and leaves it to be reaped. */
export function peekStatus(pid: number): number | undefined {
  return wait(OS.wait.P_PID, pid, OS.wait.NOWAIT)?.status;
}

/** Reaps that child, or any child, if it has ended. */
export function reap(pid?: number): Exit | undefined {
  return pid === undefined ? wait(OS.wait.P_ALL, 0, 0) : wait(OS.wait.P_PID, pid, 0);
}

/** Makes this process the parent of every descendant that loses its own. */
export function becomeSubreaper(): void {
  check(c.prctl(OS.prctl.SET_CHILD_SUBREAPER, 1n, 0n, 0n, 0n));
}
