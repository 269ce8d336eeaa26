import { messageOf, Problem } from "../../config/problem.ts";
import { BROKEN_PIPE_STATUS, complain } from "../base/standard_streams.ts";
import { plainCall } from "./plain_call.ts";

/** Runs the command line, and returns the exit status. No error leaves it as a stack trace. */
export async function main(args: readonly string[]): Promise<number> {
  try {
    return await (plainCall(args) ?? (await import("./program.ts")).runProgram(args));
  } catch (error) {
    if (error instanceof Deno.errors.BrokenPipe) return BROKEN_PIPE_STATUS;
    if (error instanceof Problem) {
      complain(
        /^[^\s:][^:\n]*:\d+: /.test(error.message) ? error.message : `nitwm: ${error.message}`,
      );
      return error.status;
    }
    const detail = Deno.env.get("NITWM_DEBUG") && error instanceof Error && error.stack;
    complain(
      `nitwm: internal error: ${detail || `${messageOf(error)} (NITWM_DEBUG=1 shows where)`}`,
    );
    return 1;
  }
}
