/** What the `fs` command does. */
import { quoted, unknown } from "../../config/nearest.ts";
import { Problem } from "../../config/problem.ts";
import { encodeText } from "../base/bytes.ts";
import { fileError, unless } from "../base/files/errors.ts";
import { byName, listFollowing, printable } from "../base/files/listing.ts";
import { makeParents } from "../base/files/parents.ts";
import { inFolder, nameOf } from "../base/path.ts";
import { FileError, type FileSystem } from "../base/sessions/file_system.ts";
import type { Call, Controls } from "./command.ts";
import { placeOf } from "./file_place.ts";

type Target = Readonly<{ files: FileSystem; path: string }>;

interface Operation {
  /** Its arguments. All but TEXT are paths. */
  readonly usage: string;
  run(targets: readonly Target[], call: Call): Promise<void>;
}

/** `ctl` takes the output in parts of this size. */
const PRINT_BYTES = 1024 ** 2;

/** Without TEXT, `nitwm ctl` passes its standard input. */
async function bytesOf({ args, caller }: Call): Promise<Uint8Array> {
  if (args[2] !== undefined) return encodeText(args[2]);
  if (caller.stdin) return await caller.stdin();
  throw new Problem(`the text is missing, use: fs ${args[0]} PATH TEXT`);
}

/** Into a folder, a file goes under its own name. */
async function destination(from: Target, to: Target): Promise<string> {
  const status = await unless("Lookup_failed", to.files.status(to.path));
  return status?.type === "directory" ? inFolder(to.path, nameOf(from.path)) : to.path;
}

const OPERATIONS: Readonly<Record<string, Operation>> = {
  ls: {
    usage: "PATH",
    async run([{ files, path }], { caller }) {
      if ((await files.status(path)).type !== "directory") {
        return caller.print(`${printable(nameOf(path))}\n`);
      }
      const entries = (await listFollowing(files, path)).sort(byName);
      caller.print(
        entries.map(({ name, folder }) => printable(name) + (folder ? "/\n" : "\n")).join(""),
      );
    },
  },
  cat: {
    usage: "PATH",
    async run([{ files, path }], { caller }) {
      const bytes = await files.read(path);
      for (let at = 0; at < bytes.length; at += PRINT_BYTES) {
        caller.print(bytes.subarray(at, at + PRINT_BYTES));
      }
    },
  },
  rm: { usage: "PATH", run: ([{ files, path }]) => files.unlink(path) },
  mkdir: {
    usage: "PATH",
    async run([{ files, path }], call) {
      if (call.has("parents")) await makeParents(files, `${path}/`);
      else await files.create(path, "directory");
    },
  },
  write: {
    usage: "PATH [TEXT]",
    async run([{ files, path }], call) {
      const bytes = await call.park(bytesOf(call));
      if (call.has("parents")) await makeParents(files, path);
      await (call.has("append") ? files.append(path, bytes) : files.replace(path, bytes));
    },
  },
  cp: {
    usage: "FROM TO",
    async run([from, to], call) {
      const bytes = await from.files.read(from.path);
      if (call.has("parents")) await makeParents(to.files, to.path);
      await to.files.replace(await destination(from, to), bytes);
    },
  },
  mv: {
    usage: "FROM TO",
    async run([from, to]) {
      if (from.files === to.files) {
        return await to.files.move(from.path, await destination(from, to));
      }
      throw fileError("Unavailable", from.path, "it cannot move to another server, use fs cp");
    },
  },
};

/** Runs `fs`, as the client `fs` of each server that the call names. */
export async function runOperation(desktop: Controls, call: Call): Promise<void> {
  const [verb, ...words] = call.args;
  if (!Object.hasOwn(OPERATIONS, verb)) {
    throw new Problem(unknown("fs operation", verb, Object.keys(OPERATIONS)));
  }
  const { usage, run } = OPERATIONS[verb];
  const most = usage.split(" ").length;
  const paths = usage === "FROM TO" ? 2 : 1;
  if (words.length < paths || words.length > most) {
    const cause = words.length > most
      ? `${quoted(words[most])} is one word too many`
      : "an argument is missing";
    throw new Problem(`${cause}, use: fs ${verb} ${usage}`);
  }
  using opened = new DisposableStack();
  const sessions = new Map<string | undefined, FileSystem>();
  const targets: Target[] = [];
  for (const word of words.slice(0, paths)) {
    const { server, path } = placeOf(call, word);
    const files = sessions.get(server) ??
      opened.use(await desktop.connect("File_system", { label: "fs", writeable: true }, server));
    sessions.set(server, files);
    targets.push({ files, path });
  }
  try {
    await run(targets, call);
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
    throw new Problem(`fs ${verb}: ${printable(error.message)} (${error.code})`, { status: 1 });
  }
}
