/**
 * V8 compiles a function well only after some hundreds of calls, so the first minutes of typing
 * would echo half as fast as the rest. The server therefore types into a throw-away desktop once.
 */
import { HostTerminal } from "../../../terminal/host/host_terminal.ts";
import { REAL_CLOCK } from "../../base/clock.ts";
import type { ProgramArgs, ProgramSession } from "../../base/sessions/program.ts";
import { delay } from "../../control/delay.ts";
import { Desktop } from "../desktop.ts";
import { MemoryCheckpoints } from "../memory_checkpoints.ts";

const SIZE = { width: 80, height: 24 };
const SENTENCE = "The quick brown fox, naïve, jumps.\r";
const SENTENCES = 40;
/** Real work has the loop to itself for this long before, and for a moment between sentences. */
const DELAY_MS = 50;

/** Stands for a program whose terminal echoes. */
function echoing({ onOutput }: ProgramArgs, echoes: (() => void)[]): ProgramSession {
  const nothing = (): undefined => {};
  return {
    get pid(): number {
      return 0;
    },
    startFolder: "/",
    launch: nothing,
    write: (bytes) => void echoes.push(() => onOutput(bytes)),
    resize: nothing,
    redraw: nothing,
    cwd: nothing,
    job: nothing,
    [Symbol.dispose]: nothing,
  };
}

/** Takes keys all the way from a terminal's bytes to a frame's. Nothing outside it can tell. */
export async function rehearseTyping(): Promise<void> {
  await delay(DELAY_MS);
  const echoes: (() => void)[] = [];
  const desktop = await Desktop.start({
    cwd: "/",
    size: SIZE,
    program: [],
    programs: { open: (request) => echoing(request, echoes) },
    checkpoints: new MemoryCheckpoints(),
    onQuit(): void {},
  });
  const host = new HostTerminal({
    env: { TERM: "xterm-256color", LANG: "C.UTF-8" },
    size: SIZE,
    after: REAL_CLOCK.after,
    write(): void {},
    onEvent: (event) => desktop.input(event),
    onInfo(): void {},
  });
  const keys = [...SENTENCE].map((char) => new TextEncoder().encode(char));
  try {
    host.start();
    for (let count = 0; count < SENTENCES; count++) {
      await delay(0);
      for (const key of keys) {
        host.feed(key);
        echoes.pop()?.();
        host.draw(desktop.monitor.frame(true)!);
      }
    }
  } finally {
    host.stop();
    await desktop.stop();
  }
}
