/** What the browser's keys do. A `FileError` that an action throws is shown in the footer. */
import { copyText } from "../base/copy_text.ts";
import type { Env } from "../base/env.ts";
import { attempt, fileError } from "../base/files/errors.ts";
import { printable } from "../base/files/listing.ts";
import { isWholeHost } from "../base/files/open.ts";
import { makeParents } from "../base/files/parents.ts";
import { absolute, folderOf, hostPath, inFolder, nameOf, within } from "../base/path.ts";
import type { ControlSession } from "../base/sessions/control.ts";
import type { FileSystem, FileSystemSession } from "../base/sessions/file_system.ts";
import { TextInput } from "../base/widgets/text_input.ts";
import type { Folder } from "./folder.ts";
import { itemCount } from "./preview.ts";

/** A question in the footer. One without an input is answered with `y`. */
export interface Question {
  readonly text: string;
  readonly input?: TextInput;
  /** The input is the list's filter, and the arrows still move in the list. */
  readonly filters?: boolean;
  accept(text: string): Promise<void> | void;
}

/** What an action can reach. */
export interface Desk {
  readonly env: Env;
  readonly files: FileSystemSession;
  readonly folder: Folder;
  readonly control: Pick<ControlSession, "run">;
  ask(question: Question): void;
}

export interface Action {
  /** The footer shows the first. */
  readonly keys: readonly string[];
  readonly hint?: string;
  /** It is hinted at only where files can be changed. */
  readonly writes?: boolean;
  run(desk: Desk): unknown;
}

/** Returns how a command names `path`; nothing if only this window can reach it. */
export function addressOf(files: FileSystemSession, path: string): string | undefined {
  const host = files.hostPath?.(path);
  if (!files.server || files.server === "lx_fs" && host === path) return host;
  return `${files.server}:${path}`;
}

/** Enters the chosen folder, or opens the chosen file in the text area. */
export async function open({ files, folder, control }: Desk): Promise<void> {
  const path = folder.chosen;
  if (path === undefined) return;
  if (folder.list.selected!.entry.folder) return await folder.enter(path);
  const address = addressOf(files, path);
  if (!address) throw fileError("Unavailable", path, "no other window can reach this <vfs>");
  void control.run(["edit", "--", address]);
}

/** Shows what was just made or renamed, or the folder here that leads to it. */
function reveal(folder: Folder, path: string): Promise<void> {
  const name = within(folder.path, path)?.split("/")[1];
  if (name?.startsWith(".")) folder.hidden = true;
  return folder.reload(name);
}

function create({ files, folder, ask }: Desk, type: "file" | "directory"): void {
  ask({
    text: type === "file" ? "New file: " : "New folder: ",
    input: new TextInput(),
    async accept(name) {
      if (!name) return;
      const path = absolute(name, folder.path);
      await makeParents(files, path);
      await files.create(path, name.endsWith("/") ? "directory" : type);
      if (folder.query) await folder.filter("");
      await reveal(folder, path);
    },
  });
}

function rename({ files, folder, ask }: Desk): void {
  const from = folder.chosen;
  if (from === undefined) return;
  const input = new TextInput(nameOf(from));
  const offered = input.text;
  ask({
    text: "Rename to: ",
    input,
    async accept(name) {
      if (!name || name === offered) return;
      const to = absolute(name.endsWith("/") ? name + nameOf(from) : name, folderOf(from));
      await files.move(from, to);
      await reveal(folder, to);
    },
  });
}

/** Only what cannot be unlinked is entered, so a symlink is never followed. */
async function removeAll(files: FileSystem, path: string): Promise<void> {
  const error = await attempt(files.unlink(path));
  if (!error) return;
  if (error.code !== "Not_empty") throw error;
  for (const { name } of await files.list(path)) await removeAll(files, inFolder(path, name));
  await files.unlink(path);
}

function remove({ files, folder, ask }: Desk): void {
  const path = folder.chosen;
  if (path === undefined) return;
  const name = printable(nameOf(path));
  ask({
    text: `Delete ${name}?`,
    async accept() {
      const error = await attempt(files.unlink(path));
      if (!error) return await folder.reload();
      if (error.code !== "Not_empty") throw error;
      ask({
        text: `Delete the ${itemCount((await files.list(path)).length)} in ${name} too?`,
        accept: () => removeAll(files, path).finally(() => folder.reload()),
      });
    },
  });
}

function shell({ files, folder, control }: Desk): void {
  const cwd = files.hostPath?.(folder.path);
  if (!cwd) throw fileError("Unavailable", folder.path, "a shell needs a folder of the host");
  void control.run(["open"], { cwd });
}

function goTo({ files, folder, ask }: Desk): void {
  const expand = isWholeHost(files) ? hostPath : absolute;
  ask({
    text: "Go to: ",
    input: new TextInput(),
    accept: (text) => folder.enter(expand(text, folder.path)),
  });
}

/** In the order of the footer. */
export const ACTIONS: readonly Action[] = [
  { keys: ["enter", "ctrl+j", "right", "l", "e"], hint: "open", run: open },
  {
    keys: ["left", "backspace", "h", "-"],
    hint: "up",
    run: ({ folder }) =>
      folder.path !== "/" && folder.enter(folderOf(folder.path), nameOf(folder.path)),
  },
  {
    keys: ["/", "ctrl+f"],
    hint: "filter",
    run: (desk) =>
      desk.ask({
        text: "Filter: ",
        input: new TextInput(desk.folder.query),
        filters: true,
        accept: () => open(desk),
      }),
  },
  { keys: ["n"], hint: "new", writes: true, run: (desk) => create(desk, "file") },
  { keys: ["N", "f7"], hint: "folder", writes: true, run: (desk) => create(desk, "directory") },
  { keys: ["r", "f2"], hint: "rename", writes: true, run: rename },
  { keys: ["d", "delete", "f8"], hint: "delete", writes: true, run: remove },
  { keys: ["s"], hint: "shell", run: shell },
  {
    keys: ["."],
    hint: "hidden",
    run({ folder }) {
      folder.hidden = !folder.hidden;
      return folder.reload();
    },
  },
  {
    keys: ["p"],
    hint: "preview",
    run({ folder }) {
      folder.previewing = !folder.previewing;
      folder.peek();
    },
  },
  { keys: ["g"], hint: "go to", run: goTo },
  {
    keys: ["y"],
    hint: "copy path",
    run({ env, files, folder }) {
      const path = folder.chosen ?? folder.path;
      copyText(env, addressOf(files, path) ?? path);
    },
  },
  { keys: ["q", "ctrl+q"], hint: "close", run: ({ env }) => env.exit(0) },
  { keys: ["j"], run: ({ folder }) => folder.list.move(1) },
  { keys: ["k"], run: ({ folder }) => folder.list.move(-1) },
  { keys: ["esc"], run: ({ folder }) => folder.query && folder.filter("") },
];
