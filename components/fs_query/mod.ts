import { childrenOf, element, sameXml, type XmlNode } from "../../config/xml.ts";
import type { Env } from "../base/env.ts";
import { openFiles } from "../base/files/open.ts";
import { openReport, xmlReport } from "../base/report.ts";
import { rerunning } from "../base/rerun.ts";
import { answer } from "./query.ts";

/** Reports the folders that its `<query>` nodes name, anew on every change. */
export async function start(env: Env): Promise<void> {
  // It writes nothing, but reports which files could be written.
  const files = await openFiles(env, { writeable: true });
  const report = await openReport(env, xmlReport("listing"));
  const watches = new Map<string, Disposable>();
  let listing: XmlNode | undefined;

  const renew = rerunning(env, async () => {
    const unused = new Set(watches.keys());
    const watch = (path: string): void => {
      if (!watches.has(path)) watches.set(path, files.watch(path, renew));
      unused.delete(path);
    };
    const answers: XmlNode[] = [];
    for (const query of childrenOf(env.config.value, "query")) {
      const node = await answer(files, query, watch);
      if (node) answers.push(node);
    }
    for (const path of unused) {
      watches.get(path)![Symbol.dispose]();
      watches.delete(path);
    }
    const next = element("listing", {}, answers);
    if (!sameXml(next, listing)) report.publish(listing = next);
  });
  env.config.watch(renew);
}
