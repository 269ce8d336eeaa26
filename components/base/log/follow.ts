import { readBool } from "../../../config/values.ts";
import type { Env } from "../env.ts";
import { optional } from "../services.ts";
import type { LogLine, LogReaderSession } from "../sessions/log.ts";

/**
 * Passes each line of the desktop's log to `take` while the config says `follow="yes"`, beginning
 * with those already there. Resolves to the reader, unless that is denied.
 */
export async function followLog(
  env: Env,
  take: (line: LogLine) => void,
): Promise<LogReaderSession | undefined> {
  let next = 0;
  let following = false;
  const catchUp = (): void => {
    if (!reader || !following) return;
    for (next = Math.max(next, reader.first); next < reader.end;) take(reader.line(next++));
  };
  const reader = await optional(
    env.open("Log_reader", { onAppend: () => following && env.post(catchUp) }),
  );
  env.config.watch(({ attrs }) => {
    following = readBool(attrs.follow) ?? false;
    if (following && !reader) {
      env.warn(`${env.name} cannot follow the log, route Log_reader to the parent`);
    }
    catchUp();
  });
  return reader;
}
