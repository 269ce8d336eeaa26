/** The commands that ask through a dialog. Each returns once it is shown, so a script can answer. */
import { cleanText } from "../../../terminal/cells/text.ts";
import { OVERVIEW } from "../../base/reports/overview.ts";
import { WINDOW_LIST } from "../../base/reports/window_stack.ts";
import type { Call, Command, Controls } from "../command.ts";

/** Calls `use` with the line that is typed, unless the user cancels. */
async function withLine(
  desktop: Controls,
  call: Call,
  [title, initial]: readonly [string, string | undefined],
  use: (text: string) => unknown,
): Promise<void> {
  const answer = (await desktop.service("Dialog")).prompt(title, initial);
  call.later(answer.then((text) => text === undefined ? undefined : use(text)));
}

/** An empty title gives the window its client's own again. */
function setTitle(desktop: Controls, id: number, title: string): void {
  const open = new Set(desktop.reports.value(WINDOW_LIST).map(({ id }) => id));
  const titles = Object.entries({ ...desktop.titles.value, [id]: cleanText(title).trim() });
  desktop.titles.set(
    Object.fromEntries(titles.filter(([id, title]) => title && open.has(Number(id)))),
  );
}

export const COMMANDS: readonly Command[] = [
  {
    name: "palette",
    usage: "",
    summary: "Find a window, action or command, or type a command line",
    run: async (desktop, call) => (await import("../palette.ts")).showPalette(desktop, call),
  },
  {
    name: "pick-window",
    usage: "",
    summary: "Pick a window from a list",
    run: async (desktop, call) => (await import("../palette.ts")).pickWindow(desktop, call),
  },
  {
    name: "help",
    usage: "[COMMAND]",
    summary: "List the keys and commands, or explain one command",
    run: async (desktop, call) => (await import("../help.ts")).showHelp(desktop, call),
  },
  {
    name: "rename",
    usage: "[LABEL] [TITLE]",
    flags: { window: "LABEL" },
    summary: "Give a window a title; one word is the title, and none asks for it",
    async run(desktop, call): Promise<void> {
      const named = call.args.length > 1 ? call.args[0] : call.value("window");
      const { id, label } = desktop.windows.get(named ?? call.caller.window);
      const title = call.args.at(-1);
      if (title !== undefined) return setTitle(desktop, id, title);
      const question = [`Rename ${label}`, desktop.titles.value[id]] as const;
      await withLine(desktop, call, question, (text) => setTitle(desktop, id, text));
    },
  },
  {
    name: "name-screen",
    usage: "[NAME]",
    summary: "Name the current screen; an empty name removes it",
    async run(desktop, call): Promise<void> {
      const name = (text: string): Promise<void> =>
        call.run(["action", "--", "name_screen", text.trim()]);
      if (call.args.length) return await name(call.args[0]);
      const { screens, display } = desktop.reports.value(OVERVIEW);
      const current = screens.find((screen) =>
        screen.display && screen.display === (display ?? screen.display)
      );
      await withLine(desktop, call, ["Name this screen", current?.title], name);
    },
  },
];
