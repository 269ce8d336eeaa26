/** A session in private folders, started by the real program. */
import assert from "node:assert/strict";
import { ServerConnection } from "../../components/core/session/connection.ts";
import {
  type ClientMessage,
  type Done,
  PROTOCOL_VERSION,
} from "../../components/core/session/protocol.ts";
import { tryConnect } from "../../components/core/session/sockets.ts";
import { processInfo } from "../../terminal/os/process_table.ts";
import { NITWM, type OuterOptions, OuterTerminal } from "../support/outer_terminal.ts";

export const PREFIX = "\x02";

export type Listed = {
  id: number;
  label: string;
  pid: number;
  width: number;
  focused: boolean;
  screen: string;
  exit_status: number | null;
};

export function alive(pid: number): boolean {
  return processInfo(pid) !== undefined;
}

export function pause(ms: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, ms));
}

/** Folders for sessions, and a way to talk to them that is quicker than a process a command. */
export class Home implements AsyncDisposable {
  readonly base: OuterTerminal;
  readonly #terminals: OuterTerminal[] = [];

  constructor(private readonly options: Pick<OuterOptions, "config" | "env"> = {}) {
    this.base = new OuterTerminal({ ...options, command: ["/bin/true"] });
  }

  get folder(): string {
    return this.base.folder;
  }

  get sockets(): string {
    return `${this.base.env.XDG_RUNTIME_DIR}/nitwm`;
  }

  nitwm(...args: string[]) {
    return this.base.nitwm(...args);
  }

  /** Starts nitwm with pipes for all three streams. */
  spawn(...args: string[]): Deno.ChildProcess {
    return new Deno.Command(NITWM[0], {
      args: [...NITWM.slice(1), ...args],
      cwd: this.folder,
      clearEnv: true,
      env: this.base.env,
      stdin: "piped",
      stdout: "piped",
      stderr: "piped",
    }).spawn();
  }

  async piped(input: string, ...args: string[]) {
    const child = this.spawn(...args);
    const fed = new Blob([input]).stream().pipeTo(child.stdin).catch(() => {});
    const { code, stdout, stderr } = await child.output();
    await fed;
    return {
      code,
      stdout: new TextDecoder().decode(stdout),
      stderr: new TextDecoder().decode(stderr),
    };
  }

  async start(...args: string[]): Promise<void> {
    assert.deepEqual(await this.nitwm("start", ...args), { code: 0, stdout: "", stderr: "" });
  }

  terminal(options: OuterOptions = {}): OuterTerminal {
    const env = { ...this.options.env, ...options.env };
    const terminal = new OuterTerminal({ ...options, env, beside: this.base });
    this.#terminals.push(terminal);
    return terminal;
  }

  /** Resolves to a terminal that shows a shell's prompt. */
  async attach(options: OuterOptions = {}): Promise<OuterTerminal> {
    const terminal = this.terminal(options);
    await terminal.waitFor(/│\$ /);
    return terminal;
  }

  /** Sends a request, and resolves to its end with what it printed; to nothing if cut off. */
  async ask(request: ClientMessage, name = "main", script = "") {
    const fd = tryConnect(`${this.sockets}/${name}.sock`);
    assert.ok(fd !== undefined, `session ${name} runs`);
    using connection = new ServerConnection(fd);
    using _deadline = connection.deadline(600_000);
    connection.channel.send(request);
    let output = "";
    for (let reply; (reply = await connection.next());) {
      if (reply.type === "done") return { ...reply as Done, output };
      if (reply.type === "output") output += new TextDecoder().decode(reply.bytes);
      if (reply.type !== "want_input") continue;
      connection.channel.send({ type: "input" }, { bytes: new TextEncoder().encode(script) });
      script = "";
    }
  }

  tryRun(script: string, name?: string) {
    return this.ask({ type: "run", version: PROTOCOL_VERSION, cwd: this.folder }, name, script);
  }

  /** Runs a script that must succeed, and resolves to what it prints. */
  async run(script: string, name?: string): Promise<string> {
    const done = await this.tryRun(script.replace(/^\s*wait /gm, "wait --timeout 30s "), name);
    assert.equal(done?.status, 0, done?.message ?? "the server answers");
    return done!.output;
  }

  async windows(name?: string): Promise<Listed[]> {
    const windows: Listed[] = JSON.parse(await this.run("windows --json", name));
    return windows.sort((a, b) => a.id - b.id);
  }

  async info(name?: string) {
    for (;;) {
      const done = await this.ask({ type: "info" }, name);
      if (done) return done.summary!;
    }
  }

  /** Kills the server, and resolves when it has gone. */
  async crash(pid?: number): Promise<void> {
    const server = pid ?? (await this.info()).pid;
    Deno.kill(server, "SIGKILL");
    await this.until(() => !alive(server));
  }

  /** Resolves to the size of the screen. */
  async size(): Promise<string> {
    const lines = (await this.run("frame")).split("\n").slice(0, -1);
    return `${lines[0].length}x${lines.length}`;
  }

  until(condition: () => unknown): Promise<void> {
    return this.base.until(condition);
  }

  async [Symbol.asyncDispose](): Promise<void> {
    for (const terminal of [...this.#terminals, this.base]) await terminal[Symbol.asyncDispose]();
  }
}

/** Has the shell on `terminal` work out a sum that no earlier output can have shown. */
export async function assertAnswers(terminal: OuterTerminal): Promise<void> {
  const number = 1e6 + Math.floor(Math.random() * 1e6);
  terminal.send(`echo $((${number}+1))\r`);
  await terminal.waitFor(`${number + 1}`);
}
