/** A window that edits one file of a File_system session. */
import { Problem } from "../../config/problem.ts";
import { readInt } from "../../config/values.ts";
import { childOf } from "../../config/xml.ts";
import type { Env } from "../base/env.ts";
import { openFiles } from "../base/files/open.ts";
import { openRom } from "../base/report.ts";
import { SESSION, SETTINGS } from "../base/reports/desktop.ts";
import { optional } from "../base/services.ts";
import type { FileSystemSession } from "../base/sessions/file_system.ts";
import { openWindow, type Window } from "../base/widgets/window.ts";
import type { WindowPort } from "../base/window_port.ts";
import { Editor } from "./editor.ts";
import { Document } from "./file/document.ts";
import { SafetyNet } from "./file/safety_net.ts";
import { readSettings } from "./settings.ts";
import { Buffer } from "./text/buffer.ts";

type Parts = Readonly<{
  document: Document;
  files: FileSystemSession;
  net: SafetyNet;
  window: Window;
}>;

function portOf(env: Env, editor: Editor, { document, files, net, window }: Parts): WindowPort {
  return {
    surface: () => window.surface,
    info: () => ({ cwd: document.failure ? undefined : files.hostPath?.(editor.filing.folder) }),
    input: window.input,
    close: env.guard(() => editor.chores.inTurn(() => editor.filing.close())),
    unsaved: () => document.modified ? `${document.name} has unsaved changes` : undefined,
    rescue: () => net.flush(),
    secret: files.secret,
    get file(): WindowPort["file"] {
      if (document.path === undefined || document.failure) return;
      const aliases = files.server === undefined ? [] : [`${files.server}:${document.path}`];
      return {
        names: [document.file, ...aliases],
        goTo: env.guard((line?: number, column?: number) =>
          editor.filing.refresh(() => line === undefined || editor.goTo(line, column))
        ),
      };
    },
  };
}

/** Returns why the file is not worth a window. */
function faultOf(document: Document, files: FileSystemSession, watch: boolean): string | undefined {
  const file = document.shown(document.file);
  if (document.failure) return `cannot edit ${file}: ${document.failure.reason}`;
  if (document.path === undefined || document.base.digest || files.writeable || watch) return;
  return `cannot edit ${file}: there is no such file, and the file system is read-only`;
}

export async function start(env: Env): Promise<void> {
  const { attrs } = env.config.value;
  const [files, defaults, session, clipboard] = await Promise.all([
    openFiles(env, { writeable: true }),
    openRom(env, SETTINGS),
    openRom(env, SESSION),
    optional(env.open("Clipboard", { label: "clipboard" })),
  ]);
  const net = await SafetyNet.open(env, files.secret ?? false);
  const watching = (): boolean =>
    readSettings(childOf(defaults.value, "text_area"), env.config.value).watch;
  const buffer = new Buffer(env.clock);
  const scriptFolder = session.value.folder;
  const document = new Document({ files, buffer, owner: env.name, scriptFolder, watching });
  const path = net.earlier?.path ?? attrs.path;
  if (path) await document.load(path.startsWith("/") ? path : `/${path}`);
  const fault = faultOf(document, files, watching());
  if (fault && env.launched) throw new Problem(fault, { status: 1 });
  if (fault) env.warn(fault);
  buffer.select(net.earlier?.cursor ?? 0);
  const restored = await net.protect(document);

  const window = await openWindow(env, {
    paint: (grid, theme) => editor.paint(grid, theme),
    input: (event, pointer) => editor.input(event, pointer),
    close: (killed) =>
      killed ? editor.filing.kill() : editor.chores.inTurn(() => editor.filing.close()),
  });
  const parts = { document, files, net, window };
  const editor = new Editor(env, { ...parts, clipboard, defaults });
  const line = net.earlier ? undefined : readInt(attrs.line);
  if (line !== undefined) editor.goTo(line, readInt(attrs.column));
  editor.viewport.following = "centre";
  if (fault) editor.say(fault, true);
  else if (restored) editor.say("Restored unsaved changes, Ctrl+Z takes them back");
  else if (path && !document.base.digest && !document.readOnly) editor.say("New file");
  await optional(env.open("Control", { port: portOf(env, editor, parts) }));
}
