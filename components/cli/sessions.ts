import { listSessions } from "../core/session/remote.ts";
import { print } from "./output.ts";

/** Lists the live sessions. */
export async function list({ json }: Readonly<{ json?: boolean }>): Promise<number> {
  const sessions = await listSessions();
  const width = Math.max(...sessions.map(({ name }) => name.length));
  const lines = sessions.map(({ name, windows, attached }) =>
    `${name.padEnd(width)}  ${windows} window${windows === 1 ? "" : "s"}${
      attached ? ", attached" : ""
    }\n`
  );
  print(json ? `${JSON.stringify(sessions)}\n` : lines.join(""));
  return 0;
}
