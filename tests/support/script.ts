/** Runs scripts on whole desktops: in this process, which is quick, or through the real binary. */
import { parseSize } from "../../components/control/arguments.ts";
import { PrivateDesktop } from "../../components/core/private_desktop.ts";

export const ROOT = new URL("../../", import.meta.url).pathname;
export const SHARED = `${ROOT}../shared/`;
/** The words that start the real binary. */
export const NITWM = [Deno.execPath(), "run", "-A", `${ROOT}main.ts`];
/** A shell that reads no start-up file and shows no host name. */
const PLAIN_SHELL = { SHELL: "/bin/sh", PS1: "$ ", ENV: undefined };

export function exists(path: string) {
  try {
    return Boolean(Deno.statSync(path));
  } catch {
    return false;
  }
}

/** Whether a program is on `PATH`, for `ignore:`. */
export function installed(program: string) {
  return Deno.env.get("PATH")!.split(":").some((folder) => exists(`${folder}/${program}`));
}

/** A temporary folder with these files in it, removed by `using`. */
export function scratchFolder(files: Record<string, string | Uint8Array> = {}) {
  const path = Deno.realPathSync(Deno.makeTempDirSync({ prefix: "nitwm-test-" }));
  const write = (name: string, content: string | Uint8Array) => {
    Deno.mkdirSync(`${path}/${name}`.replace(/[^/]*$/, ""), { recursive: true });
    const bytes = typeof content === "string" ? new TextEncoder().encode(content) : content;
    Deno.writeFileSync(`${path}/${name}`, bytes);
    return `${path}/${name}`;
  };
  for (const [name, content] of Object.entries(files)) write(name, content);
  return {
    path,
    write,
    read: (name: string) => Deno.readTextFileSync(`${path}/${name}`),
    [Symbol.dispose]: () => Deno.removeSync(path, { recursive: true }),
  };
}

/** Waits, with a generous limit, until `holds` returns something true, and returns that. */
export async function eventually<T>(holds: () => T | Promise<T>, what = `${holds}`) {
  for (const end = performance.now() + 30_000; performance.now() < end;) {
    const result = await holds();
    if (result) return result;
    await new Promise((resolve) => setTimeout(resolve, 10));
  }
  throw new Error(`never happened: ${what}`);
}

export interface StartOptions {
  /** The text of a config. It is saved as `config.xml` in the desktop's folder. */
  config?: string;
  configFile?: string;
  /** 80x25 by default, which lays out 80x24. */
  size?: string;
  state?: string;
  /** Put in the desktop's folder, which is where its programs start. */
  files?: Record<string, string | Uint8Array>;
  env?: Record<string, string | undefined>;
}

/** Starts a private desktop in a folder of its own, for `await using`. */
export async function startDesktop(options: StartOptions = {}) {
  const folder = scratchFolder(options.files);
  if (options.config !== undefined) folder.write("config.xml", options.config);
  const warnings: string[] = [];
  const running = await PrivateDesktop.start({
    config: options.config === undefined ? options.configFile : "config.xml",
    size: parseSize(options.size ?? "80x25"),
    state: options.state,
    cwd: folder.path,
    env: { ...PLAIN_SHELL, ...options.env },
    onWarning: (text) => warnings.push(text),
  }).catch((error) => {
    folder[Symbol.dispose]();
    throw error;
  });
  /** Resolves to what the script prints; rejects with its `Problem`. */
  const run = async (script: string) => {
    let printed = "";
    const print = (output: string | Uint8Array) =>
      printed += typeof output === "string" ? output : new TextDecoder().decode(output);
    await running.desktop.runScript(script, { print, cwd: folder.path });
    return printed;
  };
  return {
    run,
    folder,
    warnings,
    desktop: running.desktop,
    end: running.end,
    frame: () => run("frame"),
    // deno-lint-ignore no-explicit-any
    windows: async (): Promise<any[]> => JSON.parse(await run("windows --json")),
    async [Symbol.asyncDispose]() {
      await running[Symbol.asyncDispose]();
      folder[Symbol.dispose]();
    },
  };
}

/** Runs one script on a fresh desktop, and returns what it prints. */
export async function runScript(script: string, options?: StartOptions) {
  await using desktop = await startDesktop(options);
  return await desktop.run(script);
}

/** Runs the real binary to its end. */
export async function nitwm(
  args: string[],
  options: { stdin?: string | Uint8Array; cwd?: string; env?: Record<string, string> } = {},
) {
  const child = new Deno.Command(NITWM[0], {
    args: [...NITWM.slice(1), ...args],
    cwd: options.cwd,
    env: { SHELL: PLAIN_SHELL.SHELL, PS1: PLAIN_SHELL.PS1, ...options.env },
    stdin: "piped",
    stdout: "piped",
    stderr: "piped",
  }).spawn();
  const fed = new Blob([options.stdin as BlobPart ?? ""]).stream().pipeTo(child.stdin).catch(
    () => {},
  );
  const { code, stdout, stderr } = await child.output();
  await fed;
  const decode = (bytes: Uint8Array) => new TextDecoder().decode(bytes);
  return { status: code, stdout: decode(stdout), stderr: decode(stderr) };
}
