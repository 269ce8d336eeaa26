/**
 * A copy of the server's code, linked into one file and kept in the cache folder. Loading some
 * three hundred modules one by one takes a third of a session's start, and half its memory. The copy also lets a running
 * server load its rarer parts after the sources have been upgraded.
 */
import { ROOT } from "../installation.ts";

type Entry = typeof import("./serve.ts");

const SOURCES = ["components", "config", "terminal", "deno.json", "deno.lock", "package.json"];

/** 53 bits from two FNV-1a lanes: it has to tell versions apart, not to resist an attacker. */
function hash(text: string): string {
  let a = 0x811c9dc5;
  let b = 0x9e3779b9;
  for (let at = 0; at < text.length; at++) {
    a = Math.imul(a ^ text.charCodeAt(at), 0x01000193);
    b = Math.imul(b ^ text.charCodeAt(at), 0x5bd1e995) ^ b >>> 15;
  }
  return ((a >>> 0) * 2 ** 21 + (b >>> 11)).toString(36);
}

/** Differs whenever a source or the runtime has changed. `find` is five times as quick as `stat`. */
function fingerprint(): string {
  const { success, stdout } = new Deno.Command("find", {
    args: [...SOURCES, "-printf", "%C@%s"],
    cwd: ROOT,
    stderr: "null",
  }).outputSync();
  if (!success) throw new Error("the sources cannot be listed");
  return hash(Deno.version.deno + new TextDecoder().decode(stdout));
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

function exists(path: string): boolean {
  try {
    return Boolean(Deno.statSync(path));
  } catch {
    return false;
  }
}

/**
 * Imports the linked copy, making it first if the sources have changed. Resolves to nothing if it
 * cannot be had, as when the cache is read-only or esbuild cannot be fetched.
 */
export async function loadLinkedServer(): Promise<Entry | undefined> {
  const cache = cacheFolder();
  if (!cache) return;
  try {
    const prefix = `server-${hash(ROOT)}-`;
    const current = (): string => `${cache}/${prefix}${fingerprint()}.js`;
    const file = current();
    if (!exists(file)) {
      const { linkServer } = await import("./link_server.ts");
      await linkServer({ cache, prefix, file, stillCurrent: () => file === current() });
    }
    const { uid, size } = Deno.statSync(file);
    // This is code to run, so it must be the user's own.
    if (uid !== Deno.uid() || size === 0) return;
    return await import(`file://${file.split("/").map(encodeURIComponent).join("/")}`);
  } catch {
    return undefined;
  }
}
