/** Builds the tree that a `<vfs>` describes. */
import { located } from "../../../config/problem.ts";
import { readBool, readBytes } from "../../../config/values.ts";
import { childrenOf, type XmlNode } from "../../../config/xml.ts";
import { encodeText } from "../bytes.ts";
import type { Env } from "../env.ts";
import { OutputLines } from "../log/output_lines.ts";
import { absolute, inFolder } from "../path.ts";
import type { FileSystem, FileSystemArgs, FileSystemSession } from "../sessions/file_system.ts";
import { below } from "./confine.ts";
import { attempt, fileError, unless } from "./errors.ts";
import { openKeptTree } from "./kept_tree.ts";
import { MemoryTree } from "./memory_tree.ts";
import { makeParents } from "./parents.ts";
import { openRomFile } from "./rom_file.ts";
import type { Tree } from "./server.ts";
import { checkedPath, FileSession, MoveGate } from "./session.ts";
import { membersOf } from "./tar.ts";
import { Vfs } from "./vfs.ts";
import { readOnly, singleFile } from "./vfs_nodes.ts";
import { Watches } from "./watches.ts";

const NOTHING = new Uint8Array();
/** The most that one read takes from a `<zero>`. */
const MOST_ZEROS = 64 * 1024 ** 2;

/** A node of a `<vfs>`, the folder that it stands in, and the tree that it adds to. */
type Site = Readonly<{ env: Env; vfs: Vfs; node: XmlNode; folder: string }>;

function pathOf({ node, folder }: Site): string {
  const name = node.attrs.name ?? node.type;
  if (/^\.{0,2}$|\//.test(name)) throw fileError("Invalid_name", `"${name}"`);
  return inFolder(folder, name);
}

async function tar({ env, vfs, node, folder }: Site): Promise<Tree> {
  const name = node.attrs.name ?? "";
  using rom = await openRomFile(env, name);
  const archive = await rom.bytes();
  const cause = "there is no such ROM, put that file (up to 4 MiB) beside the config";
  if (!archive) throw fileError("Lookup_failed", name, cause);
  const tree = new MemoryTree();
  for (const { path, kind, bytes, target } of membersOf(archive, name)) {
    await makeParents(tree, path);
    if (kind === "symlink") vfs.links.set(absolute(folder + path), target);
    else if (kind === "directory") await unless("Node_already_exists", tree.create(path, kind));
    else await tree.replace(path, kind === "file" ? bytes : await tree.read(absolute(target)));
  }
  return readOnly(tree);
}

/** The nodes that fill the folder in which they stand. */
const FOLDERS: Readonly<Record<string, (site: Site) => Promise<Tree>>> = {
  tar,
  async ram({ env, vfs, node, folder }) {
    const earlier = vfs.mounts.filter(({ at }) => at === folder).length;
    const { tree } = await openKeptTree(env, `ram ${earlier} ${folder}`);
    tree.limit = readBytes(node.attrs.size);
    return tree;
  },
  async fs({ env, node: { attrs } }) {
    const writeable = readBool(attrs.writeable) ?? true;
    const session = await env.open("File_system", { label: attrs.label, writeable });
    return await below(session, checkedPath(attrs.root ?? "/"));
  },
};

/** The nodes that are one file. */
const FILES: Readonly<Record<string, (site: Site) => Tree | Promise<Tree>>> = {
  inline({ node }) {
    const bytes = encodeText(node.raw ?? node.text);
    return singleFile({ content: () => bytes });
  },
  async rom({ env, node: { attrs } }) {
    const watches = new Watches();
    const rom = await openRomFile(env, attrs.label ?? attrs.name ?? "", () => watches.changed("/"));
    return singleFile({ content: rom.bytes, watches });
  },
  async log({ env, node }) {
    const log = await env.open("LOG", { label: node.attrs.label });
    const lines = new OutputLines((line) => log.write(`${line}\n`));
    return singleFile({
      content: () => NOTHING,
      write(bytes) {
        lines.write(bytes);
        lines.flush();
      },
    });
  },
  null: () => singleFile({ content: () => NOTHING, write() {} }),
  zero: ({ node }) =>
    singleFile({
      content: () => NOTHING,
      write() {},
      read(offset, length) {
        const count = Math.min(length, (readBytes(node.attrs.size) || Infinity) - offset);
        if (count <= MOST_ZEROS) return new Uint8Array(Math.max(0, count));
        throw fileError("Unavailable", "/", "it is too long to read at once, give it a size");
      },
    }),
};

async function add(site: Site): Promise<void> {
  const { vfs, node, folder } = site;
  if (node.type === "dir") await addChildren({ ...site, folder: pathOf(site) });
  else if (node.type === "symlink") vfs.links.set(pathOf(site), node.attrs.target ?? "");
  else if (Object.hasOwn(FOLDERS, node.type)) {
    vfs.mounts.push({ at: folder, tree: await FOLDERS[node.type](site) });
  } else if (Object.hasOwn(FILES, node.type)) {
    vfs.mounts.push({ at: pathOf(site), tree: await FILES[node.type](site) });
  }
}

async function orWarn({ env, node }: Site, step: Promise<void>): Promise<void> {
  const error = await attempt(step);
  if (error) env.warn(located(node, `${env.name} leaves out <${node.type}>: ${error.message}`));
}

async function copyInto(site: Site, source: FileSystem, folder: string): Promise<void> {
  for (const { name, type } of await source.list(folder)) {
    const from = inFolder(folder, name);
    const to = absolute(site.folder + from);
    const exists = await unless("Lookup_failed", site.vfs.status(to));
    if (type === "directory") {
      if (!exists) await site.vfs.create(to, type);
      await copyInto(site, source, from);
    } else if (type === "file" && (!exists || readBool(site.node.attrs.overwrite))) {
      await site.vfs.replace(to, await source.read(from));
    }
  }
}

async function addChildren(site: Site): Promise<void> {
  const { env, vfs, folder } = site;
  for (const node of site.node.children) await orWarn({ ...site, node }, add({ ...site, node }));
  // It comes last, so that a child that fills the folder says whether that can be written to.
  vfs.mounts.push({ at: folder, tree: readOnly() });
  for (const node of childrenOf(site.node, "import")) {
    const source = await buildVfs(env, node);
    await orWarn({ ...site, node }, copyInto({ ...site, node }, source, "/"));
    for (const [path, target] of source.links) vfs.links.set(absolute(folder + path), target);
  }
}

/** Opens the sessions that `node` needs, and returns its tree. A denied `<fs>` rejects. */
export async function buildVfs(env: Env, node: XmlNode): Promise<Vfs> {
  const vfs = new Vfs();
  await addChildren({ env, vfs, node, folder: "/" });
  return vfs;
}

/** Returns the tree of `node` for the component's own use. */
export async function openPrivateVfs(
  env: Env,
  node: XmlNode,
  { writeable = false }: FileSystemArgs,
): Promise<FileSystemSession> {
  const session = new FileSession({ tree: await buildVfs(env, node), writeable }, new MoveGate());
  env.defer(() => session[Symbol.dispose]());
  return session;
}
