/** The C library, and the calls on descriptors that every process needs. */
import { OS } from "./platform.ts";

/**
 * Deno compiles a fast path for each function that it binds, which for all of ours would take a
 * tenth of the start. So a function is called by its address until it has been used this often.
 */
const HOT_CALLS = 16;

let fastPaths = true;

/** Does without fast paths. Each holds the library open, which `deno test` reports as a leak. */
export function holdNoLibrary(): void {
  fastPaths = false;
}

type Functions = Readonly<Record<string, Deno.ForeignFunction>>;

/** Returns the named functions of the C library; `null` for an optional one that it lacks. */
export function bind<const S extends Functions>(functions: S): Deno.DynamicLibrary<S>["symbols"] {
  const entries = Object.entries(functions);
  const library = Deno.dlopen(
    OS.library,
    Object.fromEntries(
      entries.map(([key, { name = key, optional }]) => [key, { name, optional, type: "pointer" }]),
    ),
  );
  const addresses = library.symbols;
  // The addresses stay good, since Deno itself keeps the C library loaded.
  library.close();
  const bound: Record<string, unknown> = {};
  for (const [key, definition] of entries) {
    const address = addresses[key] as Deno.PointerValue<Deno.ForeignFunction>;
    let calls = 0;
    bound[key] = address && ((...args: never[]): unknown => {
      if (++calls === HOT_CALLS && fastPaths) {
        bound[key] = Deno.dlopen(OS.library, { [key]: definition }).symbols[key];
      }
      return new Deno.UnsafeFnPointer(address, definition).call(...args);
    });
  }
  return bound as Deno.DynamicLibrary<S>["symbols"];
}

// A `ssize_t` result is declared `i32`: no count here is larger, and a BigInt would be allocated.
const c = bind({
  __errno_location: { parameters: [], result: "pointer" },
  strerror: { parameters: ["i32"], result: "pointer" },
  open: { parameters: ["buffer", "i32", "u32"], result: "i32" },
  close: { parameters: ["i32"], result: "i32" },
  read: { parameters: ["i32", "buffer", "usize"], result: "i32" },
  write: { parameters: ["i32", "buffer", "usize"], result: "i32" },
  fcntl: { parameters: ["i32", "i32", "i32"], result: "i32" },
  ioctl: { parameters: ["i32", "usize", "buffer"], result: "i32" },
  getuid: { parameters: [], result: "u32" },
});

const errnoCell = new Int32Array(Deno.UnsafePointerView.getArrayBuffer(c.__errno_location()!, 4));
const encoder = new TextEncoder();

/** Returns the error number of the call just made. */
export function errno(): number {
  return errnoCell[0];
}

/** A failed system call. Its message is the system's cause, such as `permission denied`. */
export class OsError extends Error {
  constructor(readonly code: number = errno()) {
    const words = Deno.UnsafePointerView.getCString(c.strerror(code)!);
    super(words.charAt(0).toLowerCase() + words.slice(1));
  }
}

/** Returns `result`, or throws the error that a negative one stands for. */
export function check(result: number): number {
  if (result < 0) throw new OsError();
  return result;
}

/** What a transfer returns in place of a count when it should be tried again later. */
export const AGAIN = -1;
/** What a transfer returns in place of a count when the descriptor is of no more use. */
export const FAILED = -2;

/** Returns the result of a transfer just made as a count, `AGAIN` or `FAILED`. */
export function transferred(result: number): number {
  if (result >= 0) return result;
  const code = errno();
  return code === OS.errno.EAGAIN || code === OS.errno.EINTR ? AGAIN : FAILED;
}

/** Returns `text` as a C string. */
export function cString(text: string): Uint8Array<ArrayBuffer> {
  return encoder.encode(text + "\0");
}

/** Returns the address of `bytes`, which the caller must keep alive while C uses it. */
export function addressOf(bytes: Uint8Array): bigint {
  return Deno.UnsafePointer.value(Deno.UnsafePointer.of(bytes as BufferSource));
}

/** Opens a file that no child inherits. A new one is private. */
export function open(path: string, flags: number): number {
  return check(c.open(cString(path), flags | OS.open.CLOEXEC, 0o600));
}

/** Closes a descriptor. */
export function close(fd: number): void {
  c.close(fd);
}

/** Returns a count, 0 at the end of the input, `AGAIN` or `FAILED`. */
export function read(fd: number, into: Uint8Array): number {
  return transferred(c.read(fd, into as BufferSource, BigInt(into.length)));
}

/** Returns a count, `AGAIN` or `FAILED`. */
export function write(fd: number, bytes: Uint8Array): number {
  return transferred(c.write(fd, bytes as BufferSource, BigInt(bytes.length)));
}

/** Returns a copy of `fd`, numbered `lowest` or more, that no child inherits. */
export function duplicate(fd: number, lowest = 3): number {
  return check(c.fcntl(fd, OS.fcntl.DUPFD_CLOEXEC, lowest));
}

/** Keeps an inherited descriptor from this process's own children. */
export function closeOnExec(fd: number): void {
  c.fcntl(fd, OS.fcntl.SETFD, OS.fcntl.FD_CLOEXEC);
}

/** Sets whether calls on `fd`, and on every copy of it, wait. Returns whether they did before. */
export function setBlocking(fd: number, blocking: boolean): boolean {
  const flags = c.fcntl(fd, OS.fcntl.GETFL, 0);
  if (flags < 0) return true;
  c.fcntl(fd, OS.fcntl.SETFL, blocking ? flags & ~OS.open.NONBLOCK : flags | OS.open.NONBLOCK);
  return !(flags & OS.open.NONBLOCK);
}

/** Returns whether the request succeeded. */
export function ioctl(fd: number, request: number, argument: BufferSource): boolean {
  return c.ioctl(fd, BigInt(request), argument) >= 0;
}

/** Returns the id of the user who runs this process. */
export function userId(): number {
  return c.getuid();
}
