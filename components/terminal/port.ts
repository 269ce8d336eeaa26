import type { Surface } from "../../terminal/cells/surface.ts";
import type { TerminalPort } from "../base/terminal_port.ts";
import type { WindowPort } from "../base/window_port.ts";
import { surfaceOf, textOf } from "./scrollback.ts";
import type { Terminal } from "./terminal.ts";

function content({ rows, emulator }: Terminal, history: boolean): Surface {
  const top = history ? rows.first : rows.screenTop;
  const cursor = emulator.cursor && { ...emulator.cursor, y: rows.cursor.y - top };
  return { ...surfaceOf(rows, top, rows.end), cursor };
}

function terminalPort(terminal: Terminal): TerminalPort {
  const { run, rows, output } = terminal;
  return {
    started: run.started,
    send: (bytes) => run.send(bytes),
    content: ({ history }) => content(terminal, history),
    text: (options) => textOf(rows, options?.history ? rows.first : rows.screenTop, rows.end),
    mark: (pattern) => output.mark(pattern),
    prompt: () => run.prompt,
    pipe: (tap) => output.pipe(tap),
    respawn(): void {
      const problem = run.again();
      if (problem) throw problem;
    },
    clearHistory(): void {
      terminal.viewer?.leave();
      terminal.emulator.clearHistory();
      terminal.changed();
    },
    copyMode: async ({ pageUp }) => (await terminal.loadViewer()).copyMode(pageUp),
    search: async (text) => await (await terminal.loadViewer()).search(text),
  };
}

/** Returns what commands can do with `terminal`. */
export function portOf(terminal: Terminal): WindowPort {
  return {
    surface: () => terminal.picture,
    info: () => terminal.run.info(),
    input: (event) => void terminal.input.handle(event),
    close: () => terminal.close(),
    rescue: () => Promise.resolve(void terminal.output.pipe(undefined)),
    pickLink: async () => (await terminal.loadViewer()).pickLink(),
    terminal: terminalPort(terminal),
  };
}
