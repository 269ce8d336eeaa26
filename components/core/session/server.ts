/** A session's server: one desktop, its programs and its clients, on one loop. */
import { causeOf, messageOf, Problem } from "../../../config/problem.ts";
import { element } from "../../../config/xml.ts";
import { close } from "../../../terminal/os/libc.ts";
import type { Poller } from "../../../terminal/os/poller.ts";
import { processInfo } from "../../../terminal/os/process_table.ts";
import { peerOf } from "../../../terminal/os/socket.ts";
import { exists } from "../../base/disk/status.ts";
import { sameSize } from "../../base/geometry.ts";
import { WINDOW_LIST } from "../../base/reports/window_stack.ts";
import type { Caller } from "../../control/command.ts";
import { Desktop } from "../desktop.ts";
import { DESKTOP_VARIABLE } from "../installation.ts";
import { Programs } from "../programs.ts";
import { userConfigPath } from "../user_folders.ts";
import type { Cause, KeeperLink } from "./keeper_link.ts";
import { trimWhenQuiet } from "./memory_trim.ts";
import { type AttachRequest, type Done, LISTENER_FD, type RunRequest } from "./protocol.ts";
import { type Opening, Reception } from "./reception.ts";
import type { RemoteCall } from "./remote_call.ts";
import { SessionCheckpoints } from "./session_checkpoints.ts";
import { SessionIdentity } from "./session_identity.ts";
import { sessionHooks } from "./session_hooks.ts";
import { lastingSocket, pidFile, withdrawName } from "./sockets.ts";
import { StateFile } from "./state_file.ts";
import type { ClientChannel } from "./viewer.ts";
import { Viewers } from "./viewers.ts";

/** How long components, the disk and clients each get to finish when the server goes. */
const PARTING_MS = 2000;
/** A program that ends by SIGHUP, SIGKILL or SIGTERM was not ended by its user, but by a shutdown. */
const SHUTDOWN_STATUSES = [129, 137, 143];
const SHUTDOWN_MS = 1000;
const RETURN_MS = 10_000;
const RESTARTED = "The window manager was restarted; all programs ran on";
const EMPTY_CONFIG = new TextEncoder().encode("<config/>");

/** How a session ends. */
interface End {
  readonly status: number;
  readonly message?: string;
  /** The next session of this name starts fresh. */
  readonly forget: boolean;
  /** Background jobs and daemons end too. */
  readonly sweep: boolean;
}

function briefly(work: Promise<unknown> | undefined): Promise<unknown> {
  const patience = new Promise((resolve) => setTimeout(resolve, PARTING_MS));
  return Promise.race([work?.catch(() => {}), patience]);
}

/** Runs one session, until it ends or another server takes over. */
export class Server {
  readonly identity: SessionIdentity;
  readonly viewers: Viewers;
  readonly #file: StateFile;
  readonly #checkpoints: SessionCheckpoints;
  readonly #programs: Programs;
  readonly #calls = new Map<RemoteCall, Promise<Done>>();
  /** Those of the start, for the client that caused it. */
  #warnings: string[] = [];
  #faults: string[] = [];
  #cannotSave = false;
  #reception: Reception | undefined;
  #desktop: Desktop | undefined;
  /** When a program last ended as in a shutdown. */
  #shutdownAt = -Infinity;
  /** A terminal that comes back by itself before this time has seen the crash, and is told. */
  #explainUntil = 0;
  #leaving = false;

  constructor(private readonly keeper: KeeperLink, private readonly poller: Poller) {
    const identity = this.identity = new SessionIdentity(keeper);
    const { folder, cwd, env } = identity.record;
    keeper.folder = folder;
    Deno.writeTextFile(pidFile(folder), `${Deno.pid}\n`, { mode: 0o600 }).catch(() => {});
    this.viewers = new Viewers({
      poller,
      name: () => identity.record.name,
      environment: () => ({ ...env, ...identity.login }),
    });
    this.#file = new StateFile(identity.stateFolder, (kind, message) => this.#fault(kind, message));
    this.#checkpoints = new SessionCheckpoints(keeper, this.#file, trimWhenQuiet());
    this.#programs = new Programs({
      cwd,
      environment: env,
      folder,
      poller,
      custody: keeper.custody(),
      onAnswer: () => this.viewers.answered(),
    });
    this.#passOnIdentity();
  }

  /** Starts or restores the desktop, and opens the door. */
  async start(cause: Cause): Promise<void> {
    const { name, folder, cwd, size, config, program = [] } = this.identity.record;
    if (!exists(this.identity.stateHome)) this.identity.update({ firstStart: true });
    const { firstStart } = this.identity.record;
    // A config that was spoilt while the session ran must not cost it its windows at a restart.
    const fallback = this.keeper.bytesOf("config");
    try {
      this.#desktop = await Desktop.start({
        config: { file: config ?? userConfigPath(), optional: !config, fallback },
        onConfig: (bytes) => this.keeper.holdBytes("config", [bytes ?? EMPTY_CONFIG]),
        stateFolder: this.#makeStateFolder(),
        cwd,
        size,
        program,
        programs: this.#programs,
        checkpoints: this.#checkpoints,
        host: this.viewers,
        session: sessionHooks(this),
        info: { name, firstStart },
        onWarning: (text) => {
          // The rules lie in the same folder, and one warning about that is enough.
          this.#cannotSave ||= text.includes("Cannot save /rules.xml");
          if (!this.#desktop && cause === "start") this.#warnings.push(text);
        },
        onWindows: () => this.#checkpoints.windowsChanged(),
        onQuit: (status, reason) => {
          const asked = reason === "quit";
          this.end({ status, forget: asked || !this.#shuttingDown, sweep: asked });
        },
      });
    } catch (error) {
      // With programs at stake, the keeper decides.
      if (!(error instanceof Problem) || cause !== "start") throw error;
      return this.end({ status: error.status, message: error.message, forget: false, sweep: true });
    }
    if (this.#leaving) return;
    const desktop = this.#desktop;
    desktop.windows.listen((_, event) => {
      if (event.type !== "exit" || !SHUTDOWN_STATUSES.includes(event.status)) return;
      this.#shutdownAt = performance.now();
    });
    desktop.reports.watch(() => {
      const { size } = desktop.monitor;
      if (!sameSize(size, this.identity.record.size)) this.identity.update({ size });
    });
    for (const text of this.#faults.splice(0)) desktop.warn(text);
    if (cause === "crash") {
      desktop.log.write("nitwm", RESTARTED);
      this.#explainUntil = performance.now() + RETURN_MS;
    }
    // The config may have lost a start while no server ran. Its program gets a window all the same.
    for (const name of this.#programs.rekeyStrays(desktop.init.children.map(({ key }) => key))) {
      desktop.init.launch(
        element("start", { name }, [element("binary", { name: "terminal" })]),
        name,
      );
    }
    this.viewers.show(desktop);
    this.keeper.send({ type: "up" });
    this.#door(folder).admit();
  }

  /** Gives the session another name. */
  async rename(name: string): Promise<void> {
    await briefly(this.#desktop!.scheduler.settled());
    await this.#file.flush();
    await this.identity.rename(name);
    this.#file.folder = this.identity.stateFolder;
    this.#passOnIdentity();
    this.#desktop!.roms.session.set({ name });
    const folder = this.#makeStateFolder();
    if (folder) this.#desktop!.moveState(folder);
  }

  /** Saves everything and makes way for a new server. */
  async restart(by?: Caller): Promise<void> {
    if (this.#leaving) return;
    this.#leaving = true;
    this.#reception?.shut();
    const own = this.#calls.keys().find(({ print }) => print === by?.print);
    this.keeper.send({ type: "restart", server: own?.request.server });
    this.identity.update({ size: this.#desktop!.monitor.size });
    this.#programs.pause();
    this.#checkpoints.saveAll();
    this.#checkpoints.freeze();
    const stopping = this.#desktop!.stop();
    for (const viewer of this.viewers.present) viewer.release();
    await briefly(Promise.all([stopping, this.#file.close({ forget: false })]));
    own?.channel.send({ type: "done", status: 0, after: "restart" });
    await this.#exit();
  }

  /** Saves what can be saved after an unexpected error, and leaves the rest to the keeper. */
  crash(error: unknown): never {
    console.error(error instanceof Error && error.stack || messageOf(error));
    try {
      if (this.#desktop) this.#checkpoints.saveAll();
    } finally {
      Deno.exit(70);
    }
  }

  /** Ends the session with its programs. */
  async end({ status, message, forget, sweep }: End): Promise<void> {
    if (this.#leaving) return;
    this.#leaving = true;
    const { folder, name } = this.identity.record;
    this.keeper.send({ type: "end", sweep });
    // What is left of a desktop whose programs are being killed is not worth saving.
    if (this.#desktop && !forget && !this.#shuttingDown) this.#checkpoints.saveAll();
    this.#checkpoints.freeze();
    const saving = this.#file.close({ forget });
    const stopping = this.#desktop?.stop();
    const viewers = this.viewers.present;
    for (const viewer of viewers) viewer.release({ reason: "ended", status, message });
    const ending = sweep ? this.#programs.stop() : undefined;
    await briefly(Promise.all([stopping, saving]));
    await ending;
    withdrawName(folder, name);
    const door = this.#door(folder);
    door.admit();
    door.shut();
    for (const call of this.#calls.keys()) call.cancel();
    await briefly(Promise.all([...this.#calls].map(async ([{ channel }, outcome]) => {
      if ((await outcome).status === 0) channel.send({ type: "done", status, after: "ended" });
    })));
    for (const channel of door.channels) {
      this.#sendWarnings(channel);
      channel.send({ type: "over", status, message });
      // Clients learn that the last process is gone when the keeper's copy closes.
      this.keeper.hold(`client ${channel.fd}`, { fds: [channel.fd] });
    }
    await this.#exit();
  }

  get #shuttingDown(): boolean {
    return performance.now() - this.#shutdownAt < SHUTDOWN_MS;
  }

  async #exit(): Promise<void> {
    const channels = this.#reception?.channels ?? [];
    await briefly(Promise.all([this.keeper, ...channels].map((link) => link.drained())));
    Deno.exit(0);
  }

  #door(folder: string): Reception {
    return this.#reception ??= new Reception(LISTENER_FD, {
      poller: this.poller,
      socket: lastingSocket(folder),
      onOpening: (channel, opening) => this.#serve(channel, opening),
    });
  }

  async #serve(channel: ClientChannel, opening: Opening): Promise<void> {
    if (this.#leaving) return opening.type === "attach" ? close(opening.tty) : undefined;
    if (opening.type === "attach") return this.#attach(channel, opening, opening.tty);
    if (opening.type === "kill") return this.end({ status: 0, forget: true, sweep: true });
    const done = opening.type === "run" ? await this.#run(channel, opening) : undefined;
    if (opening.type === "await_start") {
      await Promise.all([this.keeper.keeping, this.#desktop!.scheduler.settled()]);
      this.#sendWarnings(channel);
    }
    if (this.#leaving) return;
    const summary = opening.type === "info" ? this.#summary() : undefined;
    channel.send(done ?? { type: "done", status: 0, summary });
    this.#reception!.await(channel);
  }

  #summary(): Done["summary"] {
    return {
      name: this.identity.record.name,
      pid: Deno.pid,
      windows: this.#desktop!.reports.value(WINDOW_LIST).length,
      attached: this.viewers.present.length > 0,
    };
  }

  async #run(channel: ClientChannel, request: RunRequest): Promise<Done | undefined> {
    const { RemoteCall } = await import("./remote_call.ts");
    if (this.#leaving || channel.closed) return;
    const call = new RemoteCall(channel, request);
    const outcome = call.run(this.#desktop!, request.desktop === this.identity.record.folder);
    this.#calls.set(call, outcome);
    const done = await outcome;
    if (!this.#leaving) this.#calls.delete(call);
    return done;
  }

  #attach(channel: ClientChannel, request: AttachRequest, tty: number): void {
    const { name, folder } = this.identity.record;
    const { NITWM_SESSION: inherited, [DESKTOP_VARIABLE]: desktop } = request.env;
    const inWindow = this.#programs.runs(processInfo(peerOf(channel.fd).pid)?.session ?? 0);
    if (inWindow || inherited && (desktop ? desktop === folder : inherited === name)) {
      close(tty);
      const message = `Cannot show session "${name}" inside itself: open a window with ` +
        `nitwm ctl open, or choose another session with -s NAME or nitwm ctl switch NAME` +
        (inWindow ? "" : " (if this is not one of its windows, unset NITWM_SESSION)");
      return channel.send({ type: "done", status: 2, message });
    }
    if (!request.readOnly && !request.again) this.identity.logIn(request.env);
    this.#passOnIdentity();
    this.#sendWarnings(channel);
    this.viewers.attach(channel, request, tty);
    if (request.again && performance.now() < this.#explainUntil) {
      this.#explainUntil = 0;
      this.#desktop!.tell({ text: RESTARTED, warning: false });
    }
  }

  #sendWarnings(channel: ClientChannel): void {
    for (const text of this.#warnings.splice(0)) channel.send({ type: "warning", text });
  }

  #passOnIdentity(): void {
    this.#programs.overrides = { ...this.identity.login, NITWM_SESSION: this.identity.record.name };
  }

  /** Returns the state folder, or nothing if there can be none. */
  #makeStateFolder(): string | undefined {
    const folder = this.identity.stateFolder;
    try {
      Deno.mkdirSync(folder, { recursive: true, mode: 0o700 });
      return folder;
    } catch (error) {
      this.#fault("write", `${folder}: Cannot save the session: ${causeOf(error)}`);
    }
  }

  #fault(kind: "read" | "write", message: string): void {
    if (kind === "write" && this.#cannotSave) return;
    this.#cannotSave ||= kind === "write";
    const text = kind === "write"
      ? `${message}; it runs on, but will not outlast a reboot`
      : message;
    if (this.#desktop) return this.#desktop.warn(text);
    this.#faults.push(text);
    this.#warnings.push(text);
  }
}
