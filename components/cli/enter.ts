import { Problem } from "../../config/problem.ts";

/** The flags of a call without a subcommand. */
export interface EnterFlags {
  readonly session?: string;
  readonly config?: string;
  readonly ownView?: boolean;
  readonly readOnly?: boolean;
  readonly detachOthers?: boolean;
  readonly record?: string;
}

/** Attaches to a session; or, with standard input not a terminal, runs that as a script. */
export async function enter(flags: EnterFlags, program: readonly string[]): Promise<number> {
  const { session: name, ...rest } = flags;
  if (Deno.stdin.isTerminal()) {
    if (flags.record !== undefined) {
      (await import("../core/recording/file.ts")).createRecording(flags.record);
    }
    const { attach } = await import("../core/session/attach.ts");
    return attach({ name, ...rest, program: program.length ? program : undefined });
  }
  if (name === undefined) {
    const { script } = await import("./script.ts");
    return script("-", { config: flags.config, record: flags.record, hint: true, program });
  }
  if (flags.record !== undefined) {
    throw new Problem("there is no terminal to record, attach from one or leave out -s");
  }
  if (program.length) {
    throw new Problem(`there is no terminal to attach, use: nitwm start -s ${name} -- PROGRAM`);
  }
  const { control } = await import("../core/session/remote.ts");
  return control(name, undefined, { hint: true });
}
