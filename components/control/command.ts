import type { Surface } from "../../terminal/cells/surface.ts";
import type { InputEvent } from "../../terminal/keys/event.ts";
import type { XmlNode } from "../../config/xml.ts";
import type { Clock } from "../base/clock.ts";
import type { Size } from "../base/geometry.ts";
import type { Cell } from "../base/report.ts";
import type { Notice, Switches } from "../base/reports/desktop.ts";
import type { ArgsOf, ServiceName, SessionOf } from "../base/services.ts";
import type { SnapshotLedger } from "../base/testing/snapshot_files.ts";
import type { Reports } from "./reports.ts";
import type { SessionHooks } from "./session_hooks.ts";
import type { Typist } from "./typist.ts";
import type { Windows } from "./windows.ts";

/** Whoever runs commands: a script, `nitwm ctl`, or the user through a key or the palette. */
export interface Caller {
  print(output: string | Uint8Array): void;
  /** The folder for relative paths; the focused window's if absent. */
  readonly cwd?: string;
  /** The label of the window in which `nitwm ctl` runs. */
  readonly window?: string;
  /** Added to the environment of programs that the caller opens. */
  readonly env?: Readonly<Record<string, string>>;
  /** Reads the caller's standard input to its end, unless that holds the script itself. */
  stdin?(): Promise<Uint8Array>;
  /** Aborted when the caller has gone. */
  readonly signal?: AbortSignal;
  /** The script's path, for errors and snapshots. */
  readonly file?: string;
  /** Given by `nitwm test`, to hear of the snapshots that the script takes. */
  readonly snapshots?: SnapshotLedger;
  /** The user at the desktop, who sees what is printed only in the panel. */
  readonly interactive?: boolean;
}

/** One use of a command. Words may hold stray bytes: `encodeText` of base/bytes.ts restores them. */
export interface Call {
  readonly args: readonly string[];
  /** The words after `--`, for a command that takes a program. */
  readonly program: readonly string[];
  readonly caller: Caller;
  readonly typist: Typist;
  /** Whether the flag was given; its name has no dashes. */
  has(flag: string): boolean;
  /** The flag's last value. */
  value(flag: string): string | undefined;
  values(flag: string): readonly string[];
  /** Returns `path` made absolute, from the caller's folder or `~`. */
  path(path: string): string;
  /** Awaits the user, a program or time. Keys and other commands go on meanwhile. */
  park<T>(waiting: Promise<T>): Promise<T>;
  /** Lets the command return now, and shows the user if `rest` fails. For what follows a dialog. */
  later(rest: Promise<unknown>): void;
  /** Delivers events as if from the user's terminal, each after the one before has had its effect. */
  input(events: Iterable<InputEvent>): Promise<void>;
  /** Runs another command for the same caller: a line, or literal words. */
  run(command: string | readonly string[]): Promise<void>;
}

/** An entry of the one command table. A failure throws a `Problem`. */
export interface Command {
  readonly name: string;
  /** The arguments, as in `LABEL [TITLE]`, `CHORD…` or `[-- PROGRAM ARG…]`. Their number is checked by it. */
  readonly usage: string;
  readonly summary: string;
  /** Each flag without its dashes, with the name of its value, or "" if it has none. */
  readonly flags?: Readonly<Record<string, string>>;
  run(desktop: Controls, call: Call): void | Promise<void>;
}

/** What commands can do to a desktop. Core makes it. */
export interface Controls {
  readonly windows: Windows;
  readonly reports: Reports;
  readonly switches: Cell<Switches>;
  /** The titles that the user gave, by window id. */
  readonly titles: Cell<Readonly<Record<number, string>>>;
  /** Absent on a private desktop. */
  readonly session?: SessionHooks;
  /** The folder in which the desktop began. */
  readonly cwd: string;
  /** The interface's time. */
  readonly clock: Clock;

  /** A lasting session of a service that the config forwards, such as `Layout` or `Dialog`. */
  service<S extends ServiceName>(service: S): Promise<SessionOf<S>>;
  /**
   * Opens a session for the caller to dispose, as a client with this label: at the start named
   * `server`, or else where the default route leads.
   */
  connect<S extends ServiceName>(
    service: S,
    args: ArgsOf<S> & { readonly label: string },
    server?: string,
  ): Promise<SessionOf<S>>;
  /** Starts a window's component. Rejects with a `Problem` if that refuses. */
  launch(start: XmlNode): Promise<void>;
  /** The starts that may have a window: those that run, and those that wait to. */
  labelsInUse(): string[];
  /** Returns the default route with `rules` before it, for a start given to `launch`. */
  routeWith(rules: readonly XmlNode[]): XmlNode;

  /** Composes the screen. */
  frame(): Surface;
  resize(size: Size): void;
  /** Init's `state` report as of now. */
  initState(): XmlNode;
  /** Resolves when all that is under way inside nitwm has ended. */
  settled(): Promise<void>;
  /** Whether I/O is under way. */
  readonly busy: boolean;
  /** The desktop has been asked to end. */
  readonly ending: boolean;
  /** Lets `ms` of the interface's time pass, in as much real time. */
  sleep(ms: number, signal?: AbortSignal): Promise<void>;
  /** Shows a message in the panel. */
  tell(notice: Notice): void;
  /** Ends the desktop and its programs. */
  quit(status: number): void;
}
