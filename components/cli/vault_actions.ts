/** What each `nitwm vault` subcommand does. All resolve to the exit status, or throw a `Problem`. */
import { quoted } from "../../config/nearest.ts";
import { causeOf, Problem } from "../../config/problem.ts";
import { readBytes } from "../../config/values.ts";
import { encodeText } from "../base/bytes.ts";
import { absolute, folderOf, hostPath } from "../base/path.ts";
import { print } from "../base/standard_streams.ts";
import { Home } from "../file_vault/home.ts";
import { readPassphraseFile } from "../file_vault/passphrase_file.ts";
import { formatBytes, passphraseFault, planLayout } from "../file_vault/sizes.ts";
import { BLOCK } from "../file_vault/tresor/layout.ts";
import type { Vault } from "../file_vault/vault.ts";
import { askSecrets } from "./ask_secret.ts";
import { ProgressLine } from "./progress_line.ts";

/** The arguments and options of a call. */
interface Call {
  readonly dir: string;
  readonly file: string;
  readonly anchor?: string;
  readonly passphraseFile?: string;
  readonly newPassphraseFile?: string;
  readonly size?: string;
  readonly by?: string;
  readonly long?: boolean;
}

/** `get` holds a file of up to this size in memory. A larger one it reads twice. */
const MOST_HELD = 32 << 20;
const INPUT_CHUNK = 1 << 20;

function homeOf({ dir, anchor }: Call): Home {
  if (dir === "" || anchor === "") throw new Problem("a folder's name is empty, give one");
  return new Home({ dir: hostPath(dir), anchor: anchor && hostPath(anchor) });
}

function pathOf({ file }: Call): string {
  const path = absolute(file);
  if (path !== "/" && !file.split("/").includes("..")) return path;
  throw new Problem(`${quoted(file)} names no file in a vault, use a name such as notes/todo.txt`);
}

function bytesOf(text: string | undefined): number {
  const bytes = readBytes(text);
  if (bytes === undefined) throw new Problem(`${quoted(text ?? "")} is no size, use one like 16M`);
  return bytes;
}

async function ask(option: string, ...prompts: string[]): Promise<string[]> {
  const lines = await askSecrets(prompts);
  if (!lines) throw new Problem(`there is no terminal to ask for a passphrase, use ${option} FILE`);
  return lines;
}

async function newPassphrase(file: string | undefined, option: string): Promise<string> {
  const [passphrase, again = passphrase] = file === undefined
    ? await ask(option, "New passphrase: ", "The same passphrase again: ")
    : [readPassphraseFile(file)];
  const fault = again === passphrase ? passphraseFault(passphrase) : "the two passphrases differ";
  if (fault) throw new Problem(fault);
  return passphrase;
}

function open(call: Call, writeable: boolean): Promise<Vault> {
  const { passphraseFile: file, dir } = call;
  const given = file === undefined ? undefined : readPassphraseFile(file);
  const asked = async (): Promise<string> =>
    (await ask("--passphrase-file", `Passphrase for ${dir}: `))[0];
  return homeOf(call).open(() => given ?? asked(), writeable);
}

/** Finishes a job that was interrupted. */
async function resume(vault: Vault): Promise<void> {
  using progress = new ProgressLine("Finishing a rekey:");
  await vault.resume(progress.showPart);
}

async function* standardInput(progress: ProgressLine): AsyncGenerator<Uint8Array> {
  const buffer = new Uint8Array(INPUT_CHUNK);
  const typed = Deno.stdin.isTerminal();
  const read = (): Promise<number | null> =>
    Deno.stdin.read(buffer).catch((error) => {
      throw new Problem(`cannot read standard input: ${causeOf(error)}`, { status: 1 });
    });
  for (let total = 0, count; (count = await read()) !== null;) {
    if (!typed) progress.show(formatBytes(total += count));
    yield buffer.subarray(0, count);
  }
}

export async function init(call: Call): Promise<number> {
  const layout = planLayout(bytesOf(call.size));
  if (typeof layout === "string") throw new Problem(layout);
  const passphrase = (): Promise<string> => newPassphrase(call.passphraseFile, "--passphrase-file");
  await using _vault = await homeOf(call).create(layout, passphrase);
  return 0;
}

export async function put(call: Call): Promise<number> {
  const path = pathOf(call);
  await using vault = await open(call, true);
  await resume(vault);
  using progress = new ProgressLine("Storing:");
  await vault.use((files) => files.write(path, standardInput(progress), { parents: true }));
  return 0;
}

export async function get(call: Call): Promise<number> {
  const path = pathOf(call);
  await using vault = await open(call, false);
  await vault.use(async (files) => {
    const file = files.catalog.file(path);
    // Nothing is printed before all is known to be sound: a pipeline would take a part for the whole.
    if (file.size <= MOST_HELD) return (await Array.fromAsync(files.read(file))).forEach(print);
    {
      using progress = new ProgressLine("Checking:");
      let done = 0;
      for await (const { length } of files.read(file)) {
        progress.showPart((done += length) / file.size);
      }
    }
    for await (const piece of files.read(file)) print(piece);
  });
  return 0;
}

export async function ls(call: Call): Promise<number> {
  await using vault = await open(call, false);
  const nodes = await vault.use(({ catalog }) => [...catalog.nodes]);
  const filled = new Set(nodes.map(([path]) => folderOf(path)));
  const listed = nodes.filter(([path]) => !filled.has(path)).sort(([a], [b]) => a < b ? -1 : 1);
  const lines = listed.map(([path, { size, modified, extents }]) => {
    const plain = path.slice(1) + (extents ? "" : "/");
    const name = /\p{Cc}/u.test(plain) ? JSON.stringify(plain).replace(/\p{Cc}/gu, "?") : plain;
    const time = new Date(modified).toISOString().replace(/\.\d+/, "");
    return call.long ? `${`${size}`.padStart(12)}  ${time}  ${name}\n` : `${name}\n`;
  });
  const { used, capacity } = vault.sizes;
  if (call.long) lines.push(`${formatBytes(used)} of ${formatBytes(capacity)} used\n`);
  print(encodeText(lines.join("")));
  return 0;
}

export async function rm(call: Call): Promise<number> {
  const path = pathOf(call);
  await using vault = await open(call, true);
  await resume(vault);
  await vault.use((files) => files.unlink(path));
  return 0;
}

export async function check(call: Call): Promise<number> {
  await using vault = await open(call, false);
  {
    using progress = new ProgressLine("Checking:");
    await vault.check(progress.showPart);
  }
  const { used, capacity } = vault.sizes;
  const pending = vault.pending ? "; the next change will finish an interrupted job" : "";
  print(`ok: ${formatBytes(used)} of ${formatBytes(capacity)} used${pending}\n`);
  return 0;
}

export async function rekey(call: Call): Promise<number> {
  await using vault = await open(call, true);
  using progress = new ProgressLine("Rekeying:");
  await (vault.pending === "rekey"
    ? vault.resume(progress.showPart)
    : vault.rekey(progress.showPart));
  return 0;
}

export async function extend(call: Call): Promise<number> {
  const bytes = bytesOf(call.by);
  if (bytes < BLOCK) throw new Problem("--by is too small, use 4K or more");
  await using vault = await open(call, true);
  await resume(vault);
  await vault.extend("vbd", bytes);
  return 0;
}

export async function passwd(call: Call): Promise<number> {
  await using vault = await open(call, true);
  const passphrase = await newPassphrase(call.newPassphraseFile, "--new-passphrase-file");
  await resume(vault);
  await vault.changePassphrase(passphrase);
  return 0;
}
