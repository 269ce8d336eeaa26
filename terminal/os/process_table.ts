/** What /proc says about other processes. Any of them may end at any moment. */
import { kill } from "./process.ts";
import { OS } from "./platform.ts";

/** A living process. */
export type ProcessInfo = Readonly<{ pid: number; parent: number; session: number }>;

/** How long processes get to follow SIGHUP, and then SIGTERM, before they are killed. */
const HANGUP_GRACE_MS = 250;
const TERMINATE_GRACE_MS = 1000;
/** Another user's process, or one stuck in the kernel, cannot be killed. */
const GIVE_UP_MS = 4000;

function readOf(pid: number, file: string): string {
  try {
    return Deno.readTextFileSync(`/proc/${pid}/${file}`);
  } catch {
    return "";
  }
}

/** Returns a process's arguments; none if it has ended. */
export function commandLineOf(pid: number): string[] {
  const text = readOf(pid, "cmdline").replace(/\0+$/, "");
  return text === "" ? [] : text.split("\0");
}

/** Returns whether a process was started with `variable`, given as `NAME=value`. */
export function hasVariable(pid: number, variable: string): boolean {
  return `\0${readOf(pid, "environ")}`.includes(`\0${variable}\0`);
}

/** Returns a process's folder, if that still exists and may be known. */
export function folderOf(pid: number): string | undefined {
  try {
    return Deno.realPathSync(`/proc/${pid}/cwd`);
  } catch {
    return undefined;
  }
}

/** Returns where a process stands, unless it has ended. */
export function processInfo(pid: number): ProcessInfo | undefined {
  const stat = readOf(pid, "stat");
  // The program's name comes first, in parentheses, and may hold any character.
  const [state, parent, , session] = stat.slice(stat.lastIndexOf(")") + 2).split(" ", 4);
  if (!stat || state === "Z" || state === "X") return undefined;
  return { pid, parent: Number(parent), session: Number(session) };
}

/** Returns every process that has not ended. */
export function listProcesses(): ProcessInfo[] {
  return [...Deno.readDirSync("/proc")].map(({ name }) => Number(name))
    .flatMap((pid) => pid > 0 && processInfo(pid) || []);
}

/** Which processes to end. */
export interface Selection {
  /** These are ended with their descendants. */
  readonly chosen: (process: ProcessInfo) => boolean;
  /** These are left alone with their descendants, whoever started them. */
  readonly spared: (process: ProcessInfo) => boolean;
}

function select({ chosen, spared }: Selection, known: ReadonlySet<number>): Set<number> {
  const all = listProcesses().filter(({ pid }) => pid !== Deno.pid);
  const children = Map.groupBy(all, ({ parent }) => parent);
  const withDescendants = (roots: readonly ProcessInfo[]): Set<ProcessInfo> => {
    const found = new Set(roots);
    for (const { pid } of found) children.get(pid)?.forEach((child) => found.add(child));
    return found;
  };
  const found = withDescendants(all.filter((one) => known.has(one.pid) || chosen(one)));
  const doomed = found.difference(withDescendants([...found].filter(spared)));
  return new Set([...doomed].map(({ pid }) => pid));
}

/**
 * Ends processes, gently at first, and resolves when they are gone. The first look at the tree is
 * taken before this returns, since a process's descendants cannot be traced once it has ended.
 */
export async function endProcesses(selection: Selection): Promise<void> {
  const { HUP, TERM, KILL, CONT } = OS.signal;
  const began = performance.now();
  const lastSignal = new Map<number, number>();
  let left = new Set<number>();
  for (let pause = 2; (left = select(selection, left)).size > 0; pause = Math.min(2 * pause, 50)) {
    const waited = performance.now() - began;
    if (waited > GIVE_UP_MS) return;
    const signal = waited < HANGUP_GRACE_MS ? HUP : waited < TERMINATE_GRACE_MS ? TERM : KILL;
    for (const pid of left) {
      if (lastSignal.get(pid) !== signal && kill(pid, signal)) kill(pid, CONT);
      lastSignal.set(pid, signal);
    }
    await new Promise((resolve) => setTimeout(resolve, pause));
  }
}
