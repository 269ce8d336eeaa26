import { Problem } from "../../config/problem.ts";
import type { Env } from "../base/env.ts";
import { isWholeHost, openFiles } from "../base/files/open.ts";
import { followLog } from "../base/log/follow.ts";
import { linesOf } from "../base/log/ring.ts";
import { absolute, hostPath } from "../base/path.ts";
import { destinationOf } from "./destination.ts";
import { LogFile } from "./log_file.ts";

type Outlet = Readonly<{ file: LogFile; prefix: string; truncate: boolean }>;

/** Provides LOG, and appends what its clients write to files. */
export async function start(env: Env): Promise<void> {
  const files = await openFiles(env, { writeable: true });
  if (env.config.value.attrs.folder === undefined && isWholeHost(files)) {
    const cure = 'add folder="~/logs" to its <config>';
    throw new Problem(`${env.name} would write into the host's root folder, ${cure}`, env.node);
  }
  const byPath = new Map<string, LogFile>();
  const byLabel = new Map<string, Outlet>();
  let folder = "/";
  env.config.watch(({ attrs }) => {
    folder = hostPath(attrs.folder ?? folder, "/");
    byLabel.clear();
  });

  const outletOf = (label: string): Outlet => {
    if (!byLabel.has(label)) {
      const destination = destinationOf(env.config.value, label);
      const path = absolute(folder + destination.path);
      if (!byPath.has(path)) byPath.set(path, new LogFile(env, files, path));
      byLabel.set(label, { ...destination, file: byPath.get(path)! });
    }
    return byLabel.get(label)!;
  };
  const write = (label: string, line: string): void => {
    const { file, prefix } = outletOf(label);
    file.add(`${prefix}${line}\n`);
  };

  await followLog(env, ({ label, text }) => write(label, text));
  env.provide("LOG", ({ label }) => {
    const { file, truncate } = outletOf(label);
    if (truncate) file.truncate();
    return {
      write: (message) => linesOf(message).forEach((line) => write(label, line)),
      [Symbol.dispose](): void {},
    };
  });
}
