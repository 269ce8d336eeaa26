import { enter } from "./enter.ts";

/**
 * Runs the calls that must be quick, attaching and `ctl`, if they are written in the plain way.
 * Loading the full parser would add a fifth to their time. Anything else is left to it.
 */
export function plainCall(args: readonly string[]): Promise<number> | undefined {
  const isCtl = args[0] === "ctl";
  const values: Record<string, string | undefined> = {};
  let at = Number(isCtl);
  for (; args[at] === "-s" || args[at] === "-c" && !isCtl; at += 2) {
    if (at + 1 === args.length) return;
    values[args[at]] = args[at + 1];
  }
  const rest = args.slice(at);
  if (isCtl) return /^([a-z]|-$)/.test(rest[0] ?? "") ? ctl(values["-s"], rest) : undefined;
  if (rest.length > 0 && rest[0] !== "--") return;
  return enter({ session: values["-s"], config: values["-c"] }, rest.slice(1));
}

/** Runs one command in a live session or, for `-`, the script on standard input. */
export async function ctl(session: string | undefined, words: readonly string[]): Promise<number> {
  const { control } = await import("../core/session/remote.ts");
  return control(session, words.length === 1 && words[0] === "-" ? undefined : words);
}
