/** Starting a session's two processes. */
import { causeOf, Problem } from "../../../config/problem.ts";
import { createMemoryFile } from "../../../terminal/os/file.ts";
import { close } from "../../../terminal/os/libc.ts";
import { connect, listen, send, socketPair } from "../../../terminal/os/socket.ts";
import { spawn } from "../../../terminal/os/spawn.ts";
import type { Size } from "../../base/geometry.ts";
import { shellQuote } from "../../base/shell_quote.ts";
import { commandFor, DESKTOP_VARIABLE } from "../installation.ts";
import { encodeFrame } from "./channel.ts";
import type { FromKeeper, SessionRecord } from "./protocol.ts";
import {
  errorLog,
  freeName,
  lastingSocket,
  remove,
  socketFolder,
  socketPath,
  tryConnect,
  whileLocked,
} from "./sockets.ts";

/** How a session begins. */
export interface Beginning {
  readonly name: string;
  readonly config?: string;
  readonly program?: readonly string[];
  readonly size?: Size;
}

/** A connection to a session, and whether this process has just started that. */
export type Connection = Readonly<{ fd: number; started: boolean }>;

const DEFAULT_SIZE: Size = { width: 80, height: 24 };

/** Returns this process's folder, even if that has been deleted. */
export function currentFolder(): string {
  try {
    return Deno.cwd();
  } catch {
    return Deno.env.get("HOME") ?? "/";
  }
}

/** Returns `path` as seen from any folder. */
export function absolutePath(path: string | undefined): string | undefined {
  return path === undefined || path.startsWith("/") ? path : `${currentFolder()}/${path}`;
}

/**
 * The shell starts the server and then becomes the keeper. So the keeper is the server's parent,
 * and yet the two start side by side. Descriptor 5 is the keeper's end of their link.
 */
function startScript(folder: string): string {
  const quoted = (words: readonly string[]): string => words.map(shellQuote).join(" ");
  return `${quoted(commandFor("server"))} 5<&- & ` +
    `exec ${quoted([...commandFor("keeper"), folder])} $! 4<&5 5<&-`;
}

function spawnSession(record: SessionRecord, listener: number): void {
  const [serverEnd, keeperEnd] = socketPair();
  const file = createMemoryFile([new TextEncoder().encode(JSON.stringify(record))]);
  try {
    // Each end finds the record waiting, as if the other had sent it.
    const hold: FromKeeper = { type: "hold", name: "session", data: record.name };
    const go: FromKeeper = { type: "go", cause: "start" };
    for (const end of [serverEnd, keeperEnd]) send(end, encodeFrame(hold, undefined, 1), [file]);
    send(keeperEnd, encodeFrame(go));
    // Without the mark of a surrounding desktop, the new session does not end with that one.
    const { [DESKTOP_VARIABLE]: _mark, ...env } = record.env;
    Deno.writeFileSync(errorLog(record.folder), new Uint8Array(), { mode: 0o600 });
    spawn({
      path: "/bin/sh",
      argv: ["sh", "-c", startScript(record.folder)],
      env: { ...env, DENO_USR2_MEMORY_TRIM: "1" },
      cwd: "/",
      stdio: errorLog(record.folder),
      pass: [listener, serverEnd, keeperEnd],
    });
  } finally {
    [serverEnd, keeperEnd, file].forEach(close);
  }
}

function start(sockets: string, { name, config, program, size = DEFAULT_SIZE }: Beginning): number {
  const path = socketPath(sockets, name);
  let listener = -1;
  let folder;
  try {
    folder = Deno.makeTempDirSync({ dir: sockets, prefix: "." });
    listener = listen(path);
    Deno.chmodSync(path, 0o600);
    for (const link of [lastingSocket(folder), socketPath(folder, name)]) Deno.linkSync(path, link);
    const place = { name, folder, cwd: currentFolder(), env: Deno.env.toObject() };
    spawnSession({ ...place, config: absolutePath(config), program, size }, listener);
    return connect(path);
  } catch (error) {
    remove(path);
    if (folder) remove(folder);
    throw new Problem(`Cannot start a session in ${sockets}: ${causeOf(error)}`, { status: 1 });
  } finally {
    close(listener);
  }
}

/** Connects to a session, starting it if need be. Of two that try at once, one starts it. */
export async function connectOrStart(beginning: Beginning): Promise<Connection> {
  const sockets = socketFolder();
  for (;;) {
    const fd = tryConnect(socketPath(sockets, beginning.name));
    if (fd !== undefined) return { fd, started: false };
    const own = await whileLocked(
      sockets,
      () => freeName(sockets, beginning.name) ? start(sockets, beginning) : undefined,
    );
    if (own !== undefined) return { fd: own, started: true };
  }
}
