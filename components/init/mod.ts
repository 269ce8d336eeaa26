import { childOf, childrenOf, type XmlNode } from "../../config/xml.ts";
import type { Env, Owner } from "../base/env.ts";
import { openReport, type Reporter, xmlReport } from "../base/report.ts";
import type { ServiceName } from "../base/services.ts";
import { Init } from "./init.ts";
import type { Instance } from "./instance.ts";
import { Supervisor } from "./supervisor.ts";

/** Runs an init as the child of another: a subsystem with its own starts and routes. */
export async function start(env: Env): Promise<void> {
  const self = env as Instance;
  const nested = (owner: Owner): Owner => ({
    key: `${self.child.key}/${owner.key}`,
    onGone(listener: () => void): Disposable {
      const both = new DisposableStack();
      for (const source of [owner, self.child]) both.use(source.onGone(listener));
      return both;
    },
  });
  let state: Reporter<XmlNode> | undefined;
  if (childOf(env.config.value, "report")) state = await openReport(env, xmlReport("state"));
  const init: Init = new Init({
    ...self.init.options,
    parent: (service, { owner, ...args }) => self.open(service, args, nested(owner)),
    log: (text) => env.log(text),
    monitor: undefined,
    onChange: () => supervisor.changed(),
    onExit: (status) => env.post(() => env.exit(status)),
  });
  const supervisor = new Supervisor(init, (value) => state?.publish(value));
  env.defer(() => {
    supervisor[Symbol.dispose]();
    init.stop();
  });
  env.config.watch((config) => init.configure(config));
  for (const { attrs } of childrenOf(childOf(env.node, "provides"), "service")) {
    const service = attrs.name as ServiceName;
    env.provide(
      service,
      ({ owner, ...args }) => init.open(service, args, () => self.init.restart(owner), owner),
    );
  }
}
