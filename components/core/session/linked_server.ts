/**
 * A copy of the server's code, linked into a few files and kept in the cache folder. Loading some
 * three hundred modules one by one takes a third of a session's start. The copy also lets a running
 * server load its rarer parts after the sources have been upgraded.
 */
import { ROOT } from "../installation.ts";

type Entry = typeof import("./serve.ts");

const SOURCE_FOLDERS = ["components", "config", "terminal"];
const MANIFESTS = ["deno.json", "deno.lock", "package.json"];
const BUILD_TIMEOUT_MS = 60_000;
/** Another installation's copy is removed when no session has used it for this long. */
const UNUSED_MS = 14 * 24 * 3_600_000;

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

function cacheFolder(): string | undefined {
  if (Deno.env.get("NITWM_NO_CACHE")) return;
  const [cache, home] = ["XDG_CACHE_HOME", "HOME"].map((name) => Deno.env.get(name));
  if (cache?.startsWith("/")) return `${cache}/nitwm`;
  if (home?.startsWith("/")) return `${home}/.cache/nitwm`;
}

/** The linked copy of this installation's server. */
export class LinkedServer {
  readonly #cache = cacheFolder();
  readonly #prefix = `server-${hash(ROOT)}-`;
  /** Locked for as long as the process runs, so that nobody removes the copy that it uses. */
  static #inUse: Deno.FsFile | undefined;

  /** Imports the copy. Resolves to nothing if there is none for the sources as they are now. */
  async load(): Promise<Entry | undefined> {
    if (!this.#cache) return;
    try {
      const folder = this.#current();
      // Code runs from here, so it must be the user's own.
      if (Deno.statSync(this.#cache).uid !== Deno.uid()) return;
      LinkedServer.#inUse = Deno.openSync(folder);
      LinkedServer.#inUse.lockSync(false);
      LinkedServer.#inUse.utimeSync(new Date(), new Date());
      return await import(`file://${folder.split("/").map(encodeURIComponent).join("/")}/serve.js`);
    } catch {
      LinkedServer.#inUse?.close();
    }
  }

  /** Makes the copy in the background, unless another server is doing so. */
  async build(): Promise<void> {
    const cache = this.#cache;
    if (!cache) return;
    await Deno.mkdir(cache, { recursive: true, mode: 0o700 });
    using lock = await Deno.open(cache);
    if (!await lock.tryLock(true)) return;
    await this.#removeUnused(cache);
    const folder = this.#current();
    const draft = `${cache}/${this.#prefix}draft`;
    const bundle = ["bundle", "-q", "--config", `${ROOT}deno.json`, "--code-splitting"];
    const entry = `${ROOT}components/core/session/serve.ts`;
    const { success } = await new Deno.Command("nice", {
      args: [Deno.execPath(), ...bundle, "--outdir", draft, entry],
      cwd: ROOT,
      stdout: "null",
      stderr: "null",
      signal: AbortSignal.timeout(BUILD_TIMEOUT_MS),
    }).output();
    if (!success) return;
    // The one module that asks where it lies must still be told the place of its source.
    const source = JSON.stringify(import.meta.resolve("../installation.ts"));
    for await (const { name } of Deno.readDir(draft)) {
      const code = await Deno.readTextFile(`${draft}/${name}`);
      const mended = code.replaceAll(/import\.meta\.url/g, () => source);
      if (mended !== code) await Deno.writeTextFile(`${draft}/${name}`, mended);
    }
    if (folder === this.#current()) await Deno.rename(draft, folder);
  }

  #current(): string {
    return `${this.#cache}/${this.#prefix}${fingerprint()}`;
  }

  async #removeUnused(cache: string): Promise<void> {
    for await (const { name } of Deno.readDir(cache)) {
      if (!name.startsWith("server-")) continue;
      using copy = await Deno.open(`${cache}/${name}`);
      const forgotten = Date.now() - Number((await copy.stat()).mtime) > UNUSED_MS;
      if ((name.startsWith(this.#prefix) || forgotten) && await copy.tryLock(true)) {
        await Deno.remove(`${cache}/${name}`, { recursive: true });
      }
    }
  }
}
