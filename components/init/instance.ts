import { childOf, element, sameXml, type XmlNode } from "../../config/xml.ts";
import { type Clock, REAL_CLOCK } from "../base/clock.ts";
import type { Env, Owner, Root } from "../base/env.ts";
import { Cell, type Rom } from "../base/report.ts";
import type { ArgsOf, ServiceName, SessionOf } from "../base/services.ts";
import type { LogSession } from "../base/sessions/log.ts";
import type { Child } from "./child.ts";
import type { Init } from "./init.ts";
import type { Link } from "./switchboard.ts";
import { declares } from "./routing.ts";
import type { Worker } from "./scheduler.ts";

const NO_CONFIG = element("config");

/** One run of a component, and the `Env` that it is given. */
export class Instance implements Env, Worker {
  alive = true;
  readonly links = new Set<Link>();
  readonly roots = new Map<string, Root<ServiceName>>();
  logSession?: LogSession;
  readonly clock: Clock;
  readonly realClock: Clock = this.#guardedClock(REAL_CLOCK);
  readonly config: Rom<XmlNode>;
  readonly #config: Cell<XmlNode>;
  readonly #cleanUps: (() => void)[] = [];
  readonly #timers = new Set<Disposable>();
  readonly #signals = new WeakMap<() => void, () => void>();

  constructor(readonly init: Init, readonly child: Child) {
    this.clock = this.#guardedClock(init.options.clock);
    const config = this.#config = new Cell(childOf(child.node, "config") ?? NO_CONFIG);
    this.config = {
      get value(): XmlNode {
        return config.value;
      },
      watch: (listener) => {
        // The first call is part of the start, where a `Problem` refuses it.
        let call = listener;
        const watching = config.watch((value) => call(value));
        call = this.guard(listener);
        return watching;
      },
    };
  }

  get name(): string {
    return this.child.name;
  }

  get launched(): boolean {
    return this.child.launched;
  }

  get node(): XmlNode {
    return this.child.node;
  }

  get parked(): boolean {
    if (!this.alive) return true;
    // A server may itself wait for another before it answers. The set ends a circle of them.
    const waiting = new Set<Instance>([this]);
    for (const { links } of waiting) {
      for (const { resume, server, session } of links) {
        if (resume) return true;
        if (server && !session) waiting.add(server);
      }
    }
    return false;
  }

  /** Says which start that cannot run it waits for, be it through other servers. */
  get hindrance(): string | undefined {
    const waiting = new Set<Instance>([this]);
    for (const { links } of waiting) {
      for (const { session, route } of links) {
        if (session || route?.child === undefined) continue;
        const server = this.init.summon(route.child);
        if (server?.instance) waiting.add(server.instance);
        else if (server?.incomplete) return `${server.name} does not run: ${server.incomplete}`;
      }
    }
    return undefined;
  }

  /** Tells the component of a config that says something new. */
  setConfig(config: XmlNode): void {
    if (!sameXml(config, this.#config.value)) this.#config.set(config);
  }

  /** A nested init passes the `owner` on whose behalf it asks. */
  open<S extends ServiceName>(
    service: S,
    args: ArgsOf<S>,
    owner: Owner = this.child,
  ): Promise<SessionOf<S>> {
    const guarded: Record<string, unknown> = { ...args };
    for (const [name, value] of Object.entries(guarded)) {
      if (typeof value === "function") guarded[name] = this.guard(value as () => void);
    }
    const opening = this.init.switchboard.open(this, service, guarded as ArgsOf<S>, owner);
    this.init.options.scheduler.track(opening, { urgent: true, worker: this });
    return opening;
  }

  provide<S extends ServiceName>(service: S, root: Root<S>): void {
    if (!declares(this.node, service)) {
      this.log(`announces the service "${service}", which its <provides> does not declare`);
    }
    this.roots.set(service, root as unknown as Root<ServiceName>);
    this.init.switchboard.resume();
  }

  log(text: string): void {
    this.logSession?.write(text);
  }

  warn(text: string): void {
    this.log(text);
    this.init.options.tell({ text, warning: true });
  }

  notice(text: string): void {
    this.init.options.tell({ text, warning: false });
  }

  guard<A extends unknown[], R>(callback: (...args: A) => R): (...args: A) => R | undefined {
    return (...args) => {
      if (!this.alive) return;
      try {
        const result = callback(...args);
        if (result instanceof Promise) result.catch((error) => this.init.crashed(this, error));
        return result;
      } catch (error) {
        this.init.crashed(this, error);
      }
    };
  }

  post(callback: () => void): void {
    let signal = this.#signals.get(callback);
    if (!signal) this.#signals.set(callback, signal = this.guard(callback));
    this.init.options.scheduler.post(signal);
  }

  track(work: Promise<unknown>, { holdInput = false }: { holdInput?: boolean } = {}): void {
    const watched = work.catch((error) => this.init.crashed(this, error));
    this.init.options.scheduler.track(watched, { urgent: holdInput, worker: this });
  }

  whenSettled(callback: () => void): void {
    this.init.options.scheduler.whenSettled(this.guard(callback));
  }

  defer(cleanUp: () => void): void {
    if (this.alive) this.#cleanUps.push(cleanUp);
    else cleanUp();
  }

  ready(): void {
    if (!this.alive || this.child.ready) return;
    this.child.ready = true;
    this.init.review();
  }

  programEnded(status: number, again: () => void): boolean {
    return this.alive && this.init.programEnded(this.child, status, again);
  }

  exit(status: number): void {
    if (this.alive) this.init.exited(this.child, status);
  }

  /** Runs the clean-ups and closes the sessions. `alive` is false by now. */
  release(): void {
    for (const timer of this.#timers) timer[Symbol.dispose]();
    const closers = [...this.links].map((link) => () => link.close());
    for (const step of [...closers, ...this.#cleanUps.splice(0)].reverse()) {
      try {
        step();
      } catch (error) {
        this.init.options.log(`${this.name}: failed to clean up: ${error}`);
      }
    }
  }

  #guardedClock(clock: Clock): Clock {
    return {
      now: () => clock.now(),
      after: (ms, callback) => {
        if (!this.alive) return { [Symbol.dispose]: () => {} };
        const timer = clock.after(ms, () => {
          this.#timers.delete(timer);
          this.guard(callback)();
        });
        this.#timers.add(timer);
        return {
          [Symbol.dispose]: () => void (this.#timers.delete(timer) && timer[Symbol.dispose]()),
        };
      },
    };
  }
}
