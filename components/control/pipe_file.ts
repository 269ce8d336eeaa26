import { quoted } from "../../config/nearest.ts";
import { causeOf, Problem } from "../../config/problem.ts";
import { close, open } from "../../terminal/os/libc.ts";
import { Outbox } from "../../terminal/os/outbox.ts";
import { OS } from "../../terminal/os/platform.ts";
import type { Watch } from "../../terminal/os/poller.ts";
import { concatBytes } from "../base/bytes.ts";
import { writeAll } from "../base/disk/write_all.ts";
import type { OutputTap } from "../base/terminal_port.ts";

/** The most output that waits for a reader who is behind. More is dropped. */
const MOST_WAITING = 8 << 20;
/** The same for a file. */
const MOST_UNWRITTEN = 64 << 20;
/** How often such a reader is tried again. */
const RETRY_MS = 20;
/** How long it may take over the rest, once the pipe has ended. */
const LINGER_MS = 2000;

type Warn = (text: string) => void;

/** Writes on another thread, since a disk or a network mount may stall. */
async function fileTap(path: string, warn: Warn): Promise<OutputTap> {
  const file = await Deno.open(path, { append: true, create: true, mode: 0o600 });
  let queue: Uint8Array[] = [];
  let waiting = 0;
  let writing: Promise<void> | undefined;
  let [warned, failed] = [false, false];
  async function drain(): Promise<void> {
    try {
      while (queue.length > 0) {
        const bytes = concatBytes(queue);
        queue = [];
        await writeAll(file, bytes);
        waiting -= bytes.length;
      }
    } catch (error) {
      [failed, queue] = [true, []];
      warn(`cannot write to ${quoted(path)}: ${causeOf(error)}, so the pipe is off`);
    }
    writing = undefined;
  }
  return (bytes) => {
    if (!bytes) return Promise.resolve(writing).then(() => file.close());
    if (failed) return;
    if (waiting + bytes.length <= MOST_UNWRITTEN) {
      waiting += bytes.length;
      queue.push(bytes.slice());
      writing ??= drain();
    } else if (!warned) {
      warned = true;
      warn(`${quoted(path)} is written too slowly, so output is left out`);
    }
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

async function isStream(path: string): Promise<boolean> {
  try {
    const { isFifo, isCharDevice } = await Deno.stat(path);
    return Boolean(isFifo || isCharDevice);
  } catch {
    return false;
  }
}

/** Returns a tap that appends to a file of the host, or feeds a FIFO. Throws a `Problem`. */
export async function openPipeFile(path: string, warn: Warn): Promise<OutputTap> {
  try {
    return await isStream(path) ? streamTap(path, warn) : await fileTap(path, warn);
  } catch (error) {
    throw new Problem(`cannot pipe to ${quoted(path)}: ${causeOf(error)}, name another file`);
  }
}
