/** What a program finds around it: variables, its folder, and its executable. */
import { Problem } from "../../config/problem.ts";
import { statOf } from "../base/disk/status.ts";
import { shellQuote } from "../base/shell_quote.ts";
import { commandFor, DESKTOP_VARIABLE } from "./installation.ts";

/** Environment variables. */
export type Variables = Readonly<Record<string, string>>;
/** Changes to variables; `undefined` removes one. */
export type Overrides = Readonly<Record<string, string | undefined>>;

/** These describe the terminal or multiplexer around nitwm, and would mislead its programs. */
const OUTER_VARIABLE = new RegExp(
  "^(COLUMNS|LINES|TERMCAP|TERM_PROGRAM_VERSION|TERM_SESSION_ID|TMUX|TMUX_PANE|STY|WINDOW|" +
    "VTE_VERSION|XTERM_VERSION|WT_SESSION|WT_PROFILE_ID|LC_TERMINAL(_VERSION)?|" +
    "ZELLIJ(_SESSION_NAME|_PANE_ID)?|NITWM_(SESSION|WINDOW)|" +
    "KITTY_(WINDOW_ID|PID)|WEZTERM_(PANE|EXECUTABLE)|ITERM_.*|KONSOLE_.*|ALACRITTY_WINDOW_ID)$",
);
const DEFAULT_PATH = "/usr/local/bin:/usr/bin:/bin";

/** Returns the variables of a program: `overrides` over nitwm's own over the inherited ones. */
export function programVariables(
  inherited: Variables,
  overrides: Overrides,
  desktopFolder: string,
): Record<string, string> {
  const all: Overrides = {
    ...Object.fromEntries(Object.entries(inherited).filter(([name]) => !OUTER_VARIABLE.test(name))),
    TERM: "xterm-256color",
    COLORTERM: "truecolor",
    TERM_PROGRAM: "nitwm",
    [DESKTOP_VARIABLE]: desktopFolder,
    ...overrides,
  };
  const variables: Record<string, string> = {};
  for (const [name, value] of Object.entries(all)) if (value !== undefined) variables[name] = value;
  variables.PATH = `${desktopFolder}:${variables.PATH || DEFAULT_PATH}`;
  return variables;
}

/** Puts a `nitwm` that runs this installation into `folder`. */
export function writeLauncher(folder: string): void {
  const script = `#!/bin/sh\nexec ${commandFor("main").map(shellQuote).join(" ")} "$@"\n`;
  Deno.writeTextFileSync(`${folder}/nitwm.new`, script, { mode: 0o700 });
  Deno.renameSync(`${folder}/nitwm.new`, `${folder}/nitwm`);
}

function isExecutable(path: string): boolean {
  const info = statOf(path);
  return info !== undefined && info.isFile && ((info.mode ?? 0) & 0o111) !== 0;
}

/** Leaves `..` to the kernel, which follows links first. */
function joined(path: string, base: string): string {
  return path.startsWith("/") ? path : `${base === "/" ? "" : base}/${path}`;
}

/** Returns the folder in which a program starts. `~` is the user's home. */
export function startFolder(wanted: string | undefined, base: string, home = "/"): string {
  // The folder in which a session began may be deleted long before the session ends.
  if (!wanted) return [base, home].find((path) => statOf(path)?.isDirectory) ?? "/";
  const folder = joined(wanted.replace(/^~(?=\/|$)/, () => home), base);
  const info = statOf(folder);
  if (info?.isDirectory) return folder;
  const cause = info ? "it is not a folder" : "there is no such folder";
  throw new Problem(`Cannot start in ${JSON.stringify(wanted)}: ${cause}, check the path`);
}

/** Returns the user's shell, or `sh` if that cannot be run. */
export function userShell({ SHELL, PATH }: Variables): string {
  return SHELL && search(SHELL, PATH, "/") ? SHELL : "/bin/sh";
}

function search(name: string, path: string, cwd: string): string | undefined {
  const places = name.includes("/") ? [name] : path.split(":").map((at) => `${at || "."}/${name}`);
  return places.map((place) => joined(place, cwd)).find(isExecutable);
}

/** Returns the file that `name` stands for by the program's own `PATH` and folder. */
export function findExecutable(name: string, { PATH }: Variables, cwd: string): string {
  const found = search(name, PATH, cwd);
  if (found) return found;
  const cause = !name.includes("/")
    ? "program not found on PATH, check its name or install it"
    : statOf(joined(name, cwd))
    ? "it is not an executable file, check the path or use chmod +x"
    : "no such file, check the path";
  throw new Problem(`Cannot run ${JSON.stringify(name)}: ${cause}`);
}
