import { Problem } from "../../../config/problem.ts";
import { cleanText } from "../../../terminal/cells/text.ts";
import { parseNumber } from "../arguments.ts";
import type { Call, Command, Controls } from "../command.ts";

const LONGEST_NOTICE = 1000;

async function quit(desktop: Controls, call: Call): Promise<void> {
  const status = parseNumber(call.args[0] ?? "0", "exit status", 0, 255);
  const windows = desktop.windows.all();
  const losses = windows.flatMap(({ port }) => port.unsaved?.() ?? []);
  const guarded = losses.length > 0 && !call.has("force") &&
    (desktop.session || call.caller.interactive);
  if (!guarded && !call.has("ask")) return desktop.quit(status);
  if (guarded && !call.caller.interactive && !call.has("ask")) {
    throw new Problem(`${losses.join(", ")}, save it or use quit --force`, { status: 1 });
  }
  const count = windows.filter(({ id }) => id).length;
  const open = count === 1 ? "1 window" : `${count} windows`;
  const question = [...losses.map((loss) => `${loss}.`), `Quit and close ${open}?`].join(" ");
  const dialog = await desktop.service("Dialog");
  call.later(
    dialog.choose(question, { y: "Quit", n: "Stay" }).then((answer) => {
      if (answer === "y") desktop.quit(status);
    }),
  );
}

export const COMMANDS: readonly Command[] = [
  {
    name: "notify",
    usage: "TEXT…",
    summary: "Show a message, and pass it to the user's terminal",
    async run(desktop: Controls, { args }: Call): Promise<void> {
      const text = cleanText(args.join(" "), LONGEST_NOTICE);
      desktop.tell({ text, warning: false });
      using host = await desktop.connect("Host", { label: "notify" });
      host.notify(text);
    },
  },
  {
    name: "logger",
    usage: "TEXT…",
    summary: "Add a line to the log",
    async run(desktop: Controls, { args }: Call): Promise<void> {
      using log = await desktop.connect("LOG", { label: "logger" });
      log.write(args.join(" "));
    },
  },
  {
    name: "quit",
    usage: "[STATUS]",
    summary: "End the session and its programs",
    flags: { ask: "", force: "" },
    run: quit,
  },
];
