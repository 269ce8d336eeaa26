import type { Owner, Request, Root } from "../base/env.ts";
import { type ArgsOf, ServiceDenied, type ServiceName, type SessionOf } from "../base/services.ts";
import type { ReportSession } from "../base/sessions/rom.ts";
import type { Init } from "./init.ts";
import type { Instance } from "./instance.ts";
import type { Resolution, Route } from "./routing.ts";

/** A session, from its request to its end. Without a client it is one of init's parent. */
export interface Link {
  readonly client?: Instance;
  readonly service: ServiceName;
  /** As the client gave it. */
  readonly label?: string;
  route?: Route;
  server?: Instance;
  session?: Disposable;
  /** Set while the request waits for its server. */
  resume?: () => void;
  /** Tells init's parent that init has closed the session. */
  readonly onCut?: () => void;
  close(): void;
}

/** What a component gets that asks for something after its end: it must not go on. */
function never<T>(): Promise<T> {
  return new Promise(() => {});
}

/** Connects session requests to servers, and knows every open session. */
export class Switchboard {
  readonly links = new Set<Link>();

  constructor(private readonly init: Init) {}

  /** Opens a session for a child or, without `client`, for init's parent. */
  async open<S extends ServiceName>(
    client: Instance | undefined,
    service: S,
    args: ArgsOf<S>,
    owner: Owner,
    onCut?: () => void,
  ): Promise<SessionOf<S>> {
    if (client && !client.alive) return never();
    const link: Link = {
      client,
      service,
      label: args.label,
      onCut,
      close: () => {
        if (!this.links.delete(link)) return;
        client?.links.delete(link);
        dispose?.();
      },
    };
    let dispose: (() => void) | undefined;
    this.links.add(link);
    client?.links.add(link);
    try {
      const root = await this.#findRoot(link);
      const request = { ...args, label: link.route!.label, owner } as Request<ServiceName>;
      const session = await root(request);
      dispose = session[Symbol.dispose].bind(session);
      if (!this.links.has(link)) return dispose(), never();
      session[Symbol.dispose] = link.close;
      link.session = session;
      if (client && service === "Report") {
        const untap = this.#tap(client, args.label ?? "", session as ReportSession);
        const close = dispose;
        dispose = () => (untap(), close());
      }
      return session as SessionOf<S>;
    } catch (error) {
      if (!this.links.has(link)) return never();
      link.close();
      throw error;
    }
  }

  /** Where `link` would go now. Nothing means that it has to wait. */
  resolve({ client, service, label }: Link): Resolution | undefined {
    const { router } = this.init;
    return client
      ? router.resolve({ client: client.node, service, label })
      : router.forward(service, label ?? "");
  }

  /** Lets every waiting request look for its server again. */
  resume(): void {
    for (const link of this.links) {
      const { resume } = link;
      link.resume = undefined;
      resume?.();
    }
  }

  async #findRoot(link: Link): Promise<Root<ServiceName>> {
    const { parent, scheduler, log } = this.init.options;
    while (this.links.has(link)) {
      const route = this.resolve(link);
      if (route && "denied" in route) {
        log(route.denied);
        throw new ServiceDenied(route.denied);
      }
      link.route = route;
      if (route && route.child === undefined) return (request) => parent(link.service, request);
      const server = route && this.init.summon(route.child!);
      const root = server?.instance?.roots.get(link.service);
      if (root) {
        link.server = server!.instance;
        return root;
      }
      // Waiting is for a server that is on its way. A client should hear of one that is not.
      if (
        server && !server.instance &&
        (server.over || server.refused || server.incomplete && link.client?.child.launched)
      ) {
        throw new ServiceDenied(`${server.name} does not run: ${server.incomplete ?? "it exited"}`);
      }
      await new Promise<void>((resume) => {
        link.resume = resume;
        scheduler.recheck();
      });
    }
    return never();
  }

  /** Shows each report to init's monitor as well, wherever it is routed. */
  #tap(client: Instance, label: string, session: ReportSession): () => void {
    const name = `${client.name}/${label}`;
    const { monitor } = this.init.options;
    const submit = session.submit.bind(session);
    session.submit = (content) => {
      submit(content);
      monitor?.(name, content);
    };
    return () => monitor?.(name, undefined);
  }
}
