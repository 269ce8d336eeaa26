/**
 * The private folder in which sessions are found. `NAME.sock` accepts connections exactly as long
 * as that session lives, since its keeper holds it too. Each session also has a folder `.ID` with
 * more links to its socket: `socket`, and `NAME.sock` for every name that it has had.
 */
import { causeOf, Problem } from "../../../config/problem.ts";
import { tryLock } from "../../../terminal/os/file.ts";
import { close, OsError, userId } from "../../../terminal/os/libc.ts";
import { OS } from "../../../terminal/os/platform.ts";
import { connect, peerOf } from "../../../terminal/os/socket.ts";

/** The session that is meant when none is named. */
export const DEFAULT_NAME = "main";
const MAX_NAME_BYTES = 64;
const SUFFIX = ".sock";
const LOCK_TIMEOUT_MS = 10_000;

/** Returns `name` if a session may be called so. */
export function checkName(name: string): string {
  const fits = new TextEncoder().encode(name).length <= MAX_NAME_BYTES;
  if (fits && name.isWellFormed() && /^(?![.-])[^/\x00-\x1f\x7f-\x9f]+$/.test(name)) return name;
  throw new Problem(
    `Cannot name a session ${JSON.stringify(name.slice(0, 80))}: use 1 to ${MAX_NAME_BYTES} ` +
      `bytes without "/" or control characters, and begin with neither "." nor "-"`,
  );
}

function isOwnFolder(path: string): boolean {
  try {
    const { isDirectory, uid } = Deno.statSync(path);
    return isDirectory && uid === userId();
  } catch {
    return false;
  }
}

/** Returns the folder of this user's sockets, made private if it was not. */
export function socketFolder(): string {
  // After `su` the variable still names the other user's folder.
  const runtime = Deno.env.get("XDG_RUNTIME_DIR");
  const temporary = Deno.env.get("TMPDIR");
  const folder = runtime?.startsWith("/") && isOwnFolder(runtime)
    ? `${runtime}/nitwm`
    : `${temporary?.startsWith("/") ? temporary : "/tmp"}/nitwm-${userId()}`;
  try {
    try {
      Deno.mkdirSync(folder, { mode: 0o700 });
    } catch (error) {
      if (!(error instanceof Deno.errors.AlreadyExists)) throw error;
    }
    const { isDirectory, uid, mode } = Deno.lstatSync(folder);
    if (!isDirectory) throw new Error("it is a link or a file");
    if (uid !== userId()) throw new Error("another user owns it");
    if ((mode! & 0o777) !== 0o700) Deno.chmodSync(folder, 0o700);
    return folder;
  } catch (error) {
    throw new Problem(
      `Cannot keep sockets in ${folder}: ${causeOf(error)}, ` +
        `remove it or set XDG_RUNTIME_DIR to a folder of your own`,
    );
  }
}

/** Returns where the session of that name listens. */
export function socketPath(folder: string, name: string): string {
  return `${folder}/${name}${SUFFIX}`;
}

/** Returns the socket in a session's own folder, which no renaming moves. */
export function lastingSocket(sessionFolder: string): string {
  return `${sessionFolder}/socket`;
}

/** Returns the file that takes what a session's server writes to standard error. */
export function errorLog(sessionFolder: string): string {
  return `${sessionFolder}/errors`;
}

/** Returns the file that holds the id of a session's server, for when that does not answer. */
export function pidFile(sessionFolder: string): string {
  return `${sessionFolder}/pid`;
}

/** Returns the folder that holds `path`. */
export function parentOf(path: string): string {
  return path.slice(0, path.lastIndexOf("/"));
}

/** Returns the names of the sockets in `folder`, sorted. Some may be stale. */
export function socketNames(folder: string): string[] {
  return [...Deno.readDirSync(folder)].map(({ name }) => name)
    .filter((name) => name.endsWith(SUFFIX)).map((name) => name.slice(0, -SUFFIX.length)).sort();
}

/** Returns a connection, or nothing if no session listens there. */
export function tryConnect(path: string): number | undefined {
  let fd;
  try {
    fd = connect(path);
  } catch (error) {
    const { ENOENT, ECONNREFUSED } = OS.errno;
    if (error instanceof OsError && [ENOENT, ECONNREFUSED].includes(error.code)) return undefined;
    throw new Problem(`Cannot connect to ${path}: ${causeOf(error)}`, { status: 1 });
  }
  if (peerOf(fd).uid === userId()) return fd;
  close(fd);
  throw new Problem(`Cannot connect to ${path}: another user listens there, remove the socket`);
}

/** Returns whether a session listens at `path`. */
export function isLive(path: string): boolean {
  const fd = tryConnect(path);
  if (fd !== undefined) close(fd);
  return fd !== undefined;
}

/** Removes a file or folder, and returns whether it did. */
export function remove(path: string): boolean {
  try {
    Deno.removeSync(path, { recursive: true });
    return true;
  } catch {
    return false;
  }
}

/** Runs `work` while nobody else takes or clears a name in `folder`. */
export async function whileLocked<T>(folder: string, work: () => T): Promise<T> {
  const end = performance.now() + LOCK_TIMEOUT_MS;
  let lock;
  while ((lock = tryLock(folder)) === undefined) {
    if (performance.now() > end) {
      throw new Problem(`Cannot lock ${folder}: a stopped nitwm holds it, continue or end that`);
    }
    await new Promise((resolve) => setTimeout(resolve, 5));
  }
  try {
    return work();
  } finally {
    close(lock);
  }
}

/** Frees `name`, and removes what dead sessions left, unless it is in use. Needs the lock. */
export function freeName(folder: string, name: string): boolean {
  if (isLive(socketPath(folder, name))) return false;
  if (!remove(socketPath(folder, name))) return true;
  for (const path of sessionFolders(folder)) if (!isLive(lastingSocket(path))) remove(path);
  return true;
}

function sessionFolders(folder: string): string[] {
  return [...Deno.readDirSync(folder)].filter(({ name }) => /^\.[0-9a-f]+$/.test(name))
    .map(({ name }) => `${folder}/${name}`);
}

function leadsTo(socket: string, sessionFolder: string): boolean {
  try {
    return Deno.lstatSync(socket).ino === Deno.lstatSync(lastingSocket(sessionFolder)).ino;
  } catch {
    return false;
  }
}

/** Returns the process that last served at `socket`, among the sessions in `folder`. */
export function serverAt(folder: string, socket: string): number | undefined {
  const own = sessionFolders(folder).find((path) => leadsTo(socket, path));
  try {
    return own === undefined ? undefined : Number(Deno.readTextFileSync(pidFile(own)));
  } catch {
    return undefined;
  }
}

/** Removes a session's socket, unless a newer session has the name by now. */
export function withdrawName(sessionFolder: string, name: string): void {
  const path = socketPath(parentOf(sessionFolder), name);
  if (leadsTo(path, sessionFolder)) remove(path);
}
