/** Where nitwm's own code lies, and how to run it again. */

/** With a slash at its end. No other module may ask where it lies: see `linked_server.ts`. */
export const ROOT: string = decodeURIComponent(new URL("../../", import.meta.url).pathname);

const ENTRIES = {
  main: "main.ts",
  server: "components/core/session/server_main.ts",
  keeper: "components/core/session/keeper_main.ts",
};

/**
 * Names the folder of the desktop that a program was started by. It marks the desktop's processes,
 * and leads `nitwm ctl` to its session whatever that is called by now.
 */
export const DESKTOP_VARIABLE = "NITWM_DESKTOP";

/** Returns the command line that runs one of nitwm's processes, from any folder. */
export function commandFor(entry: keyof typeof ENTRIES): string[] {
  // The keeper uses no package, and reading the lock file would be a third of its start.
  const packages = entry === "keeper" ? ["--no-lock", "--no-npm"] : [];
  const options = ["-A", "-q", "--config", `${ROOT}deno.json`, ...packages];
  return [Deno.execPath(), "run", ...options, ROOT + ENTRIES[entry]];
}

/** Returns whether `argv` is that of a session's keeper or server, of any installation. */
export function isSessionProcess(argv: readonly string[]): boolean {
  return argv[1] === "run" &&
    argv.some((word) => word.endsWith(ENTRIES.keeper) || word.endsWith(ENTRIES.server));
}
