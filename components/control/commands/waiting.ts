import { quoted } from "../../../config/nearest.ts";
import { Problem } from "../../../config/problem.ts";
import { surfaceLines } from "../../../terminal/cells/text.ts";
import { OVERVIEW } from "../../base/reports/overview.ts";
import { parseDuration, parseRegExp, parseShort, parseTimeout } from "../arguments.ts";
import type { Call, Command, Controls } from "../command.ts";
import { type Awaited, watchExit, watchUntil } from "../watching.ts";
import type { Window } from "../windows.ts";

const IDLE_MS = 100;
const DEFAULT_TIMEOUT = "10s";

type Limit = (what: string) => Pick<Awaited, "timeoutMs" | "failure">;

function patternOf(call: Call): RegExp {
  const [text] = call.args;
  return call.has("regex") ? parseRegExp(text) : new RegExp(RegExp.escape(parseShort(text)));
}

/** The rows of a window or the screen. A terminal also gives them with wrapped rows joined. */
function textsOf(desktop: Controls, window: Window | undefined): string[] {
  const terminal = window?.port.terminal;
  const surface = terminal?.content({ history: false }) ?? window?.port.surface() ??
    desktop.frame();
  const rows = surfaceLines(surface).join("\n");
  return terminal ? [rows, terminal.text()] : [rows];
}

function count(texts: readonly string[], pattern: RegExp, plain: boolean): number {
  const everywhere = new RegExp(pattern, `${pattern.flags}g`);
  // Rows have their trailing spaces cut, but a prompt such as "$ " ends in one.
  const all = plain ? [...texts, texts[0].replace(/$/gm, " ")] : texts;
  return Math.max(...all.map((text) => text.match(everywhere)?.length ?? 0));
}

function windowOf({ windows }: Controls, call: Call): Window | undefined {
  return call.has("in") ? windows.get(call.value("in")) : undefined;
}

function placeOf(window: Window | undefined): string {
  return window ? `in ${quoted(window.label)}` : "on the screen";
}

async function waitForText(desktop: Controls, call: Call, limit: Limit): Promise<void> {
  const pattern = patternOf(call);
  const window = windowOf(desktop, call);
  const what = `${quoted(call.args[0])} did not appear ${placeOf(window)}`;
  const matches = (): number => count(textsOf(desktop, window), pattern, !call.has("regex"));
  const shown = desktop.reports.value(OVERVIEW).windows.filter(({ visible }) => visible);
  const watched = window
    ? [window]
    : desktop.windows.all().filter(({ id }) => call.has("new") && shown.some((w) => w.id === id));
  using held = new DisposableStack();
  const marks = watched.flatMap(({ port }) =>
    port.terminal ? held.use(port.terminal.mark(pattern)) : []
  );
  // A terminal's mark knows what is new. Elsewhere, new text is one match more than there was.
  let old = call.has("new") ? window?.port.terminal ? Infinity : matches() : 0;
  await watchUntil(desktop, call, {
    ...limit(what),
    done(): boolean {
      if (window && !desktop.labelsInUse().includes(window.label)) {
        throw new Problem(`${what} before it closed, open it with --hold to see why`, {
          status: 1,
        });
      }
      if (marks.some((mark) => mark.found())) return true;
      if (old === Infinity) return false;
      const now = matches();
      old = Math.min(old, now);
      return now > old;
    },
  });
}

function waitForIdle(desktop: Controls, call: Call, limit: Limit): Promise<void> {
  const window = windowOf(desktop, call);
  let quietSince = performance.now();
  return watchUntil(desktop, call, {
    ...limit("the output did not pause"),
    hear(label: string): void {
      if (!window || label === window.label) quietSince = performance.now();
    },
    done(): boolean {
      if (desktop.busy) quietSince = performance.now();
      return performance.now() - quietSince >= IDLE_MS;
    },
  });
}

async function waitForPrompt(
  desktop: Controls,
  call: Call,
  limit: Limit,
): Promise<number | undefined> {
  const { label, terminal } = desktop.windows.terminal(call.value("in") ?? call.args[0]);
  let fresh = !call.has("new");
  await watchUntil(desktop, call, {
    ...limit(`${quoted(label)} marked no prompt (OSC 133)`),
    hear: (from, { type }) => void (fresh ||= from === label && type === "prompt"),
    done: () => fresh && terminal.prompt() !== undefined,
  });
  return terminal.prompt()?.status;
}

async function wait(desktop: Controls, call: Call): Promise<void> {
  const kinds = ["exit", "idle", "prompt"].filter(call.has);
  if (kinds.length + (kinds[0] === "prompt" ? 0 : call.args.length) !== 1) {
    throw new Problem("say what to wait for: one of TEXT, --exit LABEL, --idle and --prompt");
  }
  const timeout = call.value("timeout") ?? DEFAULT_TIMEOUT;
  const timeoutMs = parseTimeout(timeout);
  const limit: Limit = (what) => ({
    timeoutMs,
    failure: `${what} within the timeout of ${timeout}, allow more with --timeout`,
  });
  if (kinds.length === 0) return waitForText(desktop, call, limit);
  if (call.has("idle")) return waitForIdle(desktop, call, limit);
  const name = call.value("exit");
  const status = name === undefined
    ? await waitForPrompt(desktop, call, limit)
    : await watchExit(desktop, call, name, limit(`the program in ${quoted(name)} did not end`));
  if (call.has("status")) call.caller.print(`${status ?? ""}\n`);
}

function expect(desktop: Controls, call: Call): void {
  const window = windowOf(desktop, call);
  const texts = textsOf(desktop, window);
  const found = count(texts, patternOf(call), !call.has("regex")) > 0;
  if (found !== call.has("not")) return;
  const cause = found
    ? `${quoted(call.args[0])} is ${placeOf(window)}, and should not be`
    : `${quoted(call.args[0])} is not ${
      placeOf(window)
    }, use wait if a program has yet to write it`;
  const content = window ? `\nThe window held:\n${texts[0].trimEnd()}` : "";
  throw new Problem(cause + content, { status: 1 });
}

export const COMMANDS: readonly Command[] = [
  {
    name: "wait",
    usage: "[TEXT]",
    summary: "Wait for text, a program's end, a pause or a prompt",
    flags: {
      in: "LABEL",
      regex: "",
      new: "",
      exit: "LABEL",
      idle: "",
      prompt: "",
      status: "",
      timeout: "TIME",
    },
    run: wait,
  },
  {
    name: "expect",
    usage: "TEXT",
    summary: "Check now that text is there",
    flags: { not: "", regex: "", in: "LABEL" },
    run: expect,
  },
  {
    name: "sleep",
    usage: "TIME",
    summary: "Let time pass, such as 200ms",
    run: (desktop, { args, caller, park }) =>
      park(desktop.sleep(parseDuration(args[0]), caller.signal)),
  },
];
