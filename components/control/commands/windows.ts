import { textWidth } from "../../../terminal/cells/width.ts";
import { OVERVIEW } from "../../base/reports/overview.ts";
import { WINDOW_LIST } from "../../base/reports/window_stack.ts";
import { parseShort } from "../arguments.ts";
import type { Call, Command, Controls } from "../command.ts";

/** A window as `windows --json` gives it. */
interface Listed {
  readonly id: number;
  readonly label: string;
  readonly title: string;
  readonly screen: string | null;
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
  readonly focused: boolean;
  readonly floating: boolean;
  readonly maximized: boolean;
  readonly visible: boolean;
  readonly pid: number | null;
  readonly command: string | null;
  readonly cwd: string | null;
  readonly exit_status: number | null;
}

function listWindows({ reports, windows }: Controls): Listed[] {
  const titles = new Map(reports.value(WINDOW_LIST).map(({ id, title }) => [id, title]));
  const ports = new Map(windows.all().map(({ id, port }) => [id, port]));
  const overview = reports.value(OVERVIEW);
  return overview.windows.map(({ id, label, screen, x, y, width, height, ...state }) => {
    const { pid = null, command = null, cwd = null, exitStatus = null } = ports.get(id)?.info() ??
      {};
    return {
      id,
      label,
      title: titles.get(id) ?? "",
      screen: screen ?? null,
      x,
      y,
      width,
      height,
      focused: id === overview.focus,
      floating: state.floating,
      maximized: state.maximized,
      visible: state.visible,
      pid,
      command,
      cwd,
      exit_status: exitStatus,
    };
  });
}

function table(listed: readonly Listed[]): string {
  const rows = listed.map((window) => [
    `@${window.id}`,
    window.label,
    window.screen ?? "-",
    `${window.x},${window.y},${window.width}x${window.height}`,
    [
      ...(["focused", "floating", "maximized"] as const).filter((state) => window[state]),
      ...window.exit_status === null ? [] : [`exit ${window.exit_status}`],
    ].join(" "),
    window.title,
  ]);
  const widths = rows[0]?.map((_, at) => Math.max(...rows.map((row) => textWidth(row[at]))));
  const padded = (text: string, at: number): string =>
    text + " ".repeat(widths[at] - textWidth(text));
  return rows.map((row) => `${row.map(padded).join("  ").trimEnd()}\n`).join("");
}

export const COMMANDS: readonly Command[] = [
  {
    name: "focus",
    usage: "LABEL",
    summary: "Show, raise and focus a window",
    async run(desktop: Controls, { args }: Call): Promise<void> {
      (await desktop.service("Layout")).focus(desktop.windows.get(args[0]).id);
    },
  },
  {
    name: "close",
    usage: "[LABEL]",
    summary: "Close a window and end its program",
    run: ({ windows }, { args }) => windows.get(args[0]).port.close(),
  },
  {
    name: "action",
    usage: "NAME [TARGET]",
    summary: "Run an action of the layouter",
    run: async (desktop, { args }) =>
      (await desktop.service("Layout")).act(
        args[0].trim().toLowerCase(),
        args[1] && parseShort(args[1]),
      ),
  },
  {
    name: "windows",
    usage: "",
    summary: "List the windows, front first",
    flags: { json: "" },
    run(desktop: Controls, { has, caller }: Call): void {
      const listed = listWindows(desktop);
      caller.print(has("json") ? `${JSON.stringify(listed)}\n` : table(listed));
    },
  },
];
