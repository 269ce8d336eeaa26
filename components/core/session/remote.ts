/** Using a session without showing it: `start`, `ctl`, `ls` and `kill`. */
import { Problem } from "../../../config/problem.ts";
import { OS } from "../../../terminal/os/platform.ts";
import { complain, print } from "../../base/standard_streams.ts";
import { commandFor, DESKTOP_VARIABLE, isSessionProcess } from "../installation.ts";
import { ServerConnection } from "./connection.ts";
import { Input } from "./ctl_input.ts";
import { type Beginning, connectOrStart, currentFolder } from "./launch.ts";
import {
  type ClientMessage,
  type Done,
  PROTOCOL_VERSION,
  type RunRequest,
  type SessionSummary,
} from "./protocol.ts";
import {
  checkName,
  DEFAULT_NAME,
  freeName,
  isLive,
  serverAt,
  socketFolder,
  socketNames,
  socketPath,
  tryConnect,
  whileLocked,
} from "./sockets.ts";

/** How long `ls` waits for a session, and `kill` before it stops being polite. */
const ANSWER_TIMEOUT_MS = 5000;

/** A session as a client reaches it, through any restart of its server. */
class Remote implements Disposable {
  readonly input = new Input();
  #connection: ServerConnection;

  constructor(fd: number, public socket: string) {
    this.#connection = new ServerConnection(fd);
  }

  /** Resolves to the end of a request, or to nothing if the server went away first. */
  async ask(request: ClientMessage, timeoutMs?: number): Promise<Done | undefined> {
    if (this.#connection.channel.closed && !this.#reconnect()) return undefined;
    const connection = this.#connection;
    using _deadline = timeoutMs === undefined ? undefined : connection.deadline(timeoutMs);
    connection.channel.send(request);
    for (let reply; (reply = await connection.next());) {
      if (reply.type === "warning") complain(reply.text);
      if (reply.type === "want_input") {
        this.input.next().then((bytes) => connection.channel.send({ type: "input" }, { bytes }));
      }
      if (reply.type === "output") print(reply.bytes);
      if (reply.type === "over") {
        await connection.sessionGone();
        return request.type === "await_start" ? { ...reply, type: "done" } : undefined;
      }
      if (reply.type !== "done") continue;
      if (reply.after) await connection.sessionGone();
      return reply;
    }
  }

  /** Asks until a server answers or the session is gone. The request must bear repeating. */
  async insist(request: ClientMessage): Promise<Done | undefined> {
    do {
      const done = await this.ask(request);
      if (done) return done;
    } while (this.#reconnect());
  }

  /** No server has taken the connection yet, so none has seen a request. */
  get unheard(): boolean {
    return this.#connection.socket === undefined;
  }

  #reconnect(): boolean {
    this.socket = this.#connection.socket ?? this.socket;
    const fd = tryConnect(this.socket);
    if (fd !== undefined) this.#connection = new ServerConnection(fd);
    return fd !== undefined;
  }

  [Symbol.dispose](): void {
    this.#connection[Symbol.dispose]();
  }
}

/** Connects to the named session; without a name, to the one whose window this runs in. */
function find(given: string | undefined): Remote {
  const desktop = Deno.env.get(DESKTOP_VARIABLE);
  const inherited = Deno.env.get("NITWM_SESSION") || undefined;
  const name = checkName(given ?? inherited ?? DEFAULT_NAME);
  const folder = socketFolder();
  // A window's own session answers to its former names too.
  const places = !desktop ? [folder] : given === undefined ? [desktop, folder] : [folder, desktop];
  for (const socket of places.map((place) => socketPath(place, name))) {
    const fd = tryConnect(socket);
    if (fd !== undefined) return new Remote(fd, socket);
  }
  throw new Problem(
    `There is no session "${name}": see nitwm ls, or start it with nitwm start -s NAME`,
  );
}

function statusOf(done: Done | undefined): number {
  if (!done) throw new Problem("The session ended or restarted before it answered", { status: 1 });
  if (done.message) throw new Problem(done.message, { status: done.status });
  return done.status;
}

/** Starts a session with no terminal, and resolves to the exit status once its windows exist. */
export async function startDetached(options: Partial<Beginning>): Promise<number> {
  const name = checkName(options.name ?? DEFAULT_NAME);
  const { fd, started } = await connectOrStart({ ...options, name });
  using remote = new Remote(fd, socketPath(socketFolder(), name));
  const status = statusOf(await remote.insist({ type: "await_start" }));
  if (!started) complain(`Session "${name}" is running already, and was left as it is`);
  return status;
}

async function run(remote: Remote, words?: readonly string[]): Promise<Done | undefined> {
  const request: RunRequest = {
    type: "run",
    version: PROTOCOL_VERSION,
    cwd: currentFolder(),
    window: Deno.env.get("NITWM_WINDOW"),
    desktop: Deno.env.get(DESKTOP_VARIABLE),
    server: commandFor("server"),
    words,
  };
  let done = await remote.ask(request);
  if (!done && remote.unheard) done = await remote.ask(request);
  return done?.after === "restart" ? await remote.insist({ type: "await_start" }) : done;
}

/**
 * Runs one command in a session, or without `words` each line of standard input as it arrives.
 * With `hint`, a silent input is pointed out. Resolves to the exit status.
 */
export async function control(
  name: string | undefined,
  words?: readonly string[],
  { hint = false } = {},
): Promise<number> {
  using remote = find(name);
  if (hint) {
    remote.input.hint = "nitwm: standard input is not a terminal, so it is waiting for commands " +
      `for session "${name}" there, one a line (end them with Ctrl+D, or see nitwm --help)`;
  }
  if (words) return statusOf(await run(remote, words));
  for (;;) {
    remote.input.beginScript();
    const done = await run(remote);
    if (statusOf(done) !== 0 || done!.after === "ended" || !remote.input.paused) {
      return done!.status;
    }
  }
}

/** Resolves to the live sessions, by name, and clears the sockets of dead ones. */
export async function listSessions(folder: string = socketFolder()): Promise<SessionSummary[]> {
  const summaries = await Promise.all(
    socketNames(folder).map(async (name) => {
      const socket = socketPath(folder, name);
      const fd = tryConnect(socket);
      if (fd === undefined) return void await whileLocked(folder, () => freeName(folder, name));
      using remote = new Remote(fd, socket);
      const ask = (): Promise<Done | undefined> =>
        remote.ask({ type: "info" }, ANSWER_TIMEOUT_MS / 2);
      const done = await ask() ?? await ask();
      if (done || !isLive(socket)) return done?.summary;
      complain(
        `Session "${name}" does not answer: kill -9 its pid to restart it with all programs`,
      );
      return { name, pid: serverAt(folder, socket) ?? 0, windows: 0, attached: false };
    }),
  );
  return summaries.filter((summary) => summary !== undefined);
}

/** Ends a session, and resolves to the exit status once its last process is gone. */
export async function killSession(name: string | undefined): Promise<number> {
  using remote = find(name);
  const impatience = setInterval(async () => {
    // The keeper replaces a server that hangs, and the new one is asked in turn.
    const { commandLineOf } = await import("../../../terminal/os/process_table.ts");
    const { kill } = await import("../../../terminal/os/process.ts");
    const pid = serverAt(socketFolder(), remote.socket);
    if (pid && isSessionProcess(commandLineOf(pid))) kill(pid, OS.signal.KILL);
  }, ANSWER_TIMEOUT_MS);
  const done = await remote.insist({ type: "kill" }).finally(() => clearInterval(impatience));
  return done ? statusOf(done) : 0;
}
