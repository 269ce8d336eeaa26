import { element } from "../../../config/xml.ts";
import type { Call, Command, Controls } from "../command.ts";
import { placeOf, routeTo } from "../file_place.ts";
import { openWindow, WINDOW_FLAGS } from "../opening.ts";

async function browse(desktop: Controls, call: Call): Promise<void> {
  const place = placeOf(call, call.args[0] ?? ".");
  await openWindow(desktop, call, {
    binary: "file_browser",
    label: "files",
    children: [element("config", { path: place.path }), await routeTo(desktop, place)],
  });
}

async function showLog(desktop: Controls, call: Call): Promise<void> {
  const [wanted] = call.args;
  const label = wanted?.startsWith("@") ? desktop.windows.get(wanted).label : wanted;
  const children = [element("config", { label })];
  await openWindow(desktop, call, { binary: "log_view", label: "log", children });
}

export const COMMANDS: readonly Command[] = [
  {
    name: "files",
    usage: "[DIR]",
    summary: "Open the file browser",
    flags: WINDOW_FLAGS,
    run: browse,
  },
  {
    name: "fs",
    usage: "ls|cat|rm|mkdir|write|cp|mv PATH [TEXT|TO]",
    summary: "List, read or change files through a File_system session",
    flags: { append: "", parents: "" },
    run: async (desktop, call) =>
      await (await import("../fs_operations.ts")).runOperation(desktop, call),
  },
  {
    name: "log",
    usage: "[LABEL]",
    summary: "Open the log, or one client's part of it",
    flags: WINDOW_FLAGS,
    run: showLog,
  },
];
