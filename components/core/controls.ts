import { unknown } from "../../config/nearest.ts";
import { Problem } from "../../config/problem.ts";
import { childOf, childrenOf, element } from "../../config/xml.ts";
import { Grid } from "../../terminal/cells/grid.ts";
import { REAL_CLOCK, VirtualClock } from "../base/clock.ts";
import type { Owner, Request, Root } from "../base/env.ts";
import type { ArgsOf, ServiceName, SessionOf } from "../base/services.ts";
import type { Controls } from "../control/command.ts";
import { delay } from "../control/delay.ts";
import { Runner } from "../control/runner.ts";
import { declares } from "../init/routing.ts";
import { stateReport } from "../init/state_report.ts";
import type { Desktop } from "./desktop.ts";
import { Forwarded } from "./forwarded.ts";
import { isProgramStart } from "./load_config.ts";

async function rootOf(
  { init, scheduler }: Desktop,
  name: string,
  service: ServiceName,
): Promise<Root<ServiceName>> {
  const servers = init.children.filter(({ node }) => declares(node, service)).map(({ name }) =>
    name
  );
  if (!servers.includes(name)) throw new Problem(unknown(`${service} server`, name, servers));
  const server = init.summon(name);
  await scheduler.inputFree();
  const root = server?.instance?.roots.get(service);
  if (root) return root;
  const reason = server?.incomplete ?? "see the log";
  throw new Problem(`${name} does not serve ${service} now: ${reason}`, { status: 1 });
}

/** Opens a session on a command's behalf, straight at its server. Its owner goes when it closes. */
async function connect<S extends ServiceName>(
  desktop: Desktop,
  service: S,
  args: ArgsOf<S> & { readonly label: string },
  named?: string,
): Promise<SessionOf<S>> {
  const route = named === undefined
    ? desktop.init.router.resolve({ client: element("start", { name: args.label }), service })
    : { child: named, label: args.label };
  if ("denied" in route) throw new Problem(`${route.denied}, add one to <default-route>`);
  const gone = new DisposableStack();
  const owner: Owner = {
    key: `command ${crypto.randomUUID()}`,
    onGone(listener: () => void): Disposable {
      gone.defer(listener);
      return new DisposableStack();
    },
  };
  const request = { ...args, label: route.label, owner } as Request<ServiceName>;
  const session = route.child === undefined
    ? desktop.serve(service, request)
    : await (await rootOf(desktop, route.child, service))(request);
  gone.defer(session[Symbol.dispose].bind(session));
  session[Symbol.dispose] = () => gone.dispose();
  return session as SessionOf<S>;
}

/** Returns the command table's hold on a desktop. */
export function makeRunner(desktop: Desktop): Runner {
  const { init, scheduler, roms, monitor, options } = desktop;
  const clock = options.clock ?? REAL_CLOCK;
  const sessions = new Map<ServiceName, Forwarded<ServiceName>>();
  const controls: Controls = {
    windows: desktop.windows,
    reports: desktop.reports,
    switches: roms.switches,
    titles: roms.titles,
    session: options.session,
    cwd: options.cwd,
    clock,
    service<S extends ServiceName>(service: S): Promise<SessionOf<S>> {
      if (!sessions.has(service)) sessions.set(service, new Forwarded(init, service, () => ({})));
      return sessions.get(service)!.get() as Promise<SessionOf<S>>;
    },
    connect: (service, args, server) => connect(desktop, service, args, server),
    launch: (start) => desktop.launch(start),
    labelsInUse: () =>
      init.children.filter(({ over, node }) => !over && isProgramStart(node)).map(({ name }) =>
        name
      ),
    routeWith: (rules) =>
      element("route", {}, [
        ...rules,
        ...childrenOf(childOf(init.config, "default-route"), "service", "any-service"),
      ]),
    initState: () => stateReport(init),
    frame() {
      const { width, height } = monitor.size;
      return monitor.frame() ?? new Grid(width, height);
    },
    resize: (size) => monitor.resize(size),
    settled: () => scheduler.settled(),
    get busy(): boolean {
      return scheduler.busy;
    },
    get ending(): boolean {
      return desktop.ending;
    },
    async sleep(ms, signal) {
      // Timers are fired after the real pause: what they start must not race with programs.
      await delay(ms, signal);
      if (!(clock instanceof VirtualClock)) return;
      for (let left = ms; left > 0 || clock.nextDue() === 0;) {
        const step = Math.min(left, clock.nextDue());
        clock.advance(step, () => scheduler.drain());
        await scheduler.settled();
        left -= step;
      }
    },
    tell: (notice) => notice.warning ? desktop.warn(notice.text) : desktop.tell(notice),
    quit: (status) => desktop.quit(status),
  };
  return new Runner(controls, desktop.activity, {
    submit: (event) => desktop.input(event),
    delivered: () => desktop.pump.pending,
  });
}
