import { quoted } from "../../config/nearest.ts";
import { causeOf, Problem } from "../../config/problem.ts";
import { close, open } from "../../terminal/os/libc.ts";
import { Outbox } from "../../terminal/os/outbox.ts";
import { OS } from "../../terminal/os/platform.ts";
import type { Watch } from "../../terminal/os/poller.ts";
import type { OutputTap } from "../base/terminal_port.ts";

/** The most output that waits for a reader who is behind. More is dropped. */
const MOST_WAITING = 8 << 20;
/** How often such a reader is tried again. */
const RETRY_MS = 20;
/** How long it may take over the rest, once the pipe has ended. */
const LINGER_MS = 2000;

type Warn = (text: string) => void;

/** A file takes bytes as fast as they come, so nothing waits here that an exit could lose. */
function fileTap(path: string, warn: Warn): OutputTap {
  let file: Deno.FsFile | undefined = Deno.openSync(path, {
    append: true,
    create: true,
    mode: 0o600,
  });
  return (bytes) => {
    try {
      for (let at = 0; file && bytes && at < bytes.length;) {
        at += file.writeSync(bytes.subarray(at));
      }
      if (bytes) return;
    } catch (error) {
      warn(`cannot write to ${quoted(path)}: ${causeOf(error)}, so the pipe is off`);
    }
    file?.close();
    file = undefined;
  };
}

/** A FIFO or a device may stall. Opened for reading too, a FIFO needs no reader yet. */
function streamTap(path: string, warn: Warn): OutputTap {
  const fd = open(path, OS.open.RDWR | OS.open.NONBLOCK | OS.open.NOCTTY);
  let timer: ReturnType<typeof setInterval> | undefined;
  let endsAt = Infinity;
  let warned = false;
  const retry = (): void => {
    outbox.flush();
    if (endsAt === Infinity || (outbox.pending > 0 && performance.now() < endsAt)) return;
    outbox.discard();
    close(fd);
  };
  const writing = (on: boolean): void => {
    clearInterval(timer);
    if (on) timer = setInterval(retry, RETRY_MS);
  };
  const outbox = new Outbox(fd, { writing } as Watch, MOST_WAITING);
  return (bytes) => {
    if (!bytes) endsAt = performance.now() + LINGER_MS;
    retry();
    if (!bytes || outbox.write(bytes) || warned) return;
    warned = true;
    warn(`nobody reads ${quoted(path)} fast enough, so output is left out`);
  };
}

function isStream(path: string): boolean {
  try {
    const { isFifo, isCharDevice } = Deno.statSync(path);
    return Boolean(isFifo || isCharDevice);
  } catch {
    return false;
  }
}

/** Returns a tap that appends to a file of the host, or feeds a FIFO. Throws a `Problem`. */
export function openPipeFile(path: string, warn: Warn): OutputTap {
  try {
    return isStream(path) ? streamTap(path, warn) : fileTap(path, warn);
  } catch (error) {
    throw new Problem(`cannot pipe to ${quoted(path)}: ${causeOf(error)}, name another file`);
  }
}
