/**
 * The client. It hands its terminal to a session's server, passes on signals, comes back when the
 * server restarts, and restores the terminal on every way out. It never sees a key or a frame.
 */
import { messageOf, Problem } from "../../../config/problem.ts";
import { sizeOf } from "../../../terminal/os/tty.ts";
import { complain } from "../../base/standard_streams.ts";
import { ClientTerminal } from "./client_terminal.ts";
import { ServerConnection } from "./connection.ts";
import { absolutePath, connectOrStart } from "./launch.ts";
import { type AttachRequest, PROTOCOL_VERSION, type Released, type Target } from "./protocol.ts";
import { checkName, DEFAULT_NAME, socketFolder, socketPath, tryConnect } from "./sockets.ts";

/** What `nitwm` was asked for. */
export interface AttachOptions {
  readonly name?: string;
  /** The config and the first program count only if the session has to be started. */
  readonly config?: string;
  readonly program?: readonly string[];
  readonly ownView?: boolean;
  readonly readOnly?: boolean;
  readonly detachOthers?: boolean;
  readonly record?: string;
}

/** The signals that detach, with the exit status that each gives. */
const LEAVING_SIGNALS = { SIGHUP: 129, SIGINT: 130, SIGQUIT: 131, SIGTERM: 143 } as const;
/** How long a server may take to let go of the terminal. */
const RELEASE_TIMEOUT_MS = 1500;

/** How a visit to one server ended: `refused` it never began, and `gone` the server vanished. */
type Outcome = Omit<Released, "type" | "reason"> & {
  readonly reason: Released["reason"] | "refused" | "gone";
};

/** What differs from one visit to the next. */
type Visit = Pick<AttachRequest, "again" | "notice" | "detachOthers">;

class Client {
  readonly #terminal = new ClientTerminal();
  readonly #warnings: string[] = [];
  #connection: ServerConnection | undefined;
  #socket = "";
  #previous: string | undefined;
  /** What a signal has asked for: to be stopped, or to exit with this status. */
  #wish: "suspend" | number | undefined;
  #continuing = false;
  /** An error that nothing caught. It is thrown once the terminal is restored. */
  #failure: { error: unknown } | undefined;

  constructor(private readonly options: AttachOptions) {}

  async run(name: string): Promise<number> {
    const { config, program, readOnly, detachOthers } = this.options;
    this.#socket = socketPath(socketFolder(), name);
    const { fd, started } = readOnly
      ? { fd: tryConnect(this.#socket), started: false }
      : await connectOrStart({ name, config, program, size: sizeOf(this.#terminal.fd) });
    if (fd === undefined) throw new Problem(`There is no session "${name}" to watch: see nitwm ls`);
    const notice = !started && (config || program?.length)
      ? `Session "${name}" was running already, so the config and program given are not used`
      : undefined;
    this.#listenToSignals();
    this.#listenToErrors();
    let outcome: Outcome | undefined;
    try {
      outcome = await this.#stay(fd, { notice, detachOthers });
    } finally {
      await this.#terminal.restore(outcome?.probing);
      this.#warnings.forEach(complain);
    }
    if (this.#failure) throw this.#failure.error;
    if (outcome.reason === "ended") await this.#connection?.sessionGone();
    this.#connection?.[Symbol.dispose]();
    const status = typeof this.#wish === "number" ? this.#wish : outcome.status ?? 0;
    if (outcome.message && status !== 0) throw new Problem(outcome.message, { status });
    if (outcome.message) complain(outcome.message);
    return status;
  }

  /** Visits one server after another, until there is a reason to give the terminal back. */
  async #stay(fd: number | undefined, visit: Visit): Promise<Outcome> {
    for (let switching = false; (fd ??= tryConnect(this.#socket)) !== undefined;) {
      const outcome = await this.#visit(fd, visit);
      fd = undefined;
      if (typeof this.#wish === "number") return outcome;
      if (outcome.reason === "switch") {
        ({ fd, visit } = await this.#switchTo(outcome.target!));
      } else if (switching && outcome.message && ["refused", "ended"].includes(outcome.reason)) {
        [this.#socket, this.#previous] = [this.#previous!, undefined];
        visit = { again: true, notice: outcome.message };
      } else if (outcome.reason === "gone") {
        if (this.#terminal.changed) visit = { again: true };
      } else if (outcome.reason === "asked" || outcome.reason === "stopped") {
        // A server that finds its client stopped has undone the terminal's modes itself.
        if (outcome.reason === "stopped") this.#terminal.changed = false;
        visit = { again: true };
      } else return outcome;
      switching = outcome.reason === "switch";
      if (this.#wish === "suspend") await this.#suspend(outcome);
    }
    return { reason: "gone", status: 1, message: "The session is gone" };
  }

  async #switchTo(target: Target): Promise<{ fd?: number; visit: Visit }> {
    try {
      const fd = target.create
        ? (await connectOrStart({ name: target.name, size: sizeOf(this.#terminal.fd) })).fd
        : tryConnect(target.socket);
      if (fd === undefined) throw new Problem(`Session "${target.name}" has ended`);
      [this.#previous, this.#socket] = [this.#socket, target.socket];
      return { fd, visit: {} };
    } catch (error) {
      return { visit: { again: true, notice: messageOf(error) } };
    }
  }

  async #visit(fd: number, visit: Visit): Promise<Outcome> {
    this.#connection?.[Symbol.dispose]();
    const connection = this.#connection = new ServerConnection(fd);
    const { ownView, readOnly, record } = this.options;
    await this.#terminal.lend();
    connection.channel.send({
      type: "attach",
      version: PROTOCOL_VERSION,
      env: Deno.env.toObject(),
      settings: [...this.#terminal.settings],
      ownView,
      readOnly,
      record: absolutePath(record),
      previous: this.#previous,
      ...visit,
    }, { fds: [this.#terminal.fd] });
    if (this.#wish !== undefined) this.#askForRelease();
    for (let reply; (reply = await connection.next());) {
      this.#socket = connection.socket ?? this.#socket;
      if (reply.type === "attached") this.#terminal.changed = true;
      if (reply.type === "undo") this.#terminal.undo = reply.text;
      if (reply.type === "warning") this.#warn(reply.text);
      if (reply.type === "released") return reply;
      if (reply.type === "done") return { ...reply, reason: "refused" };
      if (reply.type === "over") return { ...reply, reason: "ended" };
    }
    return { reason: "gone" };
  }

  #warn(text: string): void {
    if (Deno.stderr.isTerminal()) this.#warnings.push(text);
    else complain(text);
  }

  async #suspend({ probing }: Outcome): Promise<void> {
    await this.#terminal.restore(probing);
    this.#wish = undefined;
    this.#continuing = true;
    Deno.kill(Deno.pid, "SIGSTOP");
  }

  #askForRelease(): void {
    this.#connection?.channel.send({ type: "release" });
    this.#connection?.deadline(RELEASE_TIMEOUT_MS);
  }

  #listenToErrors(): void {
    const fail = (event: Event, error: unknown): void => {
      event.preventDefault();
      this.#failure ??= { error };
      this.#wish = 1;
      this.#askForRelease();
    };
    addEventListener("error", (event) => fail(event, event.error));
    addEventListener("unhandledrejection", (event) => fail(event, event.reason));
  }

  #listenToSignals(): void {
    for (const [signal, wish] of [...Object.entries(LEAVING_SIGNALS), ["SIGTSTP", "suspend"]]) {
      Deno.addSignalListener(signal as Deno.Signal, () => {
        if (typeof this.#wish !== "number") this.#wish = wish as "suspend" | number;
        this.#askForRelease();
      });
    }
    Deno.addSignalListener("SIGWINCH", () => this.#connection?.channel.send({ type: "resize" }));
    // After SIGSTOP a shell has used the terminal, so it is set up again from the start.
    Deno.addSignalListener("SIGCONT", () => {
      if (!this.#continuing) this.#askForRelease();
      this.#continuing = false;
    });
  }
}

/** Shows a session on this terminal, starting it if need be. Resolves to the exit status. */
export function attach(options: AttachOptions): Promise<number> {
  if (options.readOnly && (options.ownView || options.detachOthers)) {
    throw new Problem("--read-only changes nothing: leave out --own-view and --detach-others");
  }
  return new Client(options).run(checkName(options.name ?? DEFAULT_NAME));
}
