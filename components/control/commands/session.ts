/** Commands about the session itself. */
import { Problem } from "../../../config/problem.ts";
import { shellQuote } from "../../base/shell_quote.ts";
import { parseChoice } from "../arguments.ts";
import type { Command, Controls } from "../command.ts";
import { describeSession, type SessionHooks } from "../session_hooks.ts";

function sessionOf({ session }: Controls, command: string): SessionHooks {
  if (session) return session;
  throw new Problem(`${command} needs a session, and a script has none: use nitwm ctl ${command}`);
}

function assignment(name: string, value: string | undefined, shell: "sh" | "fish"): string {
  if (shell === "sh") {
    return value === undefined ? `unset ${name};` : `export ${name}=${shellQuote(value)};`;
  }
  return value === undefined
    ? `set -e ${name};`
    : `set -gx ${name} '${value.replace(/[\\']/g, "\\$&")}';`;
}

/** The entries of the command table. */
export const COMMANDS: readonly Command[] = [
  {
    name: "detach",
    usage: "",
    summary: "Leave the session running without this terminal",
    flags: { all: "" },
    run(desktop, { caller, has }): void {
      if (!desktop.session) return desktop.quit(0);
      // From outside the session, no terminal is the caller's own.
      const outside = !caller.interactive && caller.window === undefined;
      desktop.session.detach(has("all") || outside ? "all" : "current");
    },
  },
  {
    name: "restart",
    usage: "",
    summary: "Restart or upgrade the window manager, keeping all programs",
    run: (desktop, { caller }) => sessionOf(desktop, "restart").restart(caller),
  },
  {
    name: "switch",
    usage: "[NAME]",
    summary: "Show another session on this terminal",
    flags: { last: "", create: "" },
    run(desktop, { args: [name], has }): void {
      const session = sessionOf(desktop, "switch");
      if (has("last") === (name !== undefined)) {
        throw new Problem("name one session, use: switch NAME, or switch --last");
      }
      session.switchTo(name, { create: has("create") });
    },
  },
  {
    name: "pick-session",
    usage: "",
    summary: "Pick a session to switch to, or name a new one",
    async run(desktop, call): Promise<void> {
      const session = sessionOf(desktop, "pick-session");
      const all = await session.list();
      const entries = all.toSorted((a, b) =>
        +(a.name === session.name) - +(b.name === session.name)
      );
      const items = entries.map((entry) => ({
        text: entry.name,
        note: entry.name === session.name ? "this one" : describeSession(entry),
      }));
      const dialog = await desktop.service("Dialog");
      call.later(
        dialog.search("Switch to a session, or name a new one", items).then((found) => {
          const name = found?.index === undefined ? found?.text.trim() : entries[found.index].name;
          if (name) session.switchTo(name, { create: true });
        }),
      );
    },
  },
  {
    name: "rename-session",
    usage: "[NAME]",
    summary: "Give the session another name",
    async run(desktop, call): Promise<void> {
      const session = sessionOf(desktop, "rename-session");
      if (call.args.length > 0) return await session.rename(call.args[0]);
      if (!call.caller.interactive) {
        throw new Problem("the name is missing, use: rename-session NAME");
      }
      const dialog = await desktop.service("Dialog");
      call.later(
        dialog.prompt("Session name", session.name).then((name) =>
          name ? session.rename(name) : undefined
        ),
      );
    },
  },
  {
    name: "environment",
    usage: "",
    summary: "Print the newest client's SSH_AUTH_SOCK, DISPLAY and the like as shell code",
    flags: { shell: "sh|fish" },
    run(desktop, { caller, value }): void {
      const variables = Object.entries(sessionOf(desktop, "environment").environment());
      const shell = parseChoice(value("shell") ?? "sh", "shell", ["sh", "fish"]);
      caller.print(variables.map(([name, text]) => `${assignment(name, text, shell)}\n`).join(""));
    },
  },
];
