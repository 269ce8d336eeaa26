/** Making the linked copy of the server's code. */
import { closeOnExec } from "../../../terminal/os/libc.ts";
import { replaceFile } from "../../base/disk/replace_file.ts";
import { ROOT } from "../installation.ts";
import { LINK_FD, LISTENER_FD } from "./protocol.ts";

/** Where the copy goes. */
export interface Target {
  readonly cache: string;
  /** Begins the name of every copy of this installation. */
  readonly prefix: string;
  readonly file: string;
  /** Whether the sources are still those that `file` is named for. */
  stillCurrent(): Promise<boolean>;
}

/** A session starts from the sources rather than wait longer than this. */
const PATIENCE_MS = 8000;
const TIMEOUT_MS = 60_000;
/** Another installation's copy is removed at this age. */
const OLD_MS = 7 * 24 * 3_600_000;

async function removeOld({ cache, prefix }: Target): Promise<void> {
  for await (const { name } of Deno.readDir(cache)) {
    const path = `${cache}/${name}`;
    const old = Date.now() - Number((await Deno.stat(path)).mtime) > OLD_MS;
    if (name.startsWith(prefix) || old && name.startsWith("server-")) {
      await Deno.remove(path, { recursive: true });
    }
  }
}

/** Turns the bundler's module into a script: a function from `import` to the module's exports. */
function asScript(module: string): string {
  const source = JSON.stringify(import.meta.resolve("../installation.ts"));
  const body = module
    .replace(/export\{([\w$]+) as serve\};\s*$/, "return{serve:$1}")
    .replace(/\bimport\(/g, "importModule(")
    // The one module that asks where it lies must still be told the place of its source.
    .replace(/import\.meta\.url/g, () => source)
    // One character past ASCII, left in a regular expression, would double the source in memory.
    .replace(/[^\0-~]/g, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`);
  return `(async function(importModule){"use strict";${body}\n})`;
}

/** Returns the linked code. On failure it is empty, so that not every start waits for it again. */
async function bundle(): Promise<string> {
  const options = ["--config", `${ROOT}deno.json`, "--minify", "--external=npm:lowlight*"];
  const { success, stdout } = await new Deno.Command(Deno.execPath(), {
    args: ["bundle", ...options, `${ROOT}components/core/session/serve.ts`],
    cwd: ROOT,
    stderr: "null",
    signal: AbortSignal.timeout(TIMEOUT_MS),
  }).output();
  return success ? asScript(new TextDecoder().decode(stdout)) : "";
}

async function link(target: Target): Promise<void> {
  await Deno.mkdir(target.cache, { recursive: true, mode: 0o700 });
  using lock = await Deno.open(target.cache);
  await lock.lock(true);
  if (await Deno.stat(target.file).catch(() => undefined)) return;
  await removeOld(target);
  const code = await bundle();
  if (await target.stillCurrent()) replaceFile(target.file, new TextEncoder().encode(code));
}

/** Makes the copy, or waits for another server that does. If that is slow, it goes on unawaited. */
export function linkServer(target: Target): Promise<void> {
  // The bundler must not inherit them.
  [LISTENER_FD, LINK_FD].forEach(closeOnExec);
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, PATIENCE_MS);
    link(target).catch(() => {}).finally(() => {
      clearTimeout(timer);
      resolve();
    });
  });
}

/** Stores V8's compiled form of the copy, if the cache has room for it. */
export function keepCompiled(path: string, compiled: Uint8Array): void {
  try {
    replaceFile(path, compiled);
  } catch {
    // The next start compiles again.
  }
}
