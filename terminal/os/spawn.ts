/** Starting a process in a session of its own, with nothing inherited by accident. */
import { addressOf, bind, close, cString, duplicate, OsError } from "./libc.ts";
import { OS } from "./platform.ts";

const c = bind({
  posix_spawn: {
    parameters: ["buffer", "buffer", "buffer", "buffer", "buffer", "buffer"],
    result: "i32",
  },
  posix_spawnattr_init: { parameters: ["buffer"], result: "i32" },
  posix_spawnattr_setflags: { parameters: ["buffer", "i16"], result: "i32" },
  posix_spawnattr_setsigdefault: { parameters: ["buffer", "buffer"], result: "i32" },
  posix_spawnattr_setsigmask: { parameters: ["buffer", "buffer"], result: "i32" },
  posix_spawn_file_actions_init: { parameters: ["buffer"], result: "i32" },
  posix_spawn_file_actions_destroy: { parameters: ["buffer"], result: "i32" },
  posix_spawn_file_actions_addopen: {
    parameters: ["buffer", "i32", "buffer", "i32", "u32"],
    result: "i32",
  },
  posix_spawn_file_actions_adddup2: { parameters: ["buffer", "i32", "i32"], result: "i32" },
  posix_spawn_file_actions_addclose: { parameters: ["buffer", "i32"], result: "i32" },
  posix_spawn_file_actions_addchdir_np: { parameters: ["buffer", "buffer"], result: "i32" },
  // Since glibc 2.34.
  posix_spawn_file_actions_addclosefrom_np: {
    parameters: ["buffer", "i32"],
    result: "i32",
    optional: true,
  },
});

/** A process to start. */
export interface Spawn {
  /** The executable; `PATH` is not searched. */
  readonly path: string;
  readonly argv: readonly string[];
  readonly env: Readonly<Record<string, string>>;
  readonly cwd: string;
  /** Opened as standard input, output and error. A terminal becomes the controlling one. */
  readonly stdio: string;
  /** Descriptors that the process gets as 3, 4 and so on. It gets no others. */
  readonly pass?: readonly number[];
}

/** Returns a null-terminated array of C strings. The text lies behind it in the same buffer. */
function stringArray(strings: readonly string[]): Uint8Array<ArrayBuffer> {
  const texts = strings.map(cString);
  let at = (texts.length + 1) * 8;
  const whole = new Uint8Array(new ArrayBuffer(texts.reduce((sum, t) => sum + t.length, at)));
  const pointers = new BigUint64Array(whole.buffer, 0, texts.length);
  const base = addressOf(whole);
  texts.forEach((text, index) => {
    pointers[index] = base + BigInt(at);
    whole.set(text, at);
    at += text.length;
  });
  return whole;
}

function newAttributes(): Uint8Array<ArrayBuffer> {
  const { SETSID, SETSIGDEF, SETSIGMASK, attributesSize } = OS.spawn;
  const attributes = new Uint8Array(attributesSize);
  c.posix_spawnattr_init(attributes);
  c.posix_spawnattr_setflags(attributes, SETSID | SETSIGDEF | SETSIGMASK);
  c.posix_spawnattr_setsigdefault(attributes, new Uint8Array(OS.signal.setSize).fill(0xff));
  c.posix_spawnattr_setsigmask(attributes, new Uint8Array(OS.signal.setSize));
  return attributes;
}

function closeFrom(actions: Uint8Array<ArrayBuffer>, lowest: number): void {
  if (c.posix_spawn_file_actions_addclosefrom_np) {
    c.posix_spawn_file_actions_addclosefrom_np(actions, lowest);
    return;
  }
  for (const { name } of Deno.readDirSync("/proc/self/fd")) {
    if (Number(name) >= lowest) c.posix_spawn_file_actions_addclose(actions, Number(name));
  }
}

/** Starts a process with every signal at its default, and returns its id. Throws an `OsError`. */
export function spawn({ path, argv, env, cwd, stdio, pass = [] }: Spawn): number {
  const firstFree = 3 + pass.length;
  const actions = new Uint8Array(OS.spawn.actionsSize);
  const copies: number[] = [];
  c.posix_spawn_file_actions_init(actions);
  try {
    // Copies above the target numbers cannot be overwritten while they are moved into place.
    for (const fd of pass) copies.push(duplicate(fd, firstFree));
    c.posix_spawn_file_actions_addopen(actions, 0, cString(stdio), OS.open.RDWR, 0);
    [0, 0, ...copies].forEach((fd, at) => c.posix_spawn_file_actions_adddup2(actions, fd, at + 1));
    closeFrom(actions, firstFree);
    c.posix_spawn_file_actions_addchdir_np(actions, cString(cwd));
    const pid = new Int32Array(1);
    const variables = stringArray(Object.entries(env).map(([name, value]) => `${name}=${value}`));
    const code = c.posix_spawn(
      pid,
      cString(path),
      actions,
      newAttributes(),
      stringArray(argv),
      variables,
    );
    if (code !== 0) throw new OsError(code);
    return pid[0];
  } finally {
    c.posix_spawn_file_actions_destroy(actions);
    copies.forEach(close);
  }
}
