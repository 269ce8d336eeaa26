import { located, messageOf, Problem } from "../../config/problem.ts";
import { readBool } from "../../config/values.ts";
import { childOf, childrenOf, element, type XmlNode } from "../../config/xml.ts";
import { type Clock, REAL_CLOCK } from "../base/clock.ts";
import type { Component, Owner, Request } from "../base/env.ts";
import { openRom, xmlReport } from "../base/report.ts";
import type { Notice } from "../base/reports/desktop.ts";
import type { ArgsOf, ServiceName, SessionOf } from "../base/services.ts";
import type { Content } from "../base/sessions/rom.ts";
import { binaryOf, Child, identityOf, permanentOwner, slotOf } from "./child.ts";
import { findStale, withDependents } from "./dependents.ts";
import { Instance } from "./instance.ts";
import { Router } from "./routing.ts";
import type { Scheduler } from "./scheduler.ts";
import { withScheduling } from "./scheduling.ts";
import { Switchboard } from "./switchboard.ts";

/** What init gets from its parent. */
export interface InitOptions {
  readonly scheduler: Scheduler;
  /** The interface's time, for the children. */
  readonly clock: Clock;
  /** Serves a session that is routed to `<parent/>`. */
  parent(
    service: ServiceName,
    request: Request<ServiceName>,
  ): Promise<SessionOf<ServiceName>> | SessionOf<ServiceName>;
  /** Returns the code of a binary, or nothing if there is no such program. */
  load(binary: string): Promise<Component> | undefined;
  log(text: string): void;
  tell(notice: Notice): void;
  /** Sees each report of each child as `CHILD/LABEL`, and nothing when its session closes. */
  monitor?(name: string, content: Content | undefined): void;
  /** A child was added, started, ended or removed. */
  onChange?(): void;
  /** A child with `<exit propagate="yes"/>` has ended. */
  onExit?(status: number): void;
}

/** A window whose component throws this often in a row is given up. */
const MOST_WINDOW_CRASHES = 5;
const MOST_LAZY_CRASHES = 3;
const PARENT = permanentOwner("parent");

/** Starts the children of a config, routes their sessions, and follows changes of the config. */
export class Init {
  config: XmlNode = element("config");
  router: Router = new Router(this.config);
  readonly switchboard: Switchboard = new Switchboard(this);
  /** Oldest first. */
  children: readonly Child[] = [];
  #lastId = 0;
  #stopped = false;

  constructor(readonly options: InitOptions) {}

  /**
   * Applies a config: only what has changed, and what depends on that, is restarted. `ended` has
   * the exit statuses, by key, of starts that had ended before the window manager restarted.
   */
  configure(config: XmlNode, ended: Readonly<Record<string, number>> = {}): void {
    const starts = new Map<string, XmlNode>();
    for (const start of childrenOf(config, "start")) {
      if (start.attrs.name) starts.set(slotOf(start), withScheduling(start, config, () => {}));
    }
    this.config = config;
    this.router = new Router(config);
    const changed: Child[] = [];
    for (const child of this.children.filter(({ launched }) => !launched)) {
      const start = starts.get(slotOf(child.node));
      if (!start || identityOf(start) !== child.key) {
        this.#remove(child);
        continue;
      }
      starts.delete(slotOf(child.node));
      if (!childOf(start, "config") !== !childOf(child.node, "config")) changed.push(child);
      child.node = start;
      child.refused = false;
    }
    for (const start of starts.values()) {
      const child = this.#add(start, identityOf(start), false);
      if (Object.hasOwn(ended, child.key)) {
        Object.assign(child, { exited: ended[child.key], over: true, ready: true });
      }
    }
    this.#halt(changed);
    this.review();
    for (const { instance, node, incomplete } of this.children) {
      const inline = childOf(node, "config");
      if (inline && !incomplete) instance?.setConfig(inline);
    }
  }

  /** Starts a child that is no part of the config, and that leaves the list when it ends. */
  launch(start: XmlNode, key: string): Child {
    const child = this.#add(start, key, true);
    this.#startIfDue(child);
    this.options.onChange?.();
    return child;
  }

  /** Opens a session that a `<service>` node forwards. `onCut` says that init has closed it. */
  open<S extends ServiceName>(
    service: S,
    args: ArgsOf<S>,
    onCut?: () => void,
    owner: Owner = PARENT,
  ): Promise<SessionOf<S>> {
    return this.switchboard.open(undefined, service, args, owner, onCut);
  }

  /** Ends all children, but not their starts: their programs and checkpoints are the parent's. */
  stop(): void {
    this.#stopped = true;
    for (const child of this.children) child.delay?.[Symbol.dispose]();
    for (const link of this.switchboard.links) if (!link.client) link.close();
    this.#halt(this.children);
  }

  /** Returns the configured child of that name, and starts it if it was lazy. */
  summon(name: string): Child | undefined {
    const child = this.children.find(({ launched, node }) =>
      !launched && node.attrs.name === name && node.attrs.command === undefined
    );
    if (child && !child.wanted) {
      child.wanted = true;
      this.#startIfDue(child);
    }
    return child;
  }

  /** Restarts whoever's sessions would now go elsewhere, and starts whoever is due. */
  review(): void {
    if (this.#stopped) return;
    for (let stale; (stale = findStale(this)).length;) this.#halt(stale);
    for (const child of this.children) this.#startIfDue(child);
    this.switchboard.resume();
    this.options.onChange?.();
  }

  /** Restarts the child that `owner` is, whose session a nested init has closed. */
  restart(owner: Owner): void {
    this.options.scheduler.post(() => {
      const child = this.children.find((child) => child === owner);
      if (child) this.#halt(withDependents(this, child));
      this.review();
    });
  }

  /** Restarts a component that has thrown, with all that use it. */
  crashed(instance: Instance, error: unknown): void {
    const { child } = instance;
    if (!instance.alive || child.delay) return;
    this.options.log(`${child.name} failed: ${error instanceof Error ? error.stack : error}`);
    const ms = child.crashes.next();
    const givenUp = child.launched && child.crashes.count >= MOST_WINDOW_CRASHES;
    const outcome = givenUp ? "was closed" : "was restarted";
    this.#warn(`${child.name} failed and ${outcome}: ${messageOf(error)}`);
    const again = (): void => {
      child.delay = undefined;
      this.review();
    };
    child.delay = REAL_CLOCK.after(ms, again);
    // The throw may come from deep inside a call by one of its own clients.
    this.options.scheduler.post(() => {
      if (givenUp) return this.exited(child, 1);
      this.#halt(withDependents(this, child));
      // The desktop can do without a lazy server, so its clients do not wait for a broken one.
      if (child.crashes.count >= MOST_LAZY_CRASHES && readBool(child.node.attrs.lazy)) {
        Object.assign(child, { refused: true, incomplete: messageOf(error) });
      }
      if (child.crashes.count > 1) return this.review();
      child.delay?.[Symbol.dispose]();
      again();
    });
  }

  /** Applies the start's `restart` and `<exit>` to the end of its program. */
  programEnded(child: Child, status: number, again: () => void): boolean {
    const restarts = child.restartsAfter(status);
    this.#noteExit(child, status, restarts);
    if (restarts) {
      child.instance!.realClock.after(child.failures.next(), () => {
        child.exited = undefined;
        child.restarts++;
        this.options.onChange?.();
        again();
      });
    }
    this.options.onChange?.();
    return restarts;
  }

  /** Ends a child for good. One of the config stays listed. */
  exited(child: Child, status: number): void {
    if (child.exited === undefined) this.#noteExit(child, status, false);
    if (child.launched) this.#remove(child);
    else {
      child.leave();
      this.#halt([child]);
    }
    this.review();
  }

  #noteExit(child: Child, status: number, restarts: boolean): void {
    child.exited = status;
    this.options.log(`child "${child.name}" exited with exit value ${status}`);
    if (!restarts && readBool(childOf(child.node, "exit")?.attrs.propagate)) {
      this.options.onExit?.(status);
    }
  }

  #warn(text: string): void {
    this.options.log(text);
    this.options.tell({ text, warning: true });
  }

  #add(start: XmlNode, key: string, launched: boolean): Child {
    const child = new Child(start, key, ++this.#lastId, launched);
    this.children = [...this.children, child];
    return child;
  }

  #remove(child: Child): void {
    this.children = this.children.filter((other) => other !== child);
    child.leave();
    this.#halt([child]);
  }

  /** Ends the components of `children` together, so that none of them sees another go. */
  #halt(children: readonly Child[]): void {
    const instances = children.flatMap(({ instance }) => instance ?? []).reverse();
    for (const { links } of instances) {
      for (const link of links) if (link.service === "Checkpoint") link.close();
    }
    for (const instance of instances) {
      instance.alive = false;
      instance.child.instance = undefined;
    }
    for (const instance of instances) {
      instance.release();
      if (!instance.child.over) instance.child.id = 0;
    }
    this.options.scheduler.recheck();
  }

  /** Says what keeps a child from starting, other than its code. */
  #obstacle(child: Child): string | undefined {
    const log = this.router.resolve({ client: child.node, service: "LOG" });
    if ("denied" in log) return `${log.denied}, add a rule for LOG to its <route>`;
    if (child.launched || child.node.builtIn) return;
    if (this.children.some(({ launched, name }) => launched && name === child.name)) {
      return `${child.name}: a window has this label, close it or rename the start`;
    }
  }

  #startIfDue(child: Child): void {
    if (this.#stopped || child.instance || child.over || child.delay) return;
    if (child.dormant || child.refused) return;
    const awaited = child.node.attrs.after?.split(/[\s,]+/).find((name) =>
      name && !this.children.some((other) => other.name === name && other.ready)
    );
    if (awaited && !child.ready) {
      child.incomplete = `it waits for ${awaited}`;
      return;
    }
    const obstacle = this.#obstacle(child);
    const code = obstacle ? undefined : this.options.load(binaryOf(child.node));
    if (!code) {
      const reason = obstacle ??
        `${child.name}: there is no program "${
          binaryOf(child.node)
        }", install it or give a command`;
      if (child.incomplete !== reason) this.#warn(located(child.node, reason));
      child.incomplete = reason;
      return;
    }
    child.incomplete = undefined;
    child.id ||= ++this.#lastId;
    const instance = child.instance = new Instance(this, child);
    instance.track(this.#run(instance, code), { holdInput: true });
  }

  async #run(instance: Instance, code: Promise<Component>): Promise<void> {
    const { child } = instance;
    try {
      const [start, log] = await Promise.all([code, instance.open("LOG", {})]);
      instance.logSession = log;
      const label = routedConfigLabel(child.node);
      if (label) {
        (await openRom(instance, xmlReport(label))).watch((config) => instance.setConfig(config));
      }
      if (instance.alive) await start(instance);
      if (child.node.attrs.ready === undefined && !child.launched) instance.ready();
    } catch (error) {
      if (!(error instanceof Problem) || !instance.alive) throw error;
      if (child.launched) {
        child.incomplete = error.message;
        return this.exited(child, error.status);
      }
      this.#warn(located(child.node, `${child.name}: ${error.message}`));
      this.#halt([child]);
      Object.assign(child, { incomplete: error.message, refused: true });
      this.review();
    }
  }
}

/** The ROM that a start without `<config>` names as its config, if it names one. */
function routedConfigLabel(start: XmlNode): string | undefined {
  if (childOf(start, "config")) return;
  const routed = childrenOf(childOf(start, "route"), "service").some(({ attrs }) =>
    attrs.name === "ROM" && (attrs.label ?? attrs.label_last) === "config"
  );
  return childOf(start, "configfile")?.attrs.name ?? (routed ? "config" : undefined);
}
