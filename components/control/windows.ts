import { quoted, unknown } from "../../config/nearest.ts";
import { Problem } from "../../config/problem.ts";
import { OVERVIEW } from "../base/reports/overview.ts";
import { WINDOW_LIST } from "../base/reports/window_stack.ts";
import type { TerminalPort } from "../base/terminal_port.ts";
import type { WindowEvent, WindowPort } from "../base/window_port.ts";
import type { Reports } from "./reports.ts";

/** A window that commands can reach. A start that runs without a window has the id 0. */
export interface Window {
  readonly id: number;
  readonly label: string;
  readonly port: WindowPort;
}

export type WindowListener = (label: string, event: WindowEvent) => void;

/** So many ended programs are remembered, for a `wait --exit` that comes after the window went. */
const MOST_ENDED = 2000;

/** The status of a program whose window was closed: as if ended by SIGHUP. */
const HUNG_UP = 129;

/** The open windows, by label and by id. */
export class Windows {
  readonly #ports = new Map<string, WindowPort>();
  readonly #listeners = new Set<WindowListener>();
  readonly #closeListeners = new Set<(label: string) => void>();
  /** Exit statuses by label and by `@ID`, oldest first. */
  readonly #ended = new Map<string, number>();

  constructor(private readonly reports: Reports) {}

  /** Makes a window reachable until the result is disposed. */
  add(label: string, port: WindowPort): Disposable {
    this.#ports.set(label, port);
    this.#ended.delete(label);
    return {
      [Symbol.dispose]: () => {
        if (this.#ports.get(label) !== port) return;
        this.#ports.delete(label);
        for (const listener of [...this.#closeListeners]) listener(label);
      },
    };
  }

  emit(label: string, event: WindowEvent): void {
    if (event.type === "exit") this.#noteEnd(this.find(label), event.status);
    for (const listener of this.#listeners) listener(label, event);
  }

  /** Notes that a window is going for good. If its program still runs, that is hung up. */
  closing(label: string): void {
    const window = this.find(label);
    const status = window?.port.info().exitStatus ?? (window?.port.terminal ? HUNG_UP : 0);
    this.#noteEnd(window, status);
  }

  /** Hears the events of all windows. */
  listen(listener: WindowListener): Disposable {
    this.#listeners.add(listener);
    return { [Symbol.dispose]: () => void this.#listeners.delete(listener) };
  }

  /** Hears of each window that goes, be it only for a restart of its component. */
  onClose(listener: (label: string) => void): Disposable {
    this.#closeListeners.add(listener);
    return { [Symbol.dispose]: () => void this.#closeListeners.delete(listener) };
  }

  /** The exit status of the last program that had this label or `@ID`. */
  endOf(name: string): number | undefined {
    return this.#ended.get(name);
  }

  all(): Window[] {
    const ids = new Map(this.reports.value(WINDOW_LIST).map(({ id, label }) => [label, id]));
    return [...this.#ports].map(([label, port]) => ({ id: ids.get(label) ?? 0, label, port }));
  }

  /** Finds a window by label or `@ID`. */
  find(name: string): Window | undefined {
    const id = /^@0*[1-9]\d*$/.test(name) ? Number(name.slice(1)) : undefined;
    return this.all().find((window) => id ? window.id === id : window.label === name);
  }

  focused(): Window | undefined {
    return this.find(`@${this.reports.value(OVERVIEW).focus}`);
  }

  /** Returns the named window, or without a name the focused one. Throws if there is none. */
  get(name?: string): Window {
    const window = name === undefined ? this.focused() : this.find(name);
    if (window) return window;
    if (name === undefined) throw new Problem("no window has the focus, name one or open one");
    if (this.#ended.has(name) || name.startsWith("@")) {
      const cure = this.#ended.has(name) ? "open it with --hold to keep it" : 'see "windows"';
      throw new Problem(`the window ${quoted(name)} is not open, ${cure}`, { status: 1 });
    }
    throw new Problem(unknown("window", name, this.#ports.keys()), { status: 1 });
  }

  /** The same for a window that must be a terminal. */
  terminal(name?: string): Window & { readonly terminal: TerminalPort } {
    const window = this.get(name);
    const { terminal } = window.port;
    if (terminal) return { ...window, terminal };
    throw new Problem(`${quoted(window.label)} runs no program, name a terminal window`);
  }

  #noteEnd(window: Window | undefined, status: number): void {
    for (const name of window ? [window.label, `@${window.id}`] : []) {
      this.#ended.delete(name);
      this.#ended.set(name, status);
    }
    for (const name of this.#ended.keys()) {
      if (this.#ended.size <= MOST_ENDED) break;
      this.#ended.delete(name);
    }
  }
}
