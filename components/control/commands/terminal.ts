/** Commands for a terminal's program and history. */
import { quoted } from "../../../config/nearest.ts";
import { Problem } from "../../../config/problem.ts";
import { encodeText } from "../../base/bytes.ts";
import { pasteOf } from "../../base/clipboard_paste.ts";
import { ARROW } from "../../base/label.ts";
import type { SessionOf } from "../../base/services.ts";
import { parseShort } from "../arguments.ts";
import type { Call, Command, Controls } from "../command.ts";

async function pasteClipboard(desktop: Controls, call: Call): Promise<void> {
  const { label, port } = desktop.windows.get();
  using clipboard = await desktop.connect("Clipboard", { label: `${label}${ARROW}clipboard` });
  const paste = pasteOf(clipboard.read());
  if (paste.bytes.length === 0) {
    throw new Problem("the clipboard is empty, copy something first", { status: 1 });
  }
  // Only what takes the user's own way reaches every terminal of the screen.
  if (desktop.switches.value.sync) await call.input([paste]);
  else port.input(paste);
}

function openRamFs(desktop: Controls): Promise<SessionOf<"File_system">> {
  return desktop.connect("File_system", { label: "fs", writeable: true }, "ram_fs");
}

/** Frees the memory of a copy of the history, once no window shows it. */
function removeAfterUse(desktop: Controls, path: string): void {
  const remove = async (): Promise<void> => {
    // A window that goes only for a restart of its component keeps its label in use.
    await desktop.settled();
    if (desktop.labelsInUse().includes(label)) return;
    watch[Symbol.dispose]();
    using files = await openRamFs(desktop);
    await files.unlink(path);
  };
  const window = desktop.windows.all().find(({ port }) =>
    port.file?.names.includes(`ram_fs:${path}`)
  );
  if (!window) return;
  const { label } = window;
  const watch = desktop.windows.onClose((closed) => {
    // The user may have removed the file, or the whole desktop may be ending.
    if (closed === label) remove().catch(() => {});
  });
}

async function editHistory(desktop: Controls, call: Call): Promise<void> {
  const { label, terminal } = desktop.windows.terminal(call.args[0]);
  const text = terminal.text({ history: true }).trimEnd();
  const path = `/${label.replace(/[^\p{L}\p{N}_.-]+/gu, "-").slice(0, 24)}.history`;
  using files = await openRamFs(desktop);
  await files.replace(path, encodeText(`${text}\n`));
  await call.run(["edit", `ram_fs:${path}:${text.split("\n").length}`]);
  removeAfterUse(desktop, path);
}

async function pipe(desktop: Controls, call: Call): Promise<void> {
  const { label, terminal } = desktop.windows.terminal(call.args[0]);
  if (call.args[1] === "off") return void terminal.pipe(undefined);
  const { openPipeFile } = await import("../pipe_file.ts");
  const warn = (text: string): void =>
    desktop.tell({ text: `pipe ${quoted(label)}: ${text}`, warning: true });
  const tap = await openPipeFile(call.path(call.args[1]), warn);
  if (desktop.windows.find(label)?.port.terminal === terminal) terminal.pipe(tap);
  else await tap(undefined);
}

export const COMMANDS: readonly Command[] = [
  {
    name: "copy-mode",
    usage: "",
    summary: "Move through the history by keyboard, select and copy",
    flags: { "page-up": "" },
    run: ({ windows }, call) =>
      windows.terminal().terminal.copyMode({ pageUp: call.has("page-up") }),
  },
  {
    name: "search",
    usage: "[TEXT]",
    summary: "Search the history",
    async run({ windows }, { args: [text] }): Promise<void> {
      const { label, terminal } = windows.terminal();
      if (await terminal.search(text && parseShort(text))) return;
      throw new Problem(`${quoted(text)} is not in the history of ${quoted(label)}`, { status: 1 });
    },
  },
  { name: "paste-clipboard", usage: "", summary: "Paste the clipboard", run: pasteClipboard },
  {
    name: "pick-link",
    usage: "",
    summary: "Label the files and URLs in view, to open or copy one",
    async run({ windows }): Promise<void> {
      const { label, port } = windows.get();
      if (await port.pickLink?.()) return;
      throw new Problem(`${quoted(label)} shows no URL and no FILE:LINE`, { status: 1 });
    },
  },
  {
    name: "edit-history",
    usage: "[LABEL]",
    summary: "Open the history in the text area",
    run: editHistory,
  },
  {
    name: "clear-history",
    usage: "[LABEL]",
    summary: "Forget the history",
    run: ({ windows }, { args }) => windows.terminal(args[0]).terminal.clearHistory(),
  },
  {
    name: "respawn",
    usage: "[LABEL]",
    summary: "Start a window's program again",
    run: ({ windows }, { args }) => windows.terminal(args[0]).terminal.respawn(),
  },
  {
    name: "pipe",
    usage: "LABEL FILE|off",
    summary: "Append a program's output to a file as it comes",
    run: pipe,
  },
];
