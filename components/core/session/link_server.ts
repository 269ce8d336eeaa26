/** Making the linked copy of the server's code. */
import { closeOnExec } from "../../../terminal/os/libc.ts";
import { ROOT } from "../installation.ts";
import { LINK_FD, LISTENER_FD } from "./protocol.ts";

/** Where the copy goes. */
export interface Target {
  readonly cache: string;
  /** Begins the name of every copy of this installation. */
  readonly prefix: string;
  readonly folder: string;
  /** Whether the sources are still those that `folder` is named for. */
  stillCurrent(): boolean;
}

/** A session starts from the sources rather than wait longer than this. */
const PATIENCE_MS = 8000;
const TIMEOUT_MS = 60_000;
/** Another installation's copy is removed at this age. */
const OLD_MS = 7 * 24 * 3_600_000;

async function removeUnused({ cache, prefix }: Target): Promise<void> {
  for await (const { name } of Deno.readDir(cache)) {
    if (!name.startsWith("server-")) continue;
    using copy = await Deno.open(`${cache}/${name}`);
    const old = Date.now() - Number((await copy.stat()).mtime) > OLD_MS;
    if ((name.startsWith(prefix) || old) && await copy.tryLock(true)) {
      await Deno.remove(`${cache}/${name}`, { recursive: true });
    }
  }
}

async function bundle(draft: string): Promise<void> {
  await Deno.mkdir(draft);
  const options = ["-q", "--config", `${ROOT}deno.json`, "--code-splitting", "--outdir", draft];
  const { success } = await new Deno.Command(Deno.execPath(), {
    args: ["bundle", ...options, `${ROOT}components/core/session/serve.ts`],
    cwd: ROOT,
    stdout: "null",
    stderr: "null",
    signal: AbortSignal.timeout(TIMEOUT_MS),
  }).output();
  // The one module that asks where it lies must still be told the place of its source.
  const source = JSON.stringify(import.meta.resolve("../installation.ts"));
  for (const { name } of [...Deno.readDirSync(draft)]) {
    const path = `${draft}/${name}`;
    const code = Deno.readTextFileSync(path);
    const mended = code.replaceAll(/import\.meta\.url/g, () => source);
    // An empty copy marks the failure, so that not every start waits for it again.
    if (!success) Deno.removeSync(path);
    else if (mended !== code) Deno.writeTextFileSync(path, mended);
  }
}

async function link(target: Target): Promise<void> {
  const { cache, prefix, folder } = target;
  await Deno.mkdir(cache, { recursive: true, mode: 0o700 });
  using lock = await Deno.open(cache);
  await lock.lock(true);
  if (await Deno.stat(folder).catch(() => undefined)) return;
  await removeUnused(target);
  const draft = `${cache}/${prefix}draft`;
  await bundle(draft);
  if (target.stillCurrent()) await Deno.rename(draft, folder);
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
