/**
 * A copy of the server's code, linked into one file and kept in the cache folder. Loading some
 * three hundred modules one by one, and compiling each function at its first call, would double a
 * session's start. The copy also lets a running server reach its rarer parts after an upgrade.
 */
import { ROOT } from "../installation.ts";

type Entry = typeof import("./serve.ts");

const SOURCES = ["components", "config", "terminal", "deno.json", "deno.lock", "package.json"];

/** 53 bits from two FNV-1a lanes: it has to tell versions apart, not to resist an attacker. */
function hash(bytes: Uint8Array): string {
  let a = 0x811c9dc5;
  let b = 0x9e3779b9;
  for (let at = 0; at < bytes.length; at++) {
    a = Math.imul(a ^ bytes[at], 0x01000193);
    b = Math.imul(b ^ bytes[at], 0x5bd1e995) ^ b >>> 15;
  }
  return ((a >>> 0) * 2 ** 21 + (b >>> 11)).toString(36);
}

/** Differs whenever a source or the runtime has changed. `find` is much quicker than `stat`. */
async function fingerprint(): Promise<string> {
  const { success, stdout } = await new Deno.Command("find", {
    args: [...SOURCES, "-printf", "%C@%s"],
    cwd: ROOT,
    stderr: "null",
  }).output();
  if (!success) throw new Error("the sources cannot be listed");
  return `${hash(stdout)}-${Deno.version.deno}`;
}

/** It lies with Deno's own cache if that was moved, so that one is as warm as the other. */
function cacheFolder(): string | undefined {
  if (Deno.env.get("NITWM_NO_CACHE")) return;
  const places = { DENO_DIR: "nitwm", XDG_CACHE_HOME: "nitwm", HOME: ".cache/nitwm" };
  for (const [variable, below] of Object.entries(places)) {
    const folder = Deno.env.get(variable);
    if (folder?.startsWith("/")) return `${folder}/${below}`;
  }
}

/** Reads a file of the cache. It is code to run, so it must be the user's own. */
function readOwn(path: string): Uint8Array | undefined {
  try {
    return Deno.statSync(path).uid === Deno.uid() ? Deno.readFileSync(path) : undefined;
  } catch {
    return undefined;
  }
}

async function load(cache: string): Promise<Entry | undefined> {
  const prefix = `server-${hash(new TextEncoder().encode(ROOT))}-`;
  const current = async (): Promise<string> => `${cache}/${prefix}${await fingerprint()}.js`;
  const [file, { Script }] = await Promise.all([current(), import("node:vm")]);
  let code = readOwn(file);
  if (!code) {
    const { linkServer } = await import("./link_server.ts");
    await linkServer({ cache, prefix, file, stillCurrent: async () => file === await current() });
    code = readOwn(file);
  }
  if (!code?.length) return;
  const cachedData = readOwn(`${file}.v8`);
  const script = new Script(new TextDecoder().decode(code), { filename: file, cachedData });
  const entry: Entry = await script.runInThisContext()((name: string) => import(name));
  if (cachedData && !script.cachedDataRejected) return entry;
  return {
    async serve(): Promise<void> {
      await entry.serve();
      // By now the functions that a start needs are compiled, and only those.
      const { keepCompiled } = await import("./link_server.ts");
      keepCompiled(`${file}.v8`, script.createCachedData());
    },
  };
}

/**
 * Loads the linked copy, making it first if the sources have changed. Resolves to nothing if it
 * cannot be had, as when the cache is read-only or esbuild cannot be fetched.
 */
export async function loadLinkedServer(): Promise<Entry | undefined> {
  const cache = cacheFolder();
  return cache ? await load(cache).catch(() => undefined) : undefined;
}
