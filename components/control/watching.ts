import { Problem } from "../../config/problem.ts";
import { REAL_CLOCK } from "../base/clock.ts";
import type { WindowEvent } from "../base/window_port.ts";
import type { Call, Controls } from "./command.ts";

/** During a flood, looking costs a frame each time, so it happens no more often than this. */
const AFTER_OUTPUT_MS = 4;
/** What changes without output, such as a dialog, is seen this late. */
const POLL_MS = 40;

/** Something to wait for. */
export interface Awaited {
  /** Says whether it has happened; may throw if it never can. */
  done(): boolean;
  /** Hears each event before `done` is asked again. */
  hear?(label: string, event: WindowEvent): void;
  readonly timeoutMs: number;
  /** The cause and cure, if time runs out. */
  readonly failure: string;
}

/** Resolves as soon as `awaited` is done. */
export function watchUntil(desktop: Controls, call: Call, awaited: Awaited): Promise<void> {
  const { signal } = call.caller;
  signal?.throwIfAborted();
  if (awaited.done()) return Promise.resolve();
  const { promise, resolve, reject } = Promise.withResolvers<void>();
  const held = new DisposableStack();
  let timer: Disposable | undefined;
  let soon = false;
  const fail = (error: unknown): void => {
    held.dispose();
    reject(error);
  };
  const lookAfter = (ms: number): void => {
    timer?.[Symbol.dispose]();
    soon = ms < POLL_MS;
    timer = REAL_CLOCK.after(ms, look);
  };
  const look = (): void => {
    if (held.disposed) return;
    try {
      if (!awaited.done()) return lookAfter(POLL_MS);
      held.dispose();
      resolve();
    } catch (error) {
      fail(error);
    }
  };
  const abort = (): void => fail(signal!.reason);
  signal?.addEventListener("abort", abort);
  held.defer(() => signal?.removeEventListener("abort", abort));
  held.defer(() => timer?.[Symbol.dispose]());
  held.use(desktop.windows.listen((label, event) => {
    awaited.hear?.(label, event);
    // An ending program's last words are about to leave the screen.
    if (event.type !== "output") look();
    else if (!soon) lookAfter(AFTER_OUTPUT_MS);
  }));
  if (awaited.timeoutMs < Infinity) {
    held.use(REAL_CLOCK.after(awaited.timeoutMs, () => {
      look();
      fail(new Problem(awaited.failure, { status: 1 }));
    }));
  }
  lookAfter(POLL_MS);
  return call.park(promise);
}

/** Resolves to the exit status of the program that has, or last had, this label or `@ID`. */
export async function watchExit(
  desktop: Controls,
  call: Call,
  name: string,
  limit: Pick<Awaited, "timeoutMs" | "failure">,
): Promise<number> {
  const { windows } = desktop;
  const ended = windows.find(name) ? undefined : windows.endOf(name);
  if (ended !== undefined) return ended;
  const { id, label, port } = windows.get(name);
  let status = port.info().exitStatus;
  await watchUntil(desktop, call, {
    ...limit,
    hear(from: string, event: WindowEvent): void {
      if (from === label && event.type === "exit") status ??= event.status;
    },
    done(): boolean {
      const gone = !desktop.labelsInUse().includes(label) || (windows.find(label)?.id || id) !== id;
      if (gone) status ??= windows.endOf(id ? `@${id}` : label) ?? 0;
      return status !== undefined;
    },
  });
  return status!;
}
