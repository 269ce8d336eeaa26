import { readBool } from "../../config/values.ts";
import type { Env } from "../base/env.ts";
import { isWholeHost, openFiles } from "../base/files/open.ts";
import { checkedPath } from "../base/files/session.ts";
import { folderOf, hostPath, nameOf } from "../base/path.ts";
import { openRom } from "../base/report.ts";
import { SESSION } from "../base/reports/desktop.ts";
import type { FileSystemSession } from "../base/sessions/file_system.ts";
import { openWindow } from "../base/widgets/window.ts";
import { Browser } from "./browser.ts";
import { Folder } from "./folder.ts";

const VERSION = 1;

/** Where the browser is. It is a stored format. */
type State = Readonly<{ path: string; name?: string; hidden: boolean; previewing: boolean }>;

/** Rejects if there is nothing at the config's path. A file is shown in its folder. */
async function configured(env: Env, files: FileSystemSession): Promise<State> {
  const { attrs } = env.config.value;
  const path = isWholeHost(files) ? hostPath(attrs.path ?? ".") : checkedPath(attrs.path ?? "/");
  const isFolder = (await files.status(path)).type === "directory";
  return {
    ...isFolder ? { path } : { path: folderOf(path), name: nameOf(path) },
    hidden: readBool(attrs.hidden) ?? (!isFolder && nameOf(path).startsWith(".")),
    previewing: readBool(attrs.preview) ?? true,
  };
}

/** Shows the folders of any file system in a window. */
export async function start(env: Env): Promise<void> {
  const files = await openFiles(env, { writeable: true });
  const session = await openRom(env, SESSION);
  const folder = new Folder(env, files, "/", changed);
  let placed = false;
  const checkpoint = await env.open("Checkpoint", {
    save(lifetime) {
      if (!placed) return;
      const { path, hidden, previewing, list } = folder;
      const state: State = files.secret && lifetime === "lasting"
        ? { path: "/", hidden, previewing }
        : { path, name: list.selected?.entry.name, hidden, previewing };
      return { json: { version: VERSION, ...state } };
    },
  });
  const saved = checkpoint.restored?.json as State & { version?: number } | undefined;
  const { path, name, hidden, previewing } = saved?.version === VERSION
    ? saved
    : await configured(env, files);
  Object.assign(folder, { path, hidden, previewing });
  placed = true;

  function changed(): void {
    checkpoint.changed();
    window.repaint();
  }

  const window = await openWindow(env, {
    paint: (grid, theme) => browser.paint(grid, theme, session.value.folder),
    input: (event, pointer) => browser.input(event, pointer),
  });
  const control = await env.open("Control", {
    port: {
      surface: () => window.surface,
      input: window.input,
      close: () => env.exit(0),
      info: () => ({ cwd: files.hostPath?.(folder.path) }),
      secret: files.secret,
    },
  });
  const browser = new Browser({ env, files, folder, control }, changed);
  browser.begin(folder.reload(name));
}
