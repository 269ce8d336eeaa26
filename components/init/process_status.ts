import type { ProgramSession } from "../base/sessions/program.ts";
import type { Child } from "./child.ts";

/** What the kernel says of a program. */
export interface ProcessStatus {
  /** It is stopped, or stuck in a system call. */
  readonly stalled: boolean;
  readonly residentBytes: number;
}

/** Returns the status of the program that `child` hosts, if it hosts one. */
export function processOf(child: Child): ProcessStatus | undefined {
  const link = child.instance?.links.values().find(({ service }) => service === "Program");
  const pid = (link?.session as ProgramSession | undefined)?.pid;
  if (pid === undefined) return;
  try {
    const status = Deno.readTextFileSync(`/proc/${pid}/status`);
    const kibibytes = Number(/^VmRSS:\s*(\d+)/m.exec(status)?.[1] ?? 0);
    return { stalled: /^State:\s*[TtD]/m.test(status), residentBytes: kibibytes * 1024 };
  } catch {
    // It has ended this moment.
    return undefined;
  }
}
