/**
 * A copy of the server's code, linked into a few files and kept in the cache folder. Loading some
 * three hundred modules one by one takes a third of a session's start, and half its memory. The copy also lets a running
 * server load its rarer parts after the sources have been upgraded.
 */
import { ROOT } from "../installation.ts";

type Entry = typeof import("./serve.ts");

const SOURCE_FOLDERS = ["components", "config", "terminal"];
const MANIFESTS = ["deno.json", "deno.lock", "package.json"];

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

/** Differs whenever a source or the runtime has changed. */
function fingerprint(): string {
  let facts = Deno.version.deno;
  const note = (path: string): void => {
    const { size, ctime } = Deno.statSync(path);
    facts += `${size} ${ctime!.getTime()}`;
  };
  const visit = (folder: string): void => {
    for (const { name, isDirectory } of Deno.readDirSync(folder)) {
      if (isDirectory) visit(`${folder}/${name}`);
      else if (name.endsWith(".ts")) note(`${folder}/${name}`);
    }
  };
  for (const name of MANIFESTS) note(ROOT + name);
  for (const name of SOURCE_FOLDERS) visit(ROOT + name);
  return hash(facts);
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

/** Locked for as long as the process runs, so that nobody removes the copy that it uses. */
let inUse: Deno.FsFile | undefined;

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
    const current = (): string => `${cache}/${prefix}${fingerprint()}`;
    const folder = current();
    if (!exists(folder)) {
      const { linkServer } = await import("./link_server.ts");
      await linkServer({ cache, prefix, folder, stillCurrent: () => folder === current() });
    }
    // Code runs from here, so it must be the user's own.
    if (Deno.statSync(cache).uid !== Deno.uid()) return;
    inUse = Deno.openSync(folder);
    inUse.lockSync(false);
    return await import(`file://${folder.split("/").map(encodeURIComponent).join("/")}/serve.js`);
  } catch {
    inUse?.close();
  }
}
