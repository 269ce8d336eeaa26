import { print } from "../base/standard_streams.ts";
import { describeSession } from "../control/session_hooks.ts";
import { listSessions } from "../core/session/remote.ts";

/** Lists the live sessions. */
export async function list({ json }: Readonly<{ json?: boolean }>): Promise<number> {
  const sessions = await listSessions();
  const width = Math.max(...sessions.map(({ name }) => name.length));
  const lines = sessions.map((entry) => `${entry.name.padEnd(width)}  ${describeSession(entry)}\n`);
  print(json ? `${JSON.stringify(sessions)}\n` : lines.join(""));
  return 0;
}
