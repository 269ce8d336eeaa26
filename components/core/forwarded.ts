import { Problem } from "../../config/problem.ts";
import { type ArgsOf, ServiceDenied, type ServiceName, type SessionOf } from "../base/services.ts";
import type { Init } from "../init/init.ts";

/** A session that core holds at one of init's children, and opens again when that restarts. */
export class Forwarded<S extends ServiceName> implements Disposable {
  /** Absent until the server is ready, and while it restarts. */
  session?: SessionOf<S>;
  #opening?: Promise<SessionOf<S>>;
  #disposed = false;

  constructor(
    private readonly init: Init,
    private readonly service: S,
    private readonly args: () => ArgsOf<S>,
    private readonly onOpen?: () => void,
  ) {}

  /** Resolves to the session. Rejects if the config has no server for it that can run. */
  async get(): Promise<SessionOf<S>> {
    if (this.session) return this.session;
    const route = this.init.router.forward(this.service, "");
    const server = route && "child" in route ? this.init.summon(route.child!) : undefined;
    if (!server || server.over || server.incomplete && !server.instance) {
      throw new ServiceDenied(
        `nothing serves ${this.service} here, start its component or leave out defaults="no"`,
      );
    }
    const opening = this.request();
    await Promise.race([opening, this.init.options.scheduler.inputFree()]);
    const hindrance = this.session ? undefined : server.instance?.hindrance;
    if (hindrance) {
      throw new Problem(`${server.name} cannot serve yet, since ${hindrance}`, { status: 1 });
    }
    return await opening;
  }

  /** Asks for the session, and waits for as long as there is no server. */
  request(): Promise<SessionOf<S>> {
    if (this.#opening) return this.#opening;
    const again = (): void => {
      this.session = this.#opening = undefined;
      if (!this.#disposed) this.request();
    };
    const opening = this.#opening = this.init.open(this.service, this.args(), again);
    opening.then((session) => {
      if (this.#disposed) return session[Symbol.dispose]();
      this.session = session;
      this.onOpen?.();
    }, () => this.#opening = undefined);
    return opening;
  }

  [Symbol.dispose](): void {
    this.#disposed = true;
    this.session?.[Symbol.dispose]();
    this.session = undefined;
  }
}
