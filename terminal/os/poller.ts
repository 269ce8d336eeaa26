/** One epoll loop over every descriptor of a desktop. */
import { bind, check, close, read, write } from "./libc.ts";
import { OS } from "./platform.ts";

const c = bind({
  epoll_create1: { parameters: ["i32"], result: "i32" },
  epoll_ctl: { parameters: ["i32", "i32", "i32", "buffer"], result: "i32" },
  epoll_wait: { parameters: ["i32", "buffer", "i32", "i32"], result: "i32" },
  epollSleep: {
    name: "epoll_wait",
    parameters: ["i32", "buffer", "i32", "i32"],
    result: "i32",
    nonblocking: true,
  },
  eventfd: { parameters: ["u32", "i32"], result: "i32" },
});

const { IN, OUT, ERR, HUP, ET, ADD, DEL, MOD } = OS.epoll;
const EVENT_WORDS = OS.epollEvent.size / 4;
const DATA_WORD = OS.epollEvent.data / 4;
const EVENTS_PER_TURN = 64;
/** How long the loop may keep the thread before timers and other I/O get their turn. */
const SLICE_MS = 4;
const LINGER_MS = 1;
const ATTENTION_MS = 1000;

/** What to do when a descriptor is ready. Either may be called in vain. */
export interface Handlers {
  /** Also called when the other end has gone. */
  readonly onReadable: () => void;
  readonly onWritable?: () => void;
}

/** A descriptor's place in the loop. Dispose of it before closing the descriptor. */
export interface Watch extends Disposable {
  /** On from the start. */
  reading(on: boolean): void;
  writing(on: boolean): void;
  /** Reports only changes, for a descriptor that is hung up now but may come back. */
  edgeTriggered(on: boolean): void;
}

type Entry = { readonly handlers: Handlers; wanted: number };

/** Calls handlers for ready descriptors. With nothing to watch, it holds no resource. */
export class Poller {
  // Events name an entry by a serial number, since a closed descriptor's number is reused at once.
  readonly #entries = new Map<number, Entry>();
  readonly #events = new Int32Array(EVENTS_PER_TURN * EVENT_WORDS);
  readonly #request = new Int32Array(EVENT_WORDS);
  #serial = 0;
  #epoll = -1;
  #wake = -1;
  #linger = false;
  #attentiveUntil = 0;
  #onIdle: (() => void) | undefined;
  #loop: Promise<void> = Promise.resolve();
  #afterTurn: (() => void)[] | undefined;

  /** An error thrown by a handler goes to `onError`; by default it is an uncaught one. */
  constructor(readonly onError: (error: unknown) => void = reportError) {}

  /** Starts watching `fd`. */
  watch(fd: number, handlers: Handlers): Watch {
    if (this.#epoll < 0) this.#start();
    const id = ++this.#serial;
    const entry: Entry = { handlers, wanted: 0 };
    const want = (bits: number, on: boolean): void => {
      const before = entry.wanted;
      const after = on ? before | bits : before & ~bits;
      if (after === before || !this.#entries.has(id)) return;
      entry.wanted = after;
      // A descriptor of which nothing is wanted leaves the set, or it would still report hang-ups.
      if (after & (IN | OUT)) this.#control(before & (IN | OUT) ? MOD : ADD, fd, id, after);
      else if (before & (IN | OUT)) this.#control(DEL, fd, id, 0);
    };
    this.#entries.set(id, entry);
    want(IN, true);
    return {
      reading: (on) => want(IN, on),
      writing: (on) => want(OUT, on),
      edgeTriggered: (on) => want(ET, on),
      [Symbol.dispose]: () => {
        want(IN | OUT, false);
        if (this.#entries.delete(id) && this.#entries.size === 0) {
          write(this.#wake, Uint8Array.of(1, 0, 0, 0, 0, 0, 0, 0));
        }
      },
    };
  }

  /**
   * Says that more is about to come, such as a key's echo. The loop then waits a moment on this
   * thread, which is several times quicker than being woken by another.
   */
  expectMore(): void {
    this.#linger = true;
  }

  /**
   * Says that the user is typing. For a second the loop keeps waiting on this thread, so that the
   * next key finds it awake, and calls `onIdle` in between, for work that can be done beforehand.
   */
  attend(onIdle: () => void): void {
    this.#linger = true;
    this.#attentiveUntil = performance.now() + ATTENTION_MS;
    this.#onIdle = onIdle;
  }

  /** A handler is running. */
  get inTurn(): boolean {
    return this.#afterTurn !== undefined;
  }

  /** Calls `callback` once the handlers of this turn have run, or else as a microtask. */
  afterTurn(callback: () => void): void {
    if (this.#afterTurn) this.#afterTurn.push(callback);
    else queueMicrotask(callback);
  }

  /** Resolves when nothing is watched any more and the loop has let go of its resources. */
  finished(): Promise<void> {
    return this.#loop;
  }

  #start(): void {
    const epoll = check(c.epoll_create1(OS.open.CLOEXEC));
    try {
      this.#wake = check(c.eventfd(0, OS.open.CLOEXEC | OS.open.NONBLOCK));
    } catch (error) {
      close(epoll);
      throw error;
    }
    this.#epoll = epoll;
    this.#control(ADD, this.#wake, 0, IN);
    this.#loop = this.#run();
  }

  #control(operation: number, fd: number, id: number, events: number): void {
    this.#request[0] = events;
    this.#request[DATA_WORD] = id;
    c.epoll_ctl(this.#epoll, operation, fd, this.#request);
  }

  async #run(): Promise<void> {
    do {
      let count = performance.now() < this.#attentiveUntil
        ? await this.#waitHere()
        : await c.epollSleep(this.#epoll, this.#events, EVENTS_PER_TURN, -1);
      const end = performance.now() + SLICE_MS;
      while (count > 0) {
        this.#linger = false;
        this.#turn(count);
        if (performance.now() >= end) break;
        const timeout = this.#linger ? LINGER_MS : 0;
        count = c.epoll_wait(this.#epoll, this.#events, EVENTS_PER_TURN, timeout);
      }
    } while (this.#entries.size > 0);
    close(this.#wake);
    close(this.#epoll);
    this.#epoll = this.#wake = -1;
  }

  /** Gives timers and other I/O their turn, and then waits a moment without leaving the thread. */
  async #waitHere(): Promise<number> {
    await new Promise((resolve) => setImmediate(resolve));
    this.#call(this.#onIdle);
    return c.epoll_wait(this.#epoll, this.#events, EVENTS_PER_TURN, LINGER_MS);
  }

  /** Serves each ready descriptor once, so that a flood cannot keep the keyboard waiting. */
  #turn(count: number): void {
    const after: (() => void)[] = this.#afterTurn = [];
    for (let at = 0; at < count * EVENT_WORDS; at += EVENT_WORDS) {
      const ready = this.#events[at];
      const id = this.#events[at + DATA_WORD];
      if (id === 0) read(this.#wake, new Uint8Array(8));
      const entry = this.#entries.get(id);
      if (!entry) continue;
      if (ready & (OUT | ERR | HUP) && entry.wanted & OUT) this.#call(entry.handlers.onWritable);
      if (ready & (IN | ERR | HUP) && entry.wanted & IN) this.#call(entry.handlers.onReadable);
    }
    this.#afterTurn = undefined;
    for (const callback of after) this.#call(callback);
  }

  #call(handler: (() => void) | undefined): void {
    try {
      handler?.();
    } catch (error) {
      this.onError(error);
    }
  }
}
