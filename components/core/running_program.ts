/** One process on a pseudo-terminal, from its start to its end. */
import { AGAIN, close, read } from "../../terminal/os/libc.ts";
import { Outbox } from "../../terminal/os/outbox.ts";
import { OS } from "../../terminal/os/platform.ts";
import type { Poller, Watch } from "../../terminal/os/poller.ts";
import { kill, peekStatus, reap } from "../../terminal/os/process.ts";
import { commandLineOf, folderOf } from "../../terminal/os/process_table.ts";
import { foregroundGroup, setSize, sizeOf } from "../../terminal/os/tty.ts";
import { concatBytes } from "../base/bytes.ts";
import type { Size } from "../base/geometry.ts";
import type { ProgramArgs } from "../base/sessions/program.ts";

/** The most input that waits for a program which does not read. More is dropped. */
const MAX_QUEUED_INPUT = 64 << 20;
/** More than a pty can hold. It ends the last read when a background child goes on writing. */
const MAX_FINAL_OUTPUT = 256 << 10;
/** After a read of this size, the program is most likely still writing. */
const FLOOD_BYTES = 1024;
/** How long a program may take to follow the hang-up of its terminal before it is killed. */
const HANGUP_GRACE_MS = 2000;
/** How long `redraw` leaves the wrong size in place, for the program to notice it. */
const REDRAW_MS = 60;

const buffer = new Uint8Array(64 << 10);

/** A process and the descriptors by which it is reached. */
export type Handles = Readonly<{ pid: number; master: number; pidfd: number }>;

/** What a running program needs of its surroundings. */
export interface Surroundings {
  readonly poller: Poller;
  /** Resolves to the status of an ended process that is not this one's child. */
  readonly statusOf: (pid: number) => Promise<number>;
  /** The program has written for the first time since it was given input. */
  readonly onAnswer?: () => void;
  /** The process has ended, and is about to be reaped. Its last output may still be unread. */
  readonly onEnded: (status: number) => void;
}

/** Moves a program's input and output, and reports its end after all of its output. */
export class RunningProgram {
  readonly pid: number;
  readonly #master: number;
  readonly #poller: Poller;
  readonly #watch: Watch;
  readonly #input: Outbox;
  #listener: ProgramArgs | undefined;
  #status: number | undefined;
  readonly #onAnswer: Surroundings["onAnswer"];
  #asked = false;
  #burst: Uint8Array[] = [];
  #ended = false;
  #closed = false;
  #redraw: { size: Size; timer: ReturnType<typeof setTimeout> } | undefined;
  #killTimer: ReturnType<typeof setTimeout> | undefined;
  readonly #release: () => void;

  /** Takes over the descriptors. Nothing is read until someone listens. */
  constructor({ pid, master, pidfd }: Handles, surroundings: Surroundings) {
    const { poller, statusOf, onEnded } = surroundings;
    this.#onAnswer = surroundings.onAnswer;
    this.pid = pid;
    this.#master = master;
    this.#poller = poller;
    this.#watch = poller.watch(master, {
      onReadable: () => this.#read(),
      onWritable: () => this.#input.flush(),
    });
    this.#watch.reading(false);
    this.#input = new Outbox(master, this.#watch, MAX_QUEUED_INPUT);
    const finish = (status: number): void => {
      this.#status = status;
      onEnded(status);
      reap(pid);
      this.#deliverExit();
    };
    const exit = poller.watch(pidfd, {
      onReadable: () => {
        this.#release();
        const status = peekStatus(pid);
        if (status === undefined) statusOf(pid).then(finish);
        else finish(status);
      },
    });
    this.#release = () => {
      if (this.#ended) return;
      this.#ended = true;
      clearTimeout(this.#killTimer);
      exit[Symbol.dispose]();
      close(pidfd);
    };
  }

  /** The process is gone. */
  get ended(): boolean {
    return this.#ended;
  }

  /** Sets who hears the program. With nobody, its output waits in the pty. */
  listen(listener: ProgramArgs | undefined): void {
    this.#listener = listener;
    this.#watch.reading(listener !== undefined);
    // A new listener first gets the chance to restore its screen.
    if (listener && this.#status !== undefined) setTimeout(() => this.#deliverExit());
  }

  /**
   * What the loop has just read, such as a person's key, is written at once. The keys of a command
   * are written together, so that no prompt lands amid their echo.
   */
  write(bytes: Uint8Array): void {
    this.#asked = true;
    if (this.#closed) return;
    if (this.#poller.inTurn && this.#burst.length === 0) this.#input.write(bytes);
    else if (this.#burst.push(bytes.slice()) === 1) queueMicrotask(this.#writeBurst);
  }

  readonly #writeBurst = (): void => {
    const parts = this.#burst;
    this.#burst = [];
    if (!this.#closed) this.#input.write(parts.length === 1 ? parts[0] : concatBytes(parts));
  };

  resize(size: Size): void {
    if (this.#redraw) this.#redraw.size = size;
    else if (!this.#closed) setSize(this.#master, size);
  }

  /** Changes the size and changes it back, since many programs ignore a SIGWINCH without cause. */
  redraw(): void {
    const size = this.#closed || this.#redraw ? undefined : sizeOf(this.#master);
    if (!size) return;
    setSize(this.#master, { ...size, width: size.width > 1 ? size.width - 1 : 2 });
    const timer = setTimeout(() => {
      setSize(this.#master, this.#redraw!.size);
      this.#redraw = undefined;
    }, REDRAW_MS);
    this.#redraw = { size, timer };
  }

  cwd(): string | undefined {
    if (this.#ended) return undefined;
    return folderOf(this.#foreground() ?? this.pid) ?? folderOf(this.pid);
  }

  job(): string | undefined {
    const group = this.#foreground();
    if (group === undefined || group === this.pid) return undefined;
    // The first command of a pipeline leads its group, and may be the first to end.
    return commandLineOf(group).join(" ") || (kill(-group, 0) ? "a pipeline" : undefined);
  }

  /** Takes the program's terminal away, and kills it if it outstays that. Nothing is reported. */
  hangUp(): void {
    const groups = this.#ended ? [] : new Set([this.pid, this.#foreground() ?? this.pid]);
    this.#close();
    if (this.#ended || this.#killTimer !== undefined) return;
    for (const group of groups) if (kill(-group, OS.signal.HUP)) kill(-group, OS.signal.CONT);
    this.#killTimer = setTimeout(() => kill(-this.pid, OS.signal.KILL), HANGUP_GRACE_MS);
  }

  /** Lets go of every resource at once, whether or not the process has ended. */
  abandon(): void {
    this.#close();
    if (!this.#ended) reap(this.pid);
    this.#release();
  }

  #foreground(): number | undefined {
    return this.#closed ? undefined : foregroundGroup(this.#master);
  }

  #read(): number {
    const count = read(this.#master, buffer);
    if (count === AGAIN) return 0;
    // With no slave open the master stays readable, yet the program may open /dev/tty again.
    this.#watch.edgeTriggered(count <= 0);
    if (count <= 0) return 0;
    if (count >= FLOOD_BYTES) this.#poller.expectMore();
    const answers = this.#asked;
    this.#asked = false;
    this.#listener?.onOutput(buffer.subarray(0, count));
    if (answers) this.#onAnswer?.();
    return count;
  }

  #deliverExit(): void {
    for (let total = 0, count = 1; this.#listener && count > 0 && total < MAX_FINAL_OUTPUT;) {
      total += count = this.#read();
    }
    const listener = this.#listener;
    if (!listener) return;
    this.#close();
    listener.onExit(this.#status!);
  }

  #close(): void {
    this.#listener = undefined;
    if (this.#closed) return;
    this.#closed = true;
    clearTimeout(this.#redraw?.timer);
    this.#input.discard();
    this.#watch[Symbol.dispose]();
    close(this.#master);
  }
}
