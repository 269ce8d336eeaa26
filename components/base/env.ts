import type { XmlNode } from "../../config/xml.ts";
import type { Clock } from "./clock.ts";
import type { Rom } from "./report.ts";
import type { ArgsOf, ServiceName, SessionOf } from "./services.ts";

/** The start on whose behalf a session is opened. It outlasts restarts of its component. */
export interface Owner {
  /** The same after a restart of the component or of the whole window manager; never reused. */
  readonly key: string;
  /** Calls `listener` when the start is over for good: removed, replaced or exited. */
  onGone(listener: () => void): Disposable;
}

/** A session request, as the server sees it. */
export type Request<S extends ServiceName> = Omit<ArgsOf<S>, "label"> & {
  /** The label after routing. */
  readonly label: string;
  readonly owner: Owner;
};

/** Makes a new session object for each request, or throws `ServiceDenied`. */
export type Root<S extends ServiceName> = (
  request: Request<S>,
) => SessionOf<S> | Promise<SessionOf<S>>;

/** Everything a component can reach. It is valid until the component ends or restarts. */
export interface Env {
  readonly name: string;
  /** A command opened it: it is no start of the config. */
  readonly launched: boolean;
  /** The component's current `<start>` node. */
  readonly node: XmlNode;
  /** The component's `<config>`, live; an empty one if there is none. */
  readonly config: Rom<XmlNode>;
  /** The interface's time. In a script it advances only with `sleep`. Callbacks are guarded. */
  readonly clock: Clock;
  /** Real time, for restarts, watches and timeouts. Callbacks are guarded. */
  readonly realClock: Clock;

  /**
   * Opens a session where init routes it, once the server is ready; rejects with `ServiceDenied`.
   * The server sees `NAME -> LABEL`, or just `NAME` without a label. Functions in `args` are
   * guarded, and init closes the session when the component ends.
   */
  open<S extends ServiceName>(service: S, args: ArgsOf<S>): Promise<SessionOf<S>>;
  /** Announces a service that the start's `<provides>` declares. */
  provide<S extends ServiceName>(service: S, root: Root<S>): void;

  /** Adds a line to the log. */
  log(text: string): void;
  /** Tells the user of a fault: in the log, in the panel and, in a script, on standard error. */
  warn(text: string): void;
  /** Shows a passing message in the panel. */
  notice(text: string): void;

  /** Wraps a callback: if it throws, this component is restarted; after the end it does nothing. */
  guard<A extends unknown[]>(callback: (...args: A) => void): (...args: A) => void;
  /** Calls `callback` before the next input event. Posting one that is still waiting merges. */
  post(callback: () => void): void;
  /**
   * Makes the current command wait for `work`, which must not depend on the user, a program or a
   * timer. A rejection restarts the component. With `holdInput`, later keys wait for it too.
   */
  track(work: Promise<unknown>, options?: { readonly holdInput?: boolean }): void;
  /** Calls `callback` once nothing is posted or tracked, as part of the current command. */
  whenSettled(callback: () => void): void;
  /** Registers a clean-up for when the component ends or restarts. The last one runs first. */
  defer(cleanUp: () => void): void;

  /** Says that the start's `ready` pattern has appeared, so that those `after` it may start. */
  ready(): void;
  /**
   * Says that the hosted program has ended while the component stays. Returns whether the start's
   * `restart` applies; if so, init calls `again` after its back-off.
   */
  programEnded(status: number, again: () => void): boolean;
  /** Ends the component. */
  exit(status: number): void;
}

/**
 * What `components/NAME/mod.ts` exports as `start`. Throwing a `Problem` refuses the start with
 * that message; any other error restarts the component.
 */
export type Component = (env: Env) => void | Promise<void>;
