import { hasVariable, listProcesses } from "../../terminal/os/process_table.ts";
import { NITWM, nitwm, scratchFolder } from "../support/script.ts";

/** A folder of tests for the real binary, which also keeps its state and temporary files. */
export function project(files: Record<string, string> = {}) {
  const folder = scratchFolder({ ".tmp/.keep": "", ...files });
  const env = { XDG_STATE_HOME: `${folder.path}/.state`, TMPDIR: `${folder.path}/.tmp` };
  /** The living processes that any call in this folder has started. */
  const processes = () =>
    listProcesses().map(({ pid }) => pid).filter((pid) => hasVariable(pid, `TMPDIR=${env.TMPDIR}`));
  return {
    ...folder,
    env,
    processes,
    nitwm: (...args: string[]) => nitwm(args, { cwd: folder.path, env }),
    spawn: (...args: string[]) =>
      new Deno.Command(NITWM[0], {
        args: [...NITWM.slice(1), ...args],
        cwd: folder.path,
        env,
        stdout: "null",
      }).spawn(),
    [Symbol.dispose]() {
      for (const pid of processes()) Deno.kill(pid, "SIGKILL");
      folder[Symbol.dispose]();
    },
  };
}
