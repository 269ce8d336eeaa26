/** The server's side of its link to the keeper. */
import { createMemoryFile, readMemoryFile } from "../../../terminal/os/file.ts";
import { close, duplicate } from "../../../terminal/os/libc.ts";
import type { Poller } from "../../../terminal/os/poller.ts";
import { openProcess } from "../../../terminal/os/process.ts";
import { socketPair } from "../../../terminal/os/socket.ts";
import { spawn } from "../../../terminal/os/spawn.ts";
import { sessionLeader } from "../../../terminal/os/tty.ts";
import { commandFor } from "../installation.ts";
import type { Custody } from "../programs.ts";
import type { Handles } from "../running_program.ts";
import { type Cargo, Channel } from "./channel.ts";
import { type FromKeeper, LINK_FD, LISTENER_FD, type ToKeeper } from "./protocol.ts";

/** Something held, as the server knows it. */
export type Held = Readonly<{ data?: unknown; fds: readonly number[] }>;

/** Why this server runs. */
export type Cause = Extract<FromKeeper, { type: "go" }>["cause"];

const PROGRAM = "program ";
/** Longer than a component may take to save that its program has ended. */
const SAVE_MS = 2500;
/** Someone who kills all of a session's processes is done before a lost keeper is replaced. */
const REPLACE_MS = 500;

/** Has the keeper hold things. The server has copies of all, for a keeper that must be replaced. */
export class KeeperLink {
  /** Resolves when all that an earlier server left is here; to nothing if the keeper is gone. */
  readonly handedOver: Promise<Cause | undefined>;
  /** Resolves once a crash of this server would lose nothing. */
  readonly keeping: Promise<void>;
  readonly held: Map<string, Held> = new Map();
  /** The session's folder, which a new keeper needs. */
  folder: string | undefined;
  readonly #handOver = Promise.withResolvers<Cause | undefined>();
  readonly #keeping = Promise.withResolvers<void>();
  readonly #questions = new Map<number, (status: number | undefined) => void>();
  #channel: Channel<FromKeeper, ToKeeper>;

  constructor(private readonly poller: Poller) {
    this.handedOver = this.#handOver.promise;
    this.keeping = this.#keeping.promise;
    this.#channel = this.#channelAt(LINK_FD);
  }

  /** Has copies of `fds` held under `name`, in place of whatever was. */
  hold(name: string, { data, fds }: Held): void {
    const copies = fds.map((fd) => duplicate(fd));
    this.held.get(name)?.fds.forEach(close);
    this.held.set(name, { data, fds: copies });
    this.send({ type: "hold", name, data }, copies);
  }

  /** Has `parts` held as a file in memory. The old file goes only when the new one is whole. */
  holdBytes(name: string, parts: readonly Uint8Array[], data?: unknown): void {
    const file = createMemoryFile(parts);
    try {
      this.hold(name, { data, fds: [file] });
    } finally {
      close(file);
    }
  }

  /** Returns what `holdBytes` was given, in this server or an earlier one. */
  bytesOf(name: string): Uint8Array | undefined {
    const held = this.held.get(name);
    return held && readMemoryFile(held.fds[0]);
  }

  drop(name: string): void {
    this.held.get(name)?.fds.forEach(close);
    if (this.held.delete(name)) this.send({ type: "drop", name });
  }

  send(message: ToKeeper, fds?: readonly number[]): void {
    this.#channel.send(message, { fds });
  }

  /** Resolves when the keeper can read all that was sent. */
  drained(): Promise<void> {
    return this.#channel.drained();
  }

  /** Returns the keeper as the custodian of programs. */
  custody(): Custody {
    const inherited = new Map<string, Handles>();
    for (const [name, held] of this.held) {
      if (!name.startsWith(PROGRAM)) continue;
      const handles = handlesOf(held);
      if (handles) inherited.set(name.slice(PROGRAM.length), handles);
      else this.drop(name);
    }
    const keep: Custody["keep"] = (key, handles) =>
      this.hold(
        PROGRAM + key,
        "pid" in handles
          ? { data: handles.pid, fds: [handles.master, handles.pidfd] }
          : { fds: [handles.master] },
      );
    for (const [key, handles] of inherited) keep(key, handles);
    return {
      inherited,
      keep,
      ended: (pid, status) => this.send({ type: "exited", pid, status }),
      release: (key, when) => {
        const name = PROGRAM + key;
        const held = this.held.get(name);
        if (when === "now") this.drop(name);
        else setTimeout(() => this.held.get(name) === held && this.drop(name), SAVE_MS);
      },
      statusOf: (pid) =>
        new Promise((resolve) => {
          // Only a keeper that took another's place does not know, as it is nobody's parent.
          this.#questions.set(pid, (status) => resolve(status ?? 0));
          this.send({ type: "ask_status", pid });
        }),
    };
  }

  #channelAt(fd: number): Channel<FromKeeper, ToKeeper> {
    return new Channel(fd, this.poller, {
      onMessage: (message, cargo) => this.#hear(message, cargo),
      onClose: () => {
        this.#handOver.resolve(undefined);
        setTimeout(() => this.#replaceKeeper(), REPLACE_MS);
      },
    });
  }

  #hear(message: FromKeeper, { fds }: Cargo): void {
    if (message.type === "hold") this.held.set(message.name, { data: message.data, fds });
    if (message.type === "go") this.#handOver.resolve(message.cause);
    if (message.type === "keeping") this.#keeping.resolve();
    if (message.type === "status") {
      this.#questions.get(message.pid)?.(message.status);
      this.#questions.delete(message.pid);
    }
  }

  #replaceKeeper(): void {
    this.#keeping.resolve();
    const [own, theirs] = socketPair();
    try {
      const argv = [...commandFor("keeper"), this.folder!, `${Deno.pid}`];
      const place = { env: Deno.env.toObject(), cwd: "/", stdio: "/dev/null" };
      spawn({ ...place, path: argv[0], argv, pass: [LISTENER_FD, theirs] });
    } catch {
      // The session goes on without a keeper.
      return close(own);
    } finally {
      close(theirs);
    }
    this.#channel = this.#channelAt(own);
    for (const [name, { data, fds }] of this.held) this.send({ type: "hold", name, data }, fds);
    for (const pid of this.#questions.keys()) this.send({ type: "ask_status", pid });
    this.send({ type: "up" });
  }
}

/** Returns copies of a held program's descriptors, or nothing if it never started. */
function handlesOf({ data, fds: [master, pidfd] }: Held): Handles | undefined {
  if (typeof data === "number") {
    return { pid: data, master: duplicate(master), pidfd: duplicate(pidfd) };
  }
  // The server ended between making the pty and telling who runs on it.
  const pid = sessionLeader(master);
  try {
    return pid === undefined
      ? undefined
      : { pid, pidfd: openProcess(pid), master: duplicate(master) };
  } catch {
    return undefined;
  }
}
