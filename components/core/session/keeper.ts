/**
 * The keeper: the parent of a session's server. It holds the ptys and the saved state, so that
 * programs outlive the server, and starts a new server when one ends. It understands almost
 * nothing of what it holds, and so can serve the servers of later releases.
 */
import { close, userId } from "../../../terminal/os/libc.ts";
import { OS } from "../../../terminal/os/platform.ts";
import { Poller, type Watch } from "../../../terminal/os/poller.ts";
import { becomeSubreaper, kill, reap } from "../../../terminal/os/process.ts";
import { commandLineOf, endProcesses } from "../../../terminal/os/process_table.ts";
import { accept, peerOf, socketPair } from "../../../terminal/os/socket.ts";
import { spawn } from "../../../terminal/os/spawn.ts";
import { commandFor, isSessionProcess } from "../installation.ts";
import { type Cargo, Channel, hearing } from "./channel.ts";
import {
  type ClientMessage,
  type FromKeeper,
  type Hold,
  LINK_FD,
  LISTENER_FD,
  type ServerMessage,
  type ToKeeper,
} from "./protocol.ts";
import { errorLog, remove, withdrawName } from "./sockets.ts";

/** After this many failures in a row, a server is started only when a client asks for one. */
const MAX_FAILURES = 3;
/** A server that fails sooner than this after its start has failed "in a row". */
const STEADY_MS = 10_000;
/** How long clients are told of the failure, before the next one causes a new attempt. */
const REFUSING_MS = 1000;
const MAX_STATUSES = 4096;
const KILLED = 128 + OS.signal.KILL;

function pause(ms: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, ms));
}

/** Keeps one session. */
export class Keeper {
  readonly #poller = new Poller();
  readonly #held = new Map<string, { hold: Hold; fds: readonly number[] }>();
  readonly #statuses = new Map<number, number>();
  #command: readonly string[] = commandFor("server");
  #link: Channel<ToKeeper, FromKeeper>;
  #server: { pid: number; began: number; up?: boolean; restarting?: boolean };
  #failures = 0;
  #ending: { sweep: boolean } | undefined;

  /** The first server runs already, as `serverPid`. */
  constructor(private readonly folder: string, serverPid: number) {
    becomeSubreaper();
    Deno.addSignalListener("SIGCHLD", () => this.#reap());
    Deno.addSignalListener("SIGTERM", () => {
      this.#ending ??= { sweep: true };
      if (this.#link.closed) this.#end();
      else kill(this.#server.pid, OS.signal.TERM);
    });
    this.#server = { pid: serverPid, began: performance.now() };
    this.#link = this.#linkAt(LINK_FD);
  }

  #linkAt(fd: number): Channel<ToKeeper, FromKeeper> {
    const link = new Channel<ToKeeper, FromKeeper>(fd, this.#poller, {
      onMessage: (message, cargo) => this.#hear(message, cargo),
      onClose: () => this.#serverGone(),
    });
    link.send({ type: "keeping" });
    return link;
  }

  #hear(message: ToKeeper, { fds }: Cargo): void {
    switch (message.type) {
      case "hold":
      case "drop":
        this.#held.get(message.name)?.fds.forEach(close);
        if (message.type === "hold") this.#held.set(message.name, { hold: message, fds });
        else this.#held.delete(message.name);
        return;
      case "exited":
        return this.#note(message.pid, message.status);
      case "ask_status": {
        const { pid } = message;
        this.#reap();
        return this.#link.send({ type: "status", pid, status: this.#statuses.get(pid) });
      }
      case "up":
        this.#server.up = true;
        return;
      case "restart":
        this.#server.restarting = true;
        this.#command = message.server ?? this.#command;
        return;
      case "end":
        this.#ending = message;
    }
  }

  #note(pid: number, status: number): void {
    this.#statuses.delete(pid);
    this.#statuses.set(pid, status);
    if (this.#statuses.size > MAX_STATUSES) {
      this.#statuses.delete(this.#statuses.keys().next().value!);
    }
  }

  #reap(): void {
    for (let exit; (exit = reap());) this.#note(exit.pid, exit.status);
  }

  async #serverGone(): Promise<void> {
    const { pid, began, up, restarting } = this.#server;
    // The link closes a moment before the status is there, and before the orphans come here.
    for (let tries = 0; tries < 100 && (this.#reap(), kill(pid, 0)); tries++) await pause(2);
    if (this.#ending) return this.#end();
    if (up && performance.now() - began > STEADY_MS) this.#failures = 0;
    // Being killed from outside is no sign that the next server will fail.
    const blameless = restarting || this.#statuses.get(pid) === KILLED;
    if (blameless && up) this.#failures = 0;
    else if (blameless) await pause(100);
    else this.#failures++;
    if (this.#failures < MAX_FAILURES) this.#startServer(restarting ? "restart" : "crash");
    else await this.#standIn();
  }

  #startServer(cause: "restart" | "crash"): void {
    const [own, theirs] = socketPair();
    let stdio = errorLog(this.folder);
    try {
      if (Deno.statSync(stdio).size > 0) Deno.renameSync(stdio, `${stdio}.before`);
      Deno.writeFileSync(stdio, new Uint8Array(), { mode: 0o600 });
    } catch {
      stdio = "/dev/null";
    }
    this.#server = { pid: 0, began: performance.now() };
    this.#link = this.#linkAt(own);
    for (const { hold, fds } of this.#held.values()) this.#link.send(hold, { fds });
    this.#link.send({ type: "go", cause });
    try {
      const argv = this.#command;
      const env = Deno.env.toObject();
      const pass = [LISTENER_FD, theirs];
      this.#server.pid = spawn({ path: argv[0], argv, env, cwd: "/", stdio, pass });
    } catch {
      // The link closes at once, which counts as a failure.
    }
    close(theirs);
  }

  /** Answers clients in the server's place for a moment, then waits for one to want a new try. */
  async #standIn(): Promise<void> {
    const programs = [...this.#held.keys()].filter((name) => name.startsWith("program ")).length;
    let watch: Watch = this.#poller.watch(LISTENER_FD, {
      onReadable: () => this.#answer(accept(LISTENER_FD), programs),
    });
    await pause(REFUSING_MS);
    watch[Symbol.dispose]();
    if (programs === 0) this.#ending ??= { sweep: false };
    if (this.#ending) return this.#end();
    watch = this.#poller.watch(LISTENER_FD, {
      onReadable: () => {
        watch[Symbol.dispose]();
        if (!this.#ending) this.#startServer("crash");
      },
    });
  }

  #answer(fd: number, programs: number): void {
    if (fd < 0) return;
    if (peerOf(fd).uid !== userId()) return close(fd);
    const client = new Channel<ClientMessage, ServerMessage>(fd, this.#poller);
    client.receiver = hearing(({ type }) => {
      if (type === "kill") {
        this.#ending = { sweep: true };
        client.send({ type: "done", status: 0, after: "ended" });
        return void this.#end();
      }
      const summary = { name: this.#name, pid: Deno.pid, windows: programs, attached: false };
      client.send({ type: "done", status: 1, message: this.#failure(programs), summary });
    });
  }

  get #name(): string {
    return String(this.#held.get("session")?.hold.data);
  }

  #failure(programs: number): string {
    const log = errorLog(this.folder);
    let cause = "it ended without a word";
    try {
      cause = Deno.readTextFileSync(log).replace(/\x1b\[[\d;]*m/g, "").match(/\S.*/)?.[0] ?? cause;
    } catch {
      // The folder is gone.
    }
    const failure = `The window manager of session "${this.#name}" keeps failing: ${cause}`;
    return programs === 0 ? failure : `${failure}\nIts programs still run. Mend the cause (see ` +
      `${log}) and try again, or end them with nitwm kill`;
  }

  async #end(): Promise<void> {
    withdrawName(this.folder, this.#name);
    if (this.#ending?.sweep) {
      await endProcesses({
        chosen: ({ parent }) => parent === Deno.pid,
        spared: ({ pid }) => isSessionProcess(commandLineOf(pid)),
      });
    }
    this.#reap();
    remove(this.folder);
    Deno.exit(0);
  }
}
